using Gyrus.Formats;
using Gyrus.Formats.Bids;
using Gyrus.Formats.Physio;
using Gyrus.Imaging;
using Gyrus.Pipelines.Cohorts;
using Gyrus.Pipelines.Cohorts.Planning;
using Gyrus.Pipelines.Mouse;
using Gyrus.Tests.Support;

namespace Gyrus.Tests.Cohorts;

/// <summary>Every subject and scan of a data set is used, or is named in a warning.</summary>
public sealed class LeftOutTests : IDisposable
{
    private readonly Study study = new();

    private MouseSession Mouse => MouseSession.FromBids(BidsLayout.Open(study.Root).Sessions("1")[0]);

    public void Dispose() => study.Dispose();

    [Theory]
    [InlineData("UNIT1", "UNIT1", "")]
    [InlineData("UNIT1 T1map", "UNIT1", "T1map")]
    [InlineData("UNIT1 T1w", "T1w", "UNIT1")]
    [InlineData("T1w T1map", "T1w", "")]
    [InlineData("T1w inv-1_MP2RAGE inv-2_MP2RAGE", "T1w", "inv-2_MP2RAGE")]
    [InlineData("T1w UNIT1 inv-2_MP2RAGE", "UNIT1 inv-2_MP2RAGE", "T1w")]
    [InlineData("run-1_UNIT1 run-1_inv-2_MP2RAGE run-2_UNIT1", "run-1_UNIT1 run-1_inv-2_MP2RAGE run-2_UNIT1", "")]
    [InlineData("T1w space-MNI_T1w", "T1w", "space-MNI_T1w")]
    [InlineData("desc-preproc_T1w", "desc-preproc_T1w", "")]
    public void EachAnatomicalImageIsInAJobOrInAWarning(string images, string used, string leftOut)
    {
        IReadOnlyList<PlannedJob> jobs = study.With([.. images.Split(' ').Select(name => $"sub-1_{name}")]).Open().Plan();
        Assert.Equal(used, Names(jobs.SelectMany(job => job.Sources).Select(image => image.Path)));
        Assert.Equal(leftOut, Names(jobs[0].Warnings.Select(warning => warning[..warning.IndexOf(" is left out", StringComparison.Ordinal)])));
    }

    [Fact]
    public void ALoneUniformImageIsGivenAsSuch() => Assert.Matches(
        @"cortex run --uni \S+sub-1_UNIT1.nii.gz'? --output",
        CommandLine.Succeeds("bids", study.With("sub-1_UNIT1").Root, study.Output, "participant", "--dry-run", "--skip_bids_validator"));

    [Fact]
    public void MisplacedSubjectsSessionsAndImagesAreNamed()
    {
        study.With("sub-1_ses-a_T1w");
        AtomicFile.WriteText(study["participants.tsv"], "participant_id\nsub-1\n");
        Assert.Empty(study.Open().Warnings);
        string[] strays = ["Sub_2/anat/x.nii", "sub-3.zip", "sub-1/session2/anat/x.nii", "sub-1/ses-a/t1.nii", "sub-1/ses-a/anat/t1.mgz"];
        Array.ForEach(strays, path => AtomicFile.WriteText(study[path], "0"));
        File.AppendAllText(study["participants.tsv"], "sub-4\n");

        string warnings = CommandLine.Run("bids", study.Root, study.Output, "participant", "--dry-run").Error;

        Assert.All(
            ["Sub_2 is", "sub-3.zip is", "session2 is", "t1.nii is", "t1.mgz is", "left out: sub-4."], name => Assert.Contains(name, warnings));
    }

    [Fact]
    public void TwoSubjectsNeverShareAJobsName()
    {
        ImageFile.Write(study.With("sub-1_ses-a_T1w")["sub-1_ses-a/anat/sub-1_ses-a_T1w.nii"], new Volume<float>(Phantom.Cube(4)));
        Assert.Contains("would share the name", Assert.Throws<InputException>(study.Open().Plan).Message);
    }

    [Fact]
    public void AFetusTakesItsWholeDiffusionScanAndNamesTheRest()
    {
        study.With("sub-1_run-1_T2w", "sub-1_run-2_T2w", "sub-1_acq-adc_dwi", "sub-1_dir-AP_dwi", "sub-1_dir-PA_dwi");
        ImageFile.WriteFrames(study["sub-1/dwi/sub-1_dir-PA_dwi.nii.gz"], Phantom.Cube(4), 7, _ => new Volume<float>(Phantom.Cube(4)));
        Array.ForEach(["AP_dwi.bval", "AP_dwi.bvec", "PA_dwi.bval", "PA_dwi.bvec"], end => AtomicFile.WriteText(study[$"dir-{end}"], "0"));
        Mark("anat/sub-1_run-2_T2w", "P");
        PlannedJob job = study.Open(new CohortOptions { Pipeline = CohortPipeline.Fetal }).Plan()[0];
        Assert.Equal("run-1_T2w dir-PA_dwi", Names(job.Sources.Select(image => image.Path)));
        Assert.Matches("run-2_T2w.*phase image.*acq-adc.*lacks its .bval.*dir-AP.*only one", string.Concat(job.Warnings));
    }

    [Fact]
    public void AMousesOtherImageTypesAreListedAndShiftNoResultsName()
    {
        study.With("sub-1_run-1_T2w", "sub-1_run-2_T2w", "sub-1_space-atlas_T2w", "sub-1_echo-1_MESE", "sub-1_echo-2_MESE", "sub-1_echo-3_MESE");
        study.With("sub-1_run-1_dwi", "sub-1_run-2_dwi");
        Mark("anat/sub-1_run-1_T2w", "M");
        Mark("anat/sub-1_run-2_T2w", "PHASE");
        Mark("anat/sub-1_echo-3_MESE", "T2 MAP");
        Mark("dwi/sub-1_run-1_dwi", "ADC");

        Assert.Equal("run-1_T2w echo-1_MESE echo-2_MESE run-2_dwi", Names(Mouse.Scans.SelectMany(scan => scan.Paths)));
        Assert.Equal(4, Mouse.Unused.Count(scan => scan.IsFault));
        PlannedJob job = study.Open(new CohortOptions { Pipeline = CohortPipeline.Mouse }).Plan()[0];
        Assert.Equal("run-2_dwi", Names(job.Sources.Where(image => image.Suffix == "dwi").Select(image => image.Path)));
    }

    [Theory]
    [InlineData("sub-1/func/sub-1_")]
    [InlineData("")]
    public void OfTwoRecordingsTheOneWithBreathingIsTaken(string sidecarStart)
    {
        study.With("sub-1_task-rest_bold");
        foreach ((string label, string column) in new[] { ("cardiac", "cardiac"), ("resp", "respiratory") })
        {
            AtomicFile.Write(study[$"sub-1/func/sub-1_task-rest_recording-{label}_physio.tsv.gz"], zipped: true, file => file.Write("1\n2\n"u8));
            AtomicFile.WriteText(
                study[$"{sidecarStart}task-rest_recording-{label}_physio.json"], $$"""{"SamplingFrequency": 50, "Columns": ["{{column}}"]}""");
        }

        string recording = Assert.Single(Mouse.Scans).Physio!;

        Assert.EndsWith("recording-resp_physio.tsv.gz", recording);
        Assert.Equal([1, 2], PhysioFile.Read(recording).Respiration);
    }

    [Fact]
    public void StacksOfTwoSubjectsAreDoubted()
    {
        study.With("sub-1_T2w", "sub-2_T2w");
        string error = CommandLine.Run(
            "fetal", "run", "-i", study["sub-1/anat/sub-1_T2w.nii.gz"], "-i", study["sub-2/anat/sub-2_T2w.nii.gz"], "-o", study.Output).Error;
        Assert.Contains("several subjects (sub-1, sub-2)", error);
        Assert.Empty(BidsVisits.Doubts(["sub-1_ses-a_T2w.nii", "sub-1_mask.nii", "other.nii"]));
    }

    [Fact]
    public void AnEditedGroupTableIsSetAside()
    {
        study.Finished("1", []);
        File.WriteAllText(study.Open().WriteGroupTables()[0], "excluded by hand");
        Assert.Contains("jobs.tsv was edited", CommandLine.Run("bids", study.Root, study.Output, "group").Error);
        Assert.Equal("excluded by hand", File.ReadAllText(Assert.Single(Directory.GetFiles(Path.Combine(study.Output, "group"), "jobs_earlier-*"))));
    }

    private static string Names(IEnumerable<string> paths) => string.Join(' ', paths.Select(path => ImageFormats.Stem(path)["sub-1_".Length..]));

    private void Mark(string image, string type) =>
        AtomicFile.WriteText(study[$"sub-1/{image}.json"], $$"""{"ImageType": ["ORIGINAL", "PRIMARY", "{{type}}", "ND"]}""");
}
