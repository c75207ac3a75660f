using Gyrus.Formats;
using Gyrus.Pipelines.Cohorts;
using Gyrus.Pipelines.Cohorts.Running;
using Gyrus.Tests.Support;

namespace Gyrus.Tests.Cohorts;

/// <summary>A shell script stands in for the pipeline, to end in ways that the real one cannot be made to.</summary>
public sealed class JobRunnerTests : IDisposable
{
    private readonly Study study = new();

    public void Dispose() => study.Dispose();

    [InstalledFact("sh")]
    public void EachKindOfFailureIsToldApartAndStopsNoOtherJob()
    {
        study.With("sub-1_T1w", "sub-2_T1w", "sub-3_T1w", "sub-4_T1w").Finished("5", []);
        Cohort cohort = Standing("""
            case "$8" in
                sub-1) printf 'Reading\ngyrus: a\nb: bad.\n' >&2; exit 2 ;;
                sub-2) kill -9 $$ ;;
                sub-3) exit 1 ;;
            esac
            """);
        IReadOnlyList<JobStatus> ended = cohort.Run();
        Assert.Equal(
            [FailureCause.Input, FailureCause.Memory, FailureCause.OwnFault, FailureCause.Input, FailureCause.None],
            ended.Select(job => job.Record.Cause));
        Assert.Equal(("a\nb: bad.", JobState.Finished), (ended[0].Reason, ended[4].State));
        Assert.Equal(ended.Select(job => (job.State, job.Reason)), cohort.Status().Select(job => (job.State, job.Reason)));
        Assert.Contains("\nReading\n", study.Read("logs/sub-1.log"));
    }

    [InstalledFact("sh")]
    public async Task AJobRunsWhileItsProcessLivesAndHasFailedOnceThatIsStopped()
    {
        study.With("sub-1_run-1_T1w", "sub-1_run-2_T1w");
        using var stop = new CancellationTokenSource();
        Cohort cohort = Standing("exec sleep 600");
        Task running = Task.Run(() => cohort.Run(null, stop.Token));
        Assert.True(SpinWait.SpinUntil(() => File.Exists(cohort.Folder.LogOf("sub-1_run-1")), TimeSpan.FromMinutes(1)));
        Assert.Equal(JobState.Running, cohort.Status()[0].State);
        await stop.CancelAsync();
        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => running);
        Assert.Equal(
            [(JobState.Failed, FailureCause.Stopped), (JobState.NotRun, FailureCause.None)],
            cohort.Status().Select(job => (job.State, job.Record.Cause)));
    }

    [InstalledFact("sh")]
    public void AFailureIsForgottenWithItsImage()
    {
        study.With("sub-1_T2w");
        Standing("exit 2").Run();
        study.With("sub-1_run-1_T1w", "sub-1_run-2_T1w");
        Standing("exit 2").Run();
        File.Delete(study["sub-1/anat/sub-1_run-1_T1w.nii.gz"]);
        Assert.Equal("sub-1_run-2", Assert.Single(study.Open().Status()).Name);
    }

    [InstalledFact("sh")]
    public void AnEditSavedOverALinkReachesThePipelineAndIsNeverLost()
    {
        JobRecord job = study.Finished("1", []);
        Cohort cohort = Standing("exit 0");
        (string own, string link) =
            (cohort.Folder.Result(job, "strip-mask.nii.gz"), Path.Combine(study.Output, "sub-1/anat/sub-1_desc-brain_mask.nii.gz"));
        (cohort.Folder.ReadRun(job)! with { Outputs = [Path.GetFileName(own)] }).Write(cohort.Folder.Result(job, "cortex-run.run.json"));
        AtomicFile.WriteText(own, "computed");
        AtomicFile.WriteText(link, "the user's own");
        Assert.Contains("left as it is", Assert.Single(cohort.Run()[0].Warnings));
        File.Delete(link);
        cohort.Run();
        Assert.Equal(("computed", "../gyrus/sub-1_strip-mask.nii.gz"), (File.ReadAllText(link), new FileInfo(link).LinkTarget));

        AtomicFile.WriteText(link, "edited");
        Assert.Empty(cohort.Run()[0].Warnings);
        Assert.Equal("edited", File.ReadAllText(own));

        AtomicFile.WriteText(link, "edited here");
        AtomicFile.WriteText(own, "and there");
        Assert.Contains("both this and", cohort.Run()[0].Reason);
        Assert.Equal(("edited here", "and there"), (File.ReadAllText(link), File.ReadAllText(own)));
    }

    [Theory]
    [InlineData("atlas-parental-split_dseg", "anat/sub-1_seg-parentalsplit_dseg")]
    [InlineData("dwi2_corrected", "dwi/sub-1_run-7_desc-preproc_dwi")]
    [InlineData("bold_atlas-allen_dseg", "func/sub-1_task-rest_seg-allen_dseg")]
    [InlineData("relax_atlas-allen_dseg", null)]
    [InlineData("bold2_cleaned", null)]
    public void TheResultsOfAMousesScanTakeItsEntities(string suffix, string? name)
    {
        var job = new JobRecord("sub-1", "1", null, JobState.Finished)
        {
            Sources = ["sub-1_T2w.nii", "sub-1_run-5_dwi.nii", "sub-1_run-7_dwi.nii.gz", "sub-1_task-rest_bold.nii"],
        };
        Assert.Equal(name, DerivativeNames.Of(CohortPipeline.Mouse, job, suffix));
    }

    private Cohort Standing(string script) => study.Open(new CohortOptions { Command = ["sh", "-c", script, "gyrus"], MostAtOnce = 1 });
}
