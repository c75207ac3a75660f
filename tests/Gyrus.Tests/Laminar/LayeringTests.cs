using CsCheck;
using Gyrus.Formats;
using Gyrus.Imaging;
using Gyrus.Laminar;
using Gyrus.Numerics;
using Gyrus.Tests.Robustness;
using Gyrus.Tests.Support;

namespace Gyrus.Tests.Laminar;

public class LayeringTests
{
    private static readonly Shell Ball = Shell.Ball;

    [Fact]
    public void DepthAndThicknessFromLevelSetsMatchTheClosedForm()
    {
        LayeringResult result = Ball.Layer();
        Assert.InRange(Ball.Errors(result.Depth, Ball.Depth).Average(), 0, 0.003);
        Assert.InRange(Ball.Errors(result.Thickness, _ => 2.5).Average(), 0, 0.01);
        Assert.Empty(result.Warnings);
    }

    [Fact]
    public void LevelSetsMayBeInVoxelsAndCutOffNearTheSurface()
    {
        Volume<float> InVoxels(double radius) => Ball.Of(point => Math.Clamp((point.Length - radius) / 0.3, -3, 3));
        LayeringResult result = Layering.FromLevelSets(InVoxels(Ball.White), InVoxels(Ball.Pial));
        Assert.InRange(Ball.Errors(result.Depth, Ball.Depth).Average(), 0, 0.004);
        Assert.InRange(Ball.Errors(result.Thickness, _ => 2.5).Average(), 0, 0.05);
    }

    [Fact]
    public void MasksAndRimsAgreeAndAreNearTheTruth()
    {
        Volume<int> rim = Ball.Rim;
        Volume<float> depth = Layering.FromRim(rim).Depth;
        Assert.Equal(depth.Data, Layering.FromMasks(rim.AnyOf(2), rim.AnyOf(3)).Depth.Data);
        Assert.InRange(Ball.Errors(depth, Ball.Depth).Average(), 0, 0.015);
    }

    [Fact]
    public void TheOtherMethodsMatchTheirClosedForms()
    {
        Volume<float> equidistant = Ball.Layer(new() { Method = LayeringMethod.Equidistant }).Depth;
        Assert.InRange(Ball.Errors(equidistant, point => (point.Length - 3) / 2.5).Average(), 0, 0.002);
        Volume<float> laplace = Ball.Layer(new() { Method = LayeringMethod.Laplace }).Depth;
        Assert.InRange(Ball.Errors(laplace, point => (1 / 3.0 - 1 / point.Length) / (1 / 3.0 - 1 / 5.5)).Average(), 0, 0.003);
    }

    [Theory]
    [InlineData(0.02, 1)]
    [InlineData(0.02, 3)]
    [InlineData(1, 1)]
    [Trait(Trouble.Trait, Trouble.IncompleteRibbon)]
    public void SlicesAndSlabsWorkAtAnyScale(double voxel, int slices)
    {
        var shell = new Shell(Phantom.Centred(64, 64, slices, new Vector3D(voxel, voxel, 5 * voxel)), 15 * voxel, 27 * voxel, Dimensions: 2);
        LayeringResult result = Layering.FromRim(shell.Rim);
        Assert.InRange(shell.Errors(result.Depth, shell.Depth).Average(), 0, 0.02);
        Assert.InRange(shell.Errors(result.Thickness, _ => 12 * voxel).Average(), 0, 0.3 * voxel);
    }

    [Fact]
    public void BoundariesLieAtTheirDepth()
    {
        LayeringResult result = Layering.FromRim(Ball.Rim);
        foreach (double depth in (double[])[0, 0.25, 0.9, 1])
        {
            Assert.InRange(Ball.Errors(result.LevelSetAt(depth), point => point.Length - Ball.RadiusAt(depth)).Average(), 0, 0.05);
        }
    }

    [Fact]
    public void ASeamBetweenTouchingBanksIsPialAndHasALayer()
    {
        Grid grid = Phantom.Centred(15, 5, 5, new Vector3D(1, 1, 1));
        LayeringResult result = Layering.FromLevelSets(
            Phantom.Of(grid, point => 4.5f - (float)Math.Abs(point.X)), Phantom.Of(grid, point => 0.005f - (float)Math.Abs(point.X)));
        Assert.Equal([0, 0, 0, 1, 2, 3, 4, 4, 4, 3, 2, 1, 0, 0, 0], result.Layers.Row(2, 2).ToArray());
        Assert.Equal(1, result.Depth[7, 2, 2]);
        Assert.Equal(4.5, result.Thickness[7, 2, 2], 0.02);
    }

    [Fact]
    public void DepthRisesToTheMiddleOfASulcusWithoutFluid()
    {
        float[] across = Layering.FromRim(Sulcus.Rim).Depth.Row(Sulcus.Deep, 1)[Sulcus.FirstGrey..Sulcus.Middle].ToArray();
        Assert.Equal(across.Order(), across);
        Assert.InRange(across[^1], 0.75, 1);
    }

    [Fact]
    [Trait(Trouble.Trait, Trouble.IncompleteRibbon)]
    public void HolesBareWhiteMatterAndIslandsAreLayeredWhereDefinedAndReported()
    {
        Shell slice = Shell.Slice;
        Volume<int> rim = slice.Rim;
        for (int i = 0; i < rim.Data.Length; i++)
        {
            Vector3D point = rim.Grid.World(i);
            rim.Data[i] = rim.Data[i] == 3 && point.X > 0 && Math.Abs(point.Y) < 0.5 ? 1 : point.X < 0 && Math.Abs(point.Y) < 0.5 ? 0 : rim.Data[i];
        }

        rim[2, 2, 0] = 3;
        LayeringResult result = Layering.FromRim(rim);
        Assert.Equal(rim.Data.Count(value => value == 3) - 1, result.Layers.CountInside());
        Assert.Collection(
            result.Warnings, text => Assert.StartsWith("1 of", text), text => Assert.Contains("hole", text),
            text => Assert.Contains("touches CSF", text));
    }

    [Fact]
    [Trait(Trouble.Trait, Trouble.OddVoxelValues)]
    public void MissingVoxelsAreLeftOut()
    {
        Volume<float> outer = Ball.Of(point => point.Z > 2 ? double.NaN : point.Length - Ball.Pial);
        LayeringResult result = Layering.FromLevelSets(Ball.Inner, outer);
        Assert.Equal(0, result.Layers.Data.Where((_, i) => float.IsNaN(outer.Data[i])).Max());
        Assert.InRange(Ball.Errors(result.Depth, Ball.Depth, i => Ball.Grid.World(i).Z < 0).Average(), 0, 0.005);
    }

    [Fact]
    public void ThreadsAndAxisOrderDoNotMatter()
    {
        Volume<int> rim = Shell.Tube.Rim;
        Parallelism.Threads = 1;
        Volume<float> serial = Layering.FromRim(rim).Depth;
        Parallelism.Threads = 4;
        Assert.Equal(serial.Data, Layering.FromRim(rim).Depth.Data);
        Grid turned = Phantom.Centred(50, 44, 44, new Vector3D(0.3, -0.3, 0.3), new Vector3D(0, Math.PI / 2, 0));
        Volume<float> other = Layering.FromRim(rim.NearestOn(turned)).Depth.NearestOn(rim.Grid);
        Assert.InRange(serial.Data.Zip(other.Data, (a, b) => Math.Abs(a - b)).Max(), 0, 0.01);
    }

    [Fact]
    public void AnyRimGivesDepthsInRange() => Gen.Int[0, 5].Array[240].ForAll(values =>
    {
        var rim = new Volume<int>(Phantom.Centred(8, 6, 5, new Vector3D(1, 0.5, 2)), [2, 3, 1, .. values[3..].Select(value => Math.Min(value, 3))]);
        LayeringResult result = Layering.FromRim(rim, new() { Method = (LayeringMethod)(values[0] % 3) });
        Assert.All(result.Depth.Data, depth => Assert.InRange(depth, 0, 1));
        Assert.All(result.Layers.Data.Where((_, i) => rim.Data[i] != 3), layer => Assert.Equal(0, layer));
        Assert.Equal(0, CorticalColumns.Find(result).Labels.Data.Min());
        Assert.All(new VoxelProfiles(result).Summarise(rim.ToFloat()).Where(point => point.Count > 0), point => Assert.InRange(point.Mean, 0, 3));
    }, count: 30);

    [Fact]
    public void SwappedSurfacesAreRefused() =>
        Assert.Contains("swapped", Assert.Throws<InputException>(() => Layering.FromLevelSets(Ball.Outer, Ball.Inner)).Message);

    [SharedDataFact]
    public void ARealRibbonHasEqualLayersAndNextToNoPits()
    {
        Volume<int> labels = ImageFile.ReadLabels(SharedData.At("human/aomic1/ribbon.mgz"));
        labels = labels.Crop(Box.Around(labels.AnyOf(3)).Grow(2));
        LayeringResult result = Layering.FromMasks(labels.AnyOf(2), labels.AnyOf(3));
        int grey = labels.AnyOf(3).CountInside();
        Assert.All([1, 2, 3, 4], layer => Assert.Equal(0.25, (double)result.Layers.AnyOf((byte)layer).CountInside() / grey, 0.025));
        bool IsExtreme(int node) => ((ReadOnlySpan<int>)result.Ribbon.Neighbours[node]).ToArray().Where(other => other >= 0)
            .Select(other => result.NodeDepths[other] > result.NodeDepths[node]).Distinct().Count() == 1;
        Assert.InRange(Enumerable.Range(0, result.Ribbon.Count).Where(result.Ribbon.IsGrey).Count(IsExtreme), 0, grey / 5000);
    }
}
