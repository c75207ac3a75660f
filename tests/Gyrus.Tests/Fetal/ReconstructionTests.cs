using Gyrus.Fetal;
using Gyrus.Fetal.Model;
using Gyrus.Fetal.Motion;
using Gyrus.Fetal.Simulation;
using Gyrus.Imaging;
using Gyrus.Numerics;
using Gyrus.Reports;
using Gyrus.Reports.Fetal;
using Gyrus.Tests.Robustness;
using Gyrus.Tests.Support;
using static Gyrus.Tests.Fetal.SmallFetus;

namespace Gyrus.Tests.Fetal;

public class ReconstructionTests
{
    private static readonly Lazy<ReconstructionResult> Usual = new(() => FetalReconstruction.Reconstruct(Stacks, Options));

    [Fact]
    public void RecoversSlicePosesFromStacksFortyDegreesApart()
    {
        Assert.InRange(PoseErrors(Usual.Value, Scans).Median, 0, 0.6);
        Assert.InRange(Correlation(Usual.Value.Volume, ToTruth(Usual.Value, Scans)), 0.9, 1);
        Assert.InRange(Correlation(Usual.Value.Uncorrected, Affine.Identity), 0, 0.6);
        Assert.Empty(Usual.Value.Warnings);
    }

    [Fact]
    public void StacksThatShareATargetAreAlignedAsWell()
    {
        SimulatedStack[] scans = Scanner.Scan(8);
        ReconstructionResult result = FetalReconstruction.Reconstruct([.. scans.Select(scan => scan.Stack)], Options);

        Assert.InRange(PoseErrors(result, scans).Median, 0, 0.6);
        Assert.InRange(Correlation(result.Volume, ToTruth(result, scans)), 0.9, 1);
    }

    [Fact]
    public void TheVolumeLiesWhereTheFirstStackDoes()
    {
        Assert.InRange(Degrees(ToTruth(Usual.Value, Scans), Affine.Identity), 0, 4);
        Assert.InRange(ToTruth(Usual.Value, Scans).Offset.Length, 0, 2);
    }

    [Fact]
    public void SpoiltSlicesAreRejected()
    {
        (int, int)[] rejected = [.. Usual.Value.Slices.Where(slice => slice.IsRejected).Select(slice => (slice.Stack, slice.Slice))];

        Assert.All(Scans.Index(), scan => Assert.Contains((scan.Index, scan.Item.Spoilt), rejected));
        Assert.InRange(rejected.Length, 3, 5);
    }

    [Fact]
    public async Task OneThreadGivesTheSameVolume()
    {
        ReconstructionResult serial = await Task.Run(() =>
        {
            Parallelism.Threads = 1;
            return FetalReconstruction.Reconstruct(Stacks, Options);
        });

        Assert.Equal(Usual.Value.Volume.Data, serial.Volume.Data);
    }

    [Fact]
    public void OneRaggedMaskServesStacksInAnyAxisOrderWithMissingPixels()
    {
        FetalStack[] stacks =
            [.. Stacks.Select(stack => stack with { Mask = null, Image = stack.Image.NearestOn(stack.Image.Grid.Reoriented("PIL")).Clone() })];
        Volume<byte> ragged = Stacks[1].Mask!.Clone();
        ragged.Slice(ragged.Grid.SizeZ / 2).Clear();
        stacks[1] = stacks[1] with { Mask = ragged };
        stacks[2].Image.Row(stacks[2].Image.Grid.SizeY / 2, stacks[2].Image.Grid.SizeZ / 2).Fill(float.NaN);

        ReconstructionResult result = FetalReconstruction.Reconstruct(stacks, Options);

        Assert.Equal(1, result.Reference);
        Assert.InRange(Correlation(result.Volume, ToTruth(Usual.Value, Scans)), 0.88, 1);
    }

    [Theory]
    [InlineData(2, 4)]
    [InlineData(5, 2)]
    [Trait(Trouble.Trait, Trouble.SliceGaps)]
    public void ThicknessIsSeparateFromSpacing(double thickness, double spacing)
    {
        FetalStack stack = (Scanner with { Thickness = thickness, SliceSpacing = spacing, SwayDegrees = 0 }).Scan(1)[0].Stack;
        MovingStack[] prepared = StackPreparation.Prepare([stack], 2, 0, []);
        prepared[0].Sample(0);

        double width = Math.Sqrt(Math.Pow(prepared[0].ProfileSigma, 2) + Math.Pow(prepared[0].PixelSigma, 2)) * 2.3548;
        Assert.Equal(thickness, width, 0.01);
    }

    /// <summary>Taking the spacing for the thickness gives correlations of 0.86 and 0.87.</summary>
    [Theory]
    [InlineData(2, 5)]
    [InlineData(6, 2)]
    [Trait(Trouble.Trait, Trouble.SliceGaps)]
    public void SlicesThatLeaveGapsOrOverlapGiveTheBrain(double thickness, double spacing)
    {
        SimulatedStack[] scans = (Scanner with { Thickness = thickness, SliceSpacing = spacing, SwayDegrees = 0 }).Scan(3);
        ReconstructionResult result = FetalReconstruction.Reconstruct([.. scans.Select(scan => scan.Stack)], Options);
        Assert.InRange(Correlation(result.Volume, ToTruth(result, scans)), 0.895, 1);
    }

    [Fact]
    [Trait(Trouble.Trait, Trouble.PoorCoverage)]
    public void RejectedSlicesAreListedInTheReport()
    {
        using var scratch = new Scratch();
        new HtmlReport("").Reconstruction(Stacks, Usual.Value).Save(scratch["report.html"]);
        Assert.All(Scans.Index(), scan =>
            Assert.Contains($"Stack {scan.Index + 1}, slice {scan.Item.Spoilt}.", File.ReadAllText(scratch["report.html"])));
    }

    [Fact]
    [Trait(Trouble.Trait, Trouble.PoorCoverage)]
    public void AStackOfNoiseIsRejectedWithAWarningAboutCoverage()
    {
        var random = new Random(1);
        FetalStack[] stacks = Stacks;
        stacks[2] = stacks[2] with { Name = "noise", Image = Phantom.Of(stacks[2].Image.Grid, _ => random.NextSingle()) };
        IReadOnlyList<string> warnings = FetalReconstruction.Reconstruct(stacks, Options).Warnings;
        Assert.Contains(warnings, warning => warning.StartsWith("noise:", StringComparison.Ordinal) && warning.Contains("adds little coverage"));
        Assert.Contains(warnings, warning => warning.Contains("only two usable stacks"));
    }

    [Fact]
    [Trait(Trouble.Trait, Trouble.PoorCoverage)]
    public void OneStackGivesAVolumeWithAWarningAndInjectionIsSmoother()
    {
        SimulatedStack still = (Scanner with { SwayDegrees = 0 }).Scan(1)[0];
        ReconstructionResult sharp = FetalReconstruction.Reconstruct([still.Stack], Options);
        ReconstructionResult injected = FetalReconstruction.Reconstruct([still.Stack], Options with { Method = ReconstructionMethod.Injection });
        static double Roughness(float[] values) => values.Zip(values.Skip(1), (a, b) => Math.Pow(a - b, 2)).Sum();

        Assert.Contains("only one stack", Assert.Single(sharp.Warnings));
        Assert.InRange(Correlation(injected.Volume, Affine.Identity), 0.5, 1);
        Assert.True(Roughness(injected.Volume.Data) < 0.9 * Roughness(sharp.Volume.Data));
    }

    [Fact]
    public void TheStillestStackIsTheReference()
    {
        FetalStack[] stacks = [.. ((double[])[7, 0.5, 7]).Select(degrees => (Scanner with { SwayDegrees = degrees }).Scan(1)[0].Stack)];

        Assert.Equal(1, ReferenceChoice.Stillest(StackPreparation.Prepare(stacks, 2, 0, [])));
    }

    [Fact]
    public void SliceTimesGivePackages()
    {
        Assert.Equal([[1, 3], [0, 2, 4]], AcquisitionOrder.FromTimes([2, 0, 3, 1, 4]));
        Assert.Equal([[3, 2, 1, 0]], AcquisitionOrder.FromTimes([3, 2, 1, 0]));
    }
}
