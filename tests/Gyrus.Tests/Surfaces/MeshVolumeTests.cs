using Gyrus.Formats;
using Gyrus.Formats.Meshes;
using Gyrus.Imaging;
using Gyrus.LevelSets;
using Gyrus.Numerics;
using Gyrus.Surfaces;
using Gyrus.Tests.Robustness;
using Gyrus.Tests.Support;

namespace Gyrus.Tests.Surfaces;

public class MeshVolumeTests
{
    private static readonly Grid Oblique = Phantom.Centred(36, 30, 26, new Vector3D(-0.8, 1, 1.1), new Vector3D(0.4, 0.2, -0.7));

    [Fact]
    public void ABallBecomesItsDistanceHoweverItsTrianglesAreListed()
    {
        Mesh ball = Shapes.Ball(9);
        Mesh apart = new([.. ball.Triangles.Select(vertex => ball.Vertices[vertex])], [.. Enumerable.Range(0, ball.Triangles.Length)]);
        Mesh mixed = new(ball.Vertices, [.. ball.Triangles[..900], .. ball.Reversed().Triangles[900..]]);
        foreach (Mesh mesh in (Mesh[])[ball, ball.Reversed(), apart, mixed])
        {
            float[] errors = [.. MeshLevelSet.From(mesh, Oblique).Data.Select((value, i) => Math.Abs(value - (float)Oblique.World(i).Length + 9))];
            Assert.InRange(errors.Average(), 0, 0.05);
            Assert.InRange(errors.Where((_, i) => Math.Abs(Oblique.World(i).Length - 9) < 1).Max(), 0, 0.03);
        }
    }

    [Fact]
    public void RowsThatPassExactlyThroughVerticesCountOnce()
    {
        var random = new Random(8);
        Volume<float> field = Phantom.Of(Phantom.Cube(12), _ => random.Next(2) - 0.5f);
        Assert.Equal(field.Below(0f).Data, MeshLevelSet.Inside(MarchingCubes.Extract(field), field.Grid, default).Data);
    }

    [Fact]
    public void ASliceThroughAMeshHasItsSection() =>
        Assert.Equal(
            Math.PI * 81, MeshLevelSet.From(Shapes.Ball(9), Phantom.Centred(50, 50, 1, new(0.5, 0.5, 0.5))).Below(0f).CountInside() / 4.0, 4.0);

    [Theory]
    [InlineData(true, 2)]
    [InlineData(false, 1)]
    public void AGapBetweenVoxelCentresStaysOpen(bool openSulci, int pieces)
    {
        Mesh Half(int side) =>
            MarchingCubes.Extract(Phantom.Of(Phantom.Cube(40, 0.5), p => (float)Math.Max(p.Length - 8, 0.05 + side * (p.X - 0.2))));
        Volume<float> levelSet = MeshLevelSet.From(Shapes.Join(Half(1), Half(-1)), Phantom.Cube(21), new() { OpenSulci = openSulci });
        Assert.Equal(pieces, MeshDiagnosis.Of(MarchingCubes.Extract(levelSet)).Pieces);
    }

    [Fact]
    public void AnOpenMeshIsRefusedWithItsDiagnosis()
    {
        Mesh ball = Shapes.Ball(9);
        Assert.Contains("3 edges are open",
            Assert.Throws<InputException>(() => MeshLevelSet.From(new Mesh(ball.Vertices, ball.Triangles[3..]), Oblique)).Message);
    }

    [Fact]
    public void ValuesGoToTheSurfaceAndBack()
    {
        (Mesh inner, Mesh outer) = (Shapes.Ball(7), Shapes.Ball(7).Scaled(11.0 / 7));
        float[] values = VolumeMapping.Sample(Phantom.Of(Oblique, point => (float)point.Z), inner, outer);
        Assert.All(inner.Vertices.Index(), vertex => Assert.Equal(vertex.Item.Z * 9 / 7, values[vertex.Index], 1e-3));
        VoxelProjection[] projections = [VoxelProjection.Between(inner, outer, Oblique), VoxelProjection.Near(inner.Scaled(9.0 / 7), Oblique, 2)];
        Assert.All(projections, projection => Assert.Equal(1, projection.VoxelCount * Oblique.VoxelVolume / (4 * Math.PI / 3 * (1331 - 343)), 0.02));
        Assert.All(projections.SelectMany(projection => projection.Paint(values).Data.Index()).Where(voxel => voxel.Item != 0), voxel =>
            Assert.Equal(9 * Oblique.World(voxel.Index).Normalised().Z, voxel.Item, 0.15));
        Assert.Equal(1, VoxelProjection.Near(inner, Oblique, 5).VoxelCount * Oblique.VoxelVolume / (4 * Math.PI / 3 * (1728 - 8)), 0.02);
        Assert.All(VolumeMapping.Sample(Phantom.Of(Oblique, _ => 1f), inner.Scaled(10)), value => Assert.Equal(float.NaN, value));
    }

    [SharedDataFact]
    [Trait(Trouble.Trait, Trouble.FreeSurferOffset)]
    public void FreeSurfersWhiteSurfaceGoesToALevelSetAndBackAndMatchesItsRibbon()
    {
        Mesh white = MeshFile.Read(SharedData.At("human/aomic1/lh.smoothwm.surf.gii"));
        Volume<int> ribbon = ImageFile.ReadLabels(SharedData.At("human/aomic1/ribbon.mgz"));
        ribbon = ribbon.Crop(Box.Around(ribbon.AnyOf(3)).Grow(2));
        Volume<float> levelSet = MeshLevelSet.From(white, ribbon.Grid, new() { Band = 2 });
        Assert.InRange(Shapes.MeanDistance(white, MarchingCubes.Extract(levelSet)), 0, 0.1);
        Assert.InRange(
            (double)levelSet.Below(0f).And(ribbon.AnyOf(2)).CountInside() / levelSet.Below(0f).Or(ribbon.AnyOf(2)).CountInside(), 0.93, 1);
    }
}
