using Gyrus.Formats;
using Gyrus.Formats.Bruker;
using Gyrus.Formats.Tables;
using Gyrus.Imaging;
using Gyrus.Numerics;
using Gyrus.Tests.Robustness;
using Gyrus.Tests.Support;

namespace Gyrus.Tests.Formats;

public sealed class BrukerTests : IDisposable
{
    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void EachFrameHasItsOwnSlopeAndOffset()
    {
        string scan = new BrukerScan().With("VisuCoreDataSlope", "( 2 )\n2 0.5").With("VisuCoreDataOffs", "( 2 )\n@2*(-1)").With(
            "VisuCoreByteOrder", "bigEndian")
            .Write(scratch["3"]);
        Volume<float> image = ImageFile.Read(scan);
        Assert.Equal((9f, 7.5f), (image[1, 1, 0], image[1, 1, 1]));
        Assert.Equal(new Affine(new(-0.5, 0, 0), new(0, 0, 1), new(0, 2, 0), new(-1, 3, 2)), image.Grid.VoxelToWorld);
        Assert.Equal(0.8, Sidecar.Beside(scan)!.Number("SliceThickness"));
        Assert.Equal(image.Data, ImageFile.Read(Path.Combine(scan, "pdata/1/2dseq")).Data);
    }

    /// <summary>The scan's indices run to the left, back and head of the subject as it was recorded.</summary>
    [Theory]
    [InlineData("Quadruped", "Head_Prone", SubjectType.AsRecorded, SubjectPosition.AsRecorded, "LSA")]
    [InlineData("Quadruped", "Head_Supine", SubjectType.AsRecorded, SubjectPosition.AsRecorded, "LSA")]
    [InlineData("Biped", "Head_Supine", SubjectType.AsRecorded, SubjectPosition.AsRecorded, "LPS")]
    [InlineData("Biped", "Head_Prone", SubjectType.AsRecorded, SubjectPosition.AsRecorded, "LPS")]
    [InlineData("Quadruped", "Head_Supine", SubjectType.AsRecorded, SubjectPosition.HeadProne, "RIA")]
    [InlineData("Biped", "Head_Supine", SubjectType.Quadruped, SubjectPosition.HeadProne, "RIA")]
    [InlineData("Quadruped", "Head_Prone", SubjectType.AsRecorded, SubjectPosition.FootProne, "RSP")]
    [InlineData("Biped", "Head_Supine", SubjectType.AsRecorded, SubjectPosition.HeadLeft, "ALS")]
    [InlineData("Biped", "Head_Supine", SubjectType.AsRecorded, SubjectPosition.FootRight, "ARI")]
    [InlineData(null, "Head_Supine", SubjectType.Biped, SubjectPosition.AsRecorded, "LPS")]
    [Trait(Trouble.Trait, Trouble.BrukerPose)]
    public void EveryPoseGivesAnatomicalAxes(string? type, string position, SubjectType trueType, SubjectPosition truePosition, string axes)
    {
        string scan = new BrukerScan().With("VisuSubjectType", type).With("VisuSubjectPosition", position).Write(scratch["1"]);
        Assert.Equal(
            axes, AxisCodes.Of(BrukerStudy.Open(scan, new BrukerOptions { SubjectType = trueType, Position = truePosition }).Images[0].Grid));
    }

    [Fact]
    public void DoubtfulPosesAreWarnedOf()
    {
        BrukerStudy study = BrukerStudy.Open(
            new BrukerScan().With("VisuSubjectType", null).With("VisuSubjectPosition", "Head_Supine").Write(scratch["1"]));
        Assert.Collection(
            study.Warnings, first => Assert.Contains("--subject-type biped", first), second => Assert.Contains("--position head-prone", second));
    }

    [Fact]
    public void ASlabStoredBackwardsIsTurnedRound()
    {
        BrukerScan scan = new BrukerScan().With("VisuCoreFrameCount", "1").With("VisuFGOrderDesc", null).With("VisuCoreSize", "( 3 )\n4 3 2")
            .With("VisuCoreExtent", "( 3 )\n2 3 8").With("VisuCoreOrientation", "( 1, 9 )\n1 0 0 0 1 0 0 0 1").With(
                "VisuCorePosition", "( 1, 3 )\n1 2 3")
            .With("VisuCoreDiskSliceOrder", "disk_reverse_slice_order");
        Volume<float> image = ImageFile.Read(scan.Write(scratch["1"]));
        Assert.Equal((12f, 0f, 4.0), (image[0, 0, 0], image[0, 0, 1], image.Grid.Spacing.Z));
    }

    [Fact]
    public void UnevenlySpacedPackagesBecomeImagesOfTheirOwn()
    {
        BrukerScan scan = new BrukerScan { Voxels = 48 }.With("VisuCoreFrameCount", "4").With("VisuFGOrderDesc", "( 1 )\n(4, <FG_SLICE>, <>, 0, 2)")
            .With("VisuCoreOrientation", "( 1, 9 )\n1 0 0 0 1 0 0 0 1").With("VisuCorePosition", "( 4, 3 )\n0 0 0 0 0 1 0 0 9 0 0 8");
        IReadOnlyList<BrukerImage> images = BrukerStudy.Open(scan.Write(scratch["1"])).Images;
        Assert.Equal([("LSA", 0f), ("LSP", 24f)], images.Select(image => (AxisCodes.Of(image.Grid), image.Read().Values()[0])));
        Assert.Contains("gyrus bruker convert", CommandLine.Refuses("info", scratch["1"]));
    }

    [Theory]
    [InlineData("Bruker:RARE", 3000, 10, null, ScanKind.ProtonDensity)]
    [InlineData("Bruker:RARE", 800, 7, null, ScanKind.T1Weighted)]
    [InlineData("Bruker:FLASH", 500, 15, null, ScanKind.T2StarWeighted)]
    [InlineData("Bruker:MGE", 500, 3, "FG_ECHO", ScanKind.MultiGradientEcho)]
    [InlineData("EPI (pvm)", 1000, 15, "FG_CYCLE", ScanKind.Functional)]
    [InlineData("Bruker:FAIR_EPI", 1000, 15, "FG_CYCLE", ScanKind.Other)]
    [InlineData("Bruker:RAREVTR", 1000, 15, "FG_MOVIE", ScanKind.Other)]
    public void ScansAreToldBySequenceAndTiming(string sequence, int repetition, int echo, string? loop, ScanKind kind)
    {
        BrukerScan scan = new BrukerScan().With("VisuAcqSequenceName", $"<{sequence}>").With("VisuAcqRepetitionTime", $"{repetition}").With(
            "VisuAcqEchoTime", $"{echo}");
        Assert.Equal(kind, BrukerStudy.Open((loop is null ? scan : scan.Looped(loop, 3)).Write(scratch["1"])).Images[0].Kind);
    }

    [Fact]
    public void DiffusionDirectionsFollowTheReadPhaseAndSliceAxes()
    {
        // The read axis runs along the body, and the phase axis to its right.
        GradientTable gradients = DiffusionFile.Read(Diffusion().Write(scratch["1"])).Gradients;
        Images.AssertNear(new GradientTable([5, 700, 800], [default, new(0, 1, 0), new(1, 0, 0)]), gradients);
        string mismatched = Diffusion().With("PVM_DwEffBval", "( 1 )\n5").With("PVM_DwGradVec", "( 1, 3 )\n0 0 0").Write(scratch["2"]);
        Assert.Contains("3 diffusion volumes, but the headers list 1", Images.Refusal("visu_pars", () => BrukerStudy.Open(mismatched)));
    }

    [Fact]
    public void AStudyIsSortedIntoBidsAndADamagedScanStopsNoOther()
    {
        new BrukerScan().Write(scratch["study/1"]);
        new BrukerScan { Voxels = 20 }.Write(scratch["study/2"]);
        new BrukerScan().Looped("FG_ECHO", 2).With("VisuAcqEchoTime", "( 2 )\n10 20").Write(scratch["study/3"]);
        new BrukerScan().Looped("FG_CYCLE", 5).With("VisuAcqSequenceName", "<Bruker:EPI>").With("PVM_ObjOrderList", "( 2 )\n1 0").Write(
            scratch["study/4"]);
        new BrukerScan().Looped("FG_COMPLEX", 2).Write(scratch["study/5"]);
        new BrukerScan().With("VisuCoreDimDesc", "spectroscopic").Write(scratch["study/6"]);
        Diffusion().Write(scratch["study/10"]);
        string[] arguments = ["bruker", "convert", scratch["study"], "-o", scratch["bids"], "--session", "a", "--task", "whisker"];
        Assert.Matches(@"spectra[\s\S]*2dseq: the file holds 40 bytes", CommandLine.Refuses(arguments));

        string Named(string folder, string rest) => scratch[$"bids/sub-Mouse1/ses-a/{folder}/sub-Mouse1_ses-a_{rest}"];
        Assert.Equal(7, Directory.GetFiles(scratch["bids"], "*.nii.gz", SearchOption.AllDirectories).Length);
        Assert.Equal(24, ImageFile.Read(Named("anat", "run-5_part-imag_T2w.nii.gz")).Data[0]);
        Assert.Equal(0.02, Sidecar.Read(Named("anat", "run-3_echo-2_MESE.json")).Number("EchoTime"));
        Assert.Equal(3, ImageFile.ReadSeries(Named("func", "task-whisker_run-4_bold.nii.gz")).FrameSeconds);
        Assert.Equal([1.5, 0], Sidecar.Read(Named("func", "task-whisker_run-4_bold.json")).Numbers("SliceTiming")!);
        Assert.Equal("0 0 1\n0 0 0\n0 1 0\n", File.ReadAllText(Named("dwi", "run-10_dwi.bvec")).Replace("-", ""));
        Assert.Contains("2dseq", CommandLine.Refuses(arguments));

        new BrukerScan().Write(scratch["study/2"]);
        Assert.Contains("--overwrite", CommandLine.Refuses(arguments));
        CommandLine.Succeeds([.. arguments, "--overwrite"]);
        Assert.Matches(@"4/1\s+functional", CommandLine.Succeeds("bruker", "list", scratch["study"]));
    }

    [Fact]
    public void NamesThatWouldClashOrLeaveTheFolderAreRefused()
    {
        new BrukerScan().Write(scratch["all/first/1"]);
        Assert.Contains("BIDS label", CommandLine.Refuses("bruker", "convert", scratch["all"], "-o", scratch["bids"], "--subject", "../x"));
        new BrukerScan().Write(scratch["all/second/1"]);
        Assert.Contains("same name", CommandLine.Refuses("bruker", "convert", scratch["all"], "-o", scratch["bids"]));
        Assert.False(Directory.Exists(scratch["bids"]));
    }

    [Theory]
    [InlineData("VisuCoreDataSlope", "( 2 )\n@2000000000*(1)", "limit")]
    [InlineData("VisuCoreFrameCount", "3", "do not make up the 3 frames")]
    [InlineData("VisuCoreOrientation", null, "missing")]
    [InlineData("VisuCoreWordType", "_64BIT", "VisuCoreWordType")]
    public void FaultsAreNamed(string name, string? value, string message) =>
        Assert.Contains(message, Images.Refusal("visu_pars", () => ImageFile.Read(new BrukerScan().With(name, value).Write(scratch["1"]))));

    [Theory]
    [InlineData("1/pdata/1/visu_pars")]
    [InlineData("1/method")]
    public void DamagedHeadersAreReadOrRefused(string file)
    {
        string scan = Diffusion().Write(scratch["1"]);
        Mutations.AreReadOrRefused(scratch[file], () => ImageFile.ReadSeries(scan), rounds: 400);
    }

    private static BrukerScan Diffusion() => new BrukerScan().Looped("FG_MOVIE", 3, "diffusion").With("PVM_DwEffBval", "( 3 )\n5 700 800")
        .With("PVM_DwGradVec", "( 3, 3 )\n@3*(0) 0.4 0 0 0 0.5 0").With("PVM_SPackArrGradOrient", "( 1, 3, 3 )\n0 0 1 1 0 0 0 1 0");
}
