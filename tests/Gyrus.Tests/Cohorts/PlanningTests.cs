using Gyrus.Formats;
using Gyrus.Pipelines.Cohorts;
using Gyrus.Pipelines.Cohorts.Planning;
using Gyrus.Tests.Support;

namespace Gyrus.Tests.Cohorts;

public sealed class PlanningTests : IDisposable
{
    private readonly Study study = new();

    public void Dispose() => study.Dispose();

    [Fact]
    public void EachT1wIsAJobAndOnlyASubjectWithoutAnyFails()
    {
        study.With("sub-1_ses-a_run-1_T1w", "sub-1_ses-a_run-2_T1w", "sub-1_ses-b_task-rest_bold", "sub-2_T2w", "sub-3_part-phase_T1w");
        Assert.Equal(
            [("sub-1_ses-a_run-1", false, false), ("sub-1_ses-a_run-2", false, false), ("sub-1_ses-b", true, true),
                ("sub-2", true, false), ("sub-3", true, false)],
            study.Open().Plan().Select(job => (job.Name, job.Refusal is not null, job.IsSkipped)));
    }

    [Fact]
    public void ThePartsOfAnMp2RageArePairedByRunAndPreferredToAT1w()
    {
        study.With("sub-1_T1w", "sub-1_run-1_UNIT1", "sub-1_run-2_UNIT1", "sub-1_acq-fit_run-2_T1map", "sub-1_run-1_inv-1_part-mag_MP2RAGE");
        study.With("sub-1_run-1_inv-2_part-phase_MP2RAGE", "sub-1_run-1_inv-2_part-mag_MP2RAGE", "sub-1_run-2_inv-02_MP2RAGE");
        Assert.Equal(
            [
                "--uni sub-1_run-1_UNIT1 --inv2 sub-1_run-1_inv-2_part-mag_MP2RAGE",
                "--uni sub-1_run-2_UNIT1 --t1map sub-1_acq-fit_run-2_T1map --inv2 sub-1_run-2_inv-02_MP2RAGE",
            ],
            Inputs(new()));
        Assert.Equal(["--t1w sub-1_T1w"], Inputs(new() { Filters = ["T1w"] }));
        Assert.StartsWith("--uni sub-1_run-2_UNIT1", Assert.Single(Inputs(new() { Filters = ["run-02"] })));
    }

    [Fact]
    public void FetalStacksTakeTheirMasksAndInheritedGradients()
    {
        study.With("sub-1_run-1_T2w", "sub-1_run-2_T2w", "sub-1_run-3_T2w", "sub-1_dwi");
        Array.ForEach(
            ["dwi.bval", "dwi.bvec", "derivatives/masks/sub-1/anat/sub-1_run-1_T2w_mask.nii.gz",
                "derivatives/masks/sub-1/anat/sub-1_run-3_desc-brain_mask.nii"],
            path => AtomicFile.WriteText(study[path], "0"));
        var options = new CohortOptions { Pipeline = CohortPipeline.Fetal, Masks = study["derivatives/masks"] };
        Assert.Equal(
            ["--input sub-1_run-1_T2w --mask sub-1_run-1_T2w_mask --input sub-1_run-3_T2w --mask sub-1_run-3_desc-brain_mask "
                + "--dwi sub-1_dwi --bval dwi --bvec dwi"],
            Inputs(options));
        Assert.Contains("run-2_T2w.nii.gz is left out", Assert.Single(study.Open(options).Plan()[0].Warnings));
        Assert.Equal(["--input sub-1_run-2_T2w"], Inputs(options with { Filters = ["T2w", "run-2"] }));
    }

    [Fact]
    public void AMouseSessionIsGivenWholeWithItsLesion()
    {
        study.With("sub-1_ses-a_T2w", "sub-1_ses-a_dwi", "sub-1_ses-b_T2w", "sub-1_ses-b_label-L_mask");
        File.WriteAllText(study["sub-1/ses-a/dwi/sub-1_ses-a_dwi.nii.gz"], "not an image");
        var options = new CohortOptions { Pipeline = CohortPipeline.Mouse };
        Assert.Equal(["ses-a", "ses-b --t2w sub-1_ses-b_T2w --lesion sub-1_ses-b_label-L_mask"], Inputs(options));
        Assert.All(study.Open(options).Plan(), job => Assert.Null(job.Refusal));
    }

    [Theory]
    [InlineData("--participant-label", "--session-label")]
    [InlineData("--participant_label", "--session_label")]
    public void ADryRunListsTheSelectionAndWritesNothing(string subjects, string sessions)
    {
        study.With("sub-1_ses-a_T1w", "sub-1_ses-b_T1w", "sub-2_ses-a_T1w", "sub-3_ses-a_T1w");
        File.WriteAllText(study["sub-3/ses-a/anat/sub-3_ses-a_T1w.nii.gz"], "not an image");
        string list = CommandLine.Succeeds(
            "bids", study.Root, study.Output, "participant", "--dry-run", sessions, "ses-a", subjects, "sub-3", "1",
            "--", "--dura", "{subject}-{name}.nii");
        Assert.Matches(
            @"\Asub-1_ses-a: about \d+ MiB\s+gyrus cortex run .* --dura 1-sub-1_ses-a.nii\s+sub-3_ses-a: will fail: .*not a NIfTI.*\s+\z", list);
        Assert.False(Directory.Exists(study.Output));
    }

    [Theory]
    [InlineData("participant --participant-label 01", "no sub- folder for the label '01'")]
    [InlineData("participant --session-label a", "no ses- folder")]
    [InlineData("participant --job sub-2", "no job named")]
    [InlineData("participant --filter run=1", "is no filter")]
    [InlineData("participant --masks absent", "no such folder of masks")]
    [InlineData("participant -- --layer 3", "'--layer'")]
    [InlineData("participant -- --name x", "are set for you")]
    [InlineData("participant --partition main", "give --slurm too")]
    [InlineData("participant --slurm --dry-run --time soon", "no time limit")]
    [InlineData("group --slurm", "for the participant level")]
    [InlineData("group", "run the participant level first")]
    [InlineData("resubmit", "nothing was submitted")]
    [InlineData("subject", "'subject' not recognized")]
    public void SlipsAreRefusedBeforeAnythingIsWritten(string arguments, string message)
    {
        Assert.Contains(message, CommandLine.Refuses(["bids", study.With("sub-1_T1w").Root, study.Output, .. arguments.Split(' ')]));
        Assert.False(Directory.Exists(study.Output));
    }

    [Fact]
    public void OtherDataSetsAreNotWrittenInto()
    {
        study.Finished("1", []);
        AtomicFile.WriteText(study["other/dataset_description.json"], """{"GeneratedBy": [{"Name": "fMRIPrep"}]}""");
        Assert.Contains("data set itself", CommandLine.Refuses("bids", study.Root, study.Root + "/", "participant"));
        Assert.Contains("did not make", CommandLine.Refuses("bids", study.Root, study["other"], "participant"));
        Assert.Contains("of the cortex pipeline", CommandLine.Refuses("bids", study.Root, study.Output, "participant", "--pipeline", "mouse"));
        Assert.Contains("no sub-LABEL", CommandLine.Refuses("bids", study["sub-1"], study.Output, "participant"));
    }

    private IEnumerable<string> Inputs(CohortOptions options) => study.Open(options).Plan().Select(Words);

    private static string Words(PlannedJob job) =>
        string.Join(' ', job.Arguments.Skip(2).TakeWhile(word => word != "--output").Select(ImageFormats.Stem));
}
