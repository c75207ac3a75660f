using Gyrus.Fetal;
using Gyrus.Formats;
using Gyrus.Formats.Landmarks;
using Gyrus.Formats.Tables;
using Gyrus.Formats.Transforms;
using Gyrus.Imaging;
using Gyrus.Numerics;
using Gyrus.Registration;
using Gyrus.Tests.Robustness;
using Gyrus.Tests.Support;

namespace Gyrus.Tests.Fetal;

public sealed class FetalCommandTests : IDisposable
{
    private readonly Scratch scratch = new();

    public FetalCommandTests()
    {
        for (int i = 0; i < 3; i++)
        {
            ImageFile.Write(scratch[$"s{i}.nii"], SmallFetus.Stacks[i].Image);
            ImageFile.Write(scratch[$"m{i}.nii"], SmallFetus.Stacks[i].Mask!);
        }
    }

    public void Dispose() => scratch.Dispose();

    [Fact]
    [Trait(Trouble.Trait, Trouble.PoorCoverage)]
    public void RunOnTwoStacksWarnsAndWritesEverything()
    {
        LandmarkFile.Write(scratch["points.fcsv"], OrientationTests.Landmarks(Affine.Identity, "l", "r", "p", "a"));

        var (status, _, error) = CommandLine.Run(
            ["fetal", "run", .. Inputs("s0", "m0", "s1", "m1"), "-l", scratch["points.fcsv"], "--resolution", 1.5, "--denoise", "-o", scratch.Folder,
            "--name", "x"]);

        Assert.True(status == 0, error);
        Assert.Contains("only two usable stacks", error);
        Assert.InRange(SmallFetus.Correlation(ImageFile.Read(scratch["x_standard.nii.gz"]), Affine.Identity), 0.6, 1);
        Assert.All(["Before and after", "Motion", "Rejected slices", "coverage", "landmarks"],
            text => Assert.Contains(text, File.ReadAllText(scratch["x_report.html"])));
        TextTable table = TextTable.Read(scratch["x_slices.tsv"]);
        IReadOnlyList<Affine> toSlices = ItkTransformFile.ReadAffines(scratch["x_stack-2_slices.tfm"]);
        int middle = toSlices.Count / 2 - 3;
        Assert.Equal(2 * toSlices.Count, table.Rows.Count);
        Assert.InRange(SmallFetus.Degrees(toSlices[middle].Inverse(), SmallFetus.Scans[1].Poses[middle]), 0, 10);
    }

    [Fact]
    public void WithoutMasksTheIntersectionIsReconstructed()
    {
        Grid grid = SmallFetus.Stacks[0].Image.Grid;
        ImageFile.Write(
            scratch["slab.nii"], SmallFetus.Stacks[0].Image.Crop(Box.Of(grid) with { StartZ = grid.SizeZ / 2 - 3, EndZ = grid.SizeZ / 2 + 3 }));

        CommandLine.Succeeds(Reconstruct("s0", "slab"));

        // The whole stack is over four times the slab, whose slices tilt and are blurred by their profile.
        double millilitres = ImageFile.ReadMask(scratch["out_mask.nii.gz"]).CountInside() * 8 / 1000.0;
        Assert.InRange(millilitres / (6 * grid.SliceLength * grid.VoxelVolume / 1000), 0.8, 2);
    }

    [Fact]
    [Trait(Trouble.Trait, Trouble.SliceGaps)]
    public void TheSidecarGivesThicknessAndTiming()
    {
        File.WriteAllText(scratch["s0.json"], """{"SliceThickness": 2.5, "SliceTiming": [0, 1], "SliceEncodingDirection": "k-"}""");
        FetalStack stack = FetalStack.Read(scratch["s0.nii"]);

        Assert.Equal(2.5, stack.Thickness);
        Assert.Equal([1, 0], stack.SliceTimes!);
        Assert.Contains("2 slice times do not fit", CommandLine.Run(Reconstruct("s0", "m0")).Error);
    }

    [Fact]
    public void BadMasksAreRefused()
    {
        ImageFile.Write(scratch["mnone.nii"], new Volume<byte>(SmallFetus.Stacks[1].Image.Grid));

        Assert.Contains("mnone.nii: the mask is empty", CommandLine.Refuses(Reconstruct("s0", "m0", "s1", "mnone")));
        Assert.Contains("2 masks do not fit 3 stacks", CommandLine.Refuses(Reconstruct("s0", "m0", "s1", "m1", "s2")));
        Assert.Empty(Directory.GetFiles(scratch.Folder, "out*"));
    }

    [Theory]
    [InlineData("s0", "s1", "sfar")]
    [InlineData("s0", "m0", "s1", "sfar")]
    [InlineData("sfar", "mfar", "s0", "m0", "s1", "m1")]
    public void AStackThatLiesElsewhereIsNamed(params string[] files)
    {
        Affine away = Affine.Translation(new(300, 0, 0));
        ImageFile.Write(scratch["sfar.nii"], SmallFetus.Stacks[2].Image.Moved(away));
        ImageFile.Write(scratch["mfar.nii"], SmallFetus.Stacks[2].Mask!.Moved(away));

        Assert.Contains("sfar.nii: this stack does not overlap", CommandLine.Refuses(Reconstruct(files)));
    }

    [Fact]
    public void OrientAndStandardiseWriteTheTransformThatTheyApplied()
    {
        LandmarkFile.Write(scratch["points.mrk.json"], OrientationTests.Landmarks(Affine.Rotation(new(0, 2, 1)), "l", "r", "p", "a"));
        CommandLine.Succeeds("fetal", "orient", scratch["s0.nii"], "-l", scratch["points.mrk.json"], "-o", scratch.Folder);
        CommandLine.Succeeds("fetal", "standardise", scratch["s0.nii"], "-o", scratch["centred.nii"]);

        foreach ((string image, string transform) in new[] { ("s0_standard.nii.gz", "s0_standard.tfm"), ("centred.nii", "centred_standard.tfm") })
        {
            Volume<float> written = ImageFile.Read(scratch[image]);
            Volume<float> expected =
                Resampler.Resample(SmallFetus.Stacks[0].Image, TransformFile.Read(scratch[transform]), written.Grid, Interpolation.Cubic);
            Assert.InRange(Comparison.Images(expected, written).Correlation, 0.9999, 1.0001);
            Assert.Equal(1, written.Grid.VoxelToWorld.X.Normalised().X, 1e-6);
        }
    }

    [Fact]
    public void TheDemoEndsUprightAndLabelled()
    {
        CommandLine.Succeeds("demo", "fetal", "--stacks", 3, "--resolution", 1.8, "-o", scratch.Folder);

        Volume<float> truth = ImageFile.Read(scratch["phantom_truth.nii.gz"]);
        Assert.InRange(Comparison.Images(truth, ImageFile.Read(scratch["phantom_standard.nii.gz"])).Correlation, 0.95, 1);
        Assert.Equal(7, LabelFile.Read(scratch["phantom_standard-labels.tsv"]).Count);
    }

    private object[] Inputs(params string[] files) => [.. files.SelectMany(file => new[] { file[0] == 'm' ? "-m" : "-i", scratch[file + ".nii"] })];

    private object[] Reconstruct(params string[] files) => ["fetal", "reconstruct", .. Inputs(files), "--resolution", 2, "-o", scratch["out.nii"]];
}
