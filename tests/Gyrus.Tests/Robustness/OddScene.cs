using System.Numerics;
using Gyrus.Formats;
using Gyrus.Formats.Meshes;
using Gyrus.Formats.Tracts;
using Gyrus.Formats.Transforms;
using Gyrus.Imaging;
using Gyrus.Numerics;
using Gyrus.Surfaces;
using Gyrus.Tests.Diffusion;
using Gyrus.Tests.Support;

namespace Gyrus.Tests.Robustness;

/// <summary>The files of a small ball with a cortex, which can be read but may be odd in one way.</summary>
internal sealed record OddScene(int SizeX = 14, int SizeY = 14, int SizeZ = 14)
{
    private const int Directions = 15;

    public static Dictionary<string, OddScene> Oddities { get; } = new()
    {
        ["one voxel"] = new(1, 1, 1) { Reshape = mesh => new Mesh(mesh.Vertices[..3], [0, 1, 2]) },
        ["one row"] = new(14, 1, 1) { Reshape = mesh => new Mesh(mesh.Vertices, []) },
        ["one slice"] = new(14, 1, 14) { Reshape = mesh => new Mesh(mesh.Vertices, [0, 0, 0]) },
        ["two voxels a side"] = new(2, 2, 2) { Reshape = mesh => new Mesh(mesh.Vertices, [.. mesh.Triangles, .. mesh.Triangles]) },
        ["huge voxels"] = Placed(Affine.Scaling(new(9e3, 9e3, 9e3))),
        ["tiny voxels"] = Placed(Affine.Scaling(new(2e-6, 2e-6, 2e-6))),
        ["absurd voxels"] = Placed(Affine.Scaling(new(1e30, 1e30, 1e30))),
        ["vanishing voxels"] = Placed(Affine.Scaling(new(1e-30, 1e-30, 1e-30))),
        ["needles"] = Placed(Affine.Scaling(new(0.05, 0.05, 40))),
        ["nearly singular"] = Placed(Affine.Identity with { Y = new(1, 1e-4, 0) }),
        ["far away"] = Placed(Affine.Translation(new(9e5, 0, 0))),
        ["absurdly far"] = Placed(Affine.Translation(new(1e30, 0, 0))),
        ["all zero"] = new() { Value = (_, _) => 0, Reshape = mesh => mesh.Transformed(Affine.Scaling(default)) },
        ["all one"] = new() { Value = (_, _) => 1, Reshape = mesh => mesh.Transformed(Affine.Scaling(new(1, 1, 0))) },
        ["all missing"] = new() { Value = (_, _) => float.NaN },
        ["some infinite"] = new() { Value = (value, index) => index % 11 == 0 ? float.PositiveInfinity * (index % 2 - 0.5f) : value },
        ["huge values"] = new() { Value = (value, _) => value * 2e36f },
        ["negative values"] = new() { Value = (value, _) => -value },
    };

    private Affine Placement { get; init; } = Affine.Identity;

    private Func<float, int, float> Value { get; init; } = (value, _) => value;

    private Func<Mesh, Mesh> Reshape { get; init; } = mesh => mesh;

    public void Write(string folder)
    {
        Grid ball = Phantom.Centred(SizeX, SizeY, SizeZ, new Vector3D(1, 1, 1)), grid = new(SizeX, SizeY, SizeZ, Placement * ball.VoxelToWorld);
        var random = new Random(1);
        string At(string name) => Path.Combine(folder, name);
        Volume<float> Of(Func<double, double> atRadius) =>
            new(grid, [.. Enumerable.Range(0, grid.Count).Select(i => Value((float)atRadius(ball.World(i).Length), i))]);
        Volume<float> Scan(double gain) => Of(radius => gain * (radius < 3 ? 100 : radius < 5.5 ? 60 : 5) + 3 * random.NextDouble());

        ImageFile.Write(At("image.nii"), Scan(1));
        ImageFile.Write(At("mask.nii"), Of(radius => radius < 5.5 ? 1 : 0));
        ImageFile.Write(At("white.nii"), Of(radius => radius < 3 ? 1 : 0));
        ImageFile.Write(At("grey.nii"), Of(radius => radius is >= 3 and < 5.5 ? 1 : 0));
        ImageFile.Write(At("rim.nii"), Of(radius => radius < 3 ? 2 : radius < 5.5 ? 3 : 1));
        ImageFile.Write(At("inner.nii"), Of(radius => radius - 3));
        ImageFile.Write(At("outer.nii"), Of(radius => radius - 5.5));
        ImageFile.Write(At("echoes.nii"), new Series<float>([Scan(1), Scan(0.6), Scan(0.4)]));
        ImageFile.Write(At("warp.nii"), new Series<float>([Scan(0.002), Scan(0.001), Scan(0)]) { Components = 3 });
        ImageFile.Write(At("bold.nii"), new Series<float>(Enumerable.Range(0, 40).Select(_ => Scan(1))) { FrameSeconds = 2 });
        GradientTable table = DiffusionPhantom.Table(Directions);
        IEnumerable<Volume<float>> weighted =
            table.Directions.Select(direction => Scan(direction == default ? 1 : 0.7 - 0.5 * direction.X * direction.X));
        DiffusionFile.Write(At("dwi.nii"), new DiffusionScan(new Series<float>(weighted), table));
        ItkTransformFile.Write(At("affine.tfm"), [Placement]);

        Mesh mesh = Reshape(MarchingCubes.Extract(Phantom.Of(Phantom.Cube(10), point => (float)point.Length - 3)).Transformed(Placement));
        MeshFile.Write(At("mesh.gii"), mesh);
        VertexDataFile.Write(At("map.gii"), [new VertexMap("a", [.. mesh.Vertices.Select((_, i) => Value(i % 3, i))])]);
        TractogramFile.Write(At("lines.tck"), new Tractogram([mesh.Vertices, [], [Vector3.Zero]]));
    }

    private static OddScene Placed(Affine placement) => new() { Placement = placement };
}
