using Gyrus.Formats;
using Gyrus.Pipelines.Cohorts;
using Gyrus.Pipelines.Cohorts.Running;
using Gyrus.Pipelines.Cohorts.Slurm;
using Gyrus.Tests.Support;

namespace Gyrus.Tests.Cohorts;

/// <summary>The texts here are what format 1 looks like on users' disks, and must never be changed.</summary>
public sealed class StoredStateTests : IDisposable
{
    private const string Job = """
        {"formatVersion": 1, "name": "sub-1", "subject": "1", "session": null, "state": "Failed", "cause": "Memory", "reason": "killed",
         "warnings": ["doubt"], "sources": ["sub-1/anat/sub-1_T1w.nii.gz"],
         "links": [{"name": "anat/sub-1_desc-brain_mask.nii.gz", "suffix": "strip-mask.nii.gz", "sha256": "00"}],
         "attempt": "0b7e3f0a-3c1d-4f57-9a55-0d6a2f6f1c11", "slurmTask": "7_0"}
        """;

    private const string Array = """
        {"formatVersion": 1,
         "options": {"pipeline": "Cortex", "subjects": [], "sessions": [], "filters": ["run-1"], "job": null, "masks": null,
           "pipelineArguments": ["--layers", "6"], "overwrite": false, "command": ["gyrus"], "cores": 2,
           "memoryMegabytes": 2048, "mostAtOnce": null},
         "slurm": {"partition": "main", "account": null, "minutes": 30, "extra": ["--qos=long"]}, "workingFolder": "/",
         "jobs": [{"name": "sub-1", "subject": "1", "session": null, "attemptBefore": null}], "arrayId": "7", "cluster": null}
        """;

    private readonly Study study = new Study().With("sub-1_T1w");

    public void Dispose() => study.Dispose();

    [Fact]
    public void AJobOfFormat1IsReadAndADamagedOneCountsAsNotRun()
    {
        string path = Write("sub-1.job.json", Job);
        JobStatus job = study.Open().Status()[0];
        Assert.Equal((JobState.Failed, FailureCause.Memory, "killed", "doubt"), (job.State, job.Record.Cause, job.Reason, job.Warnings[0]));
        Assert.All([Job[..80], "[]", Job.Replace("\"doubt\"", "null"), Job.Replace("warnings", "other")], damaged =>
        {
            AtomicFile.WriteText(path, damaged);
            Assert.Equal(JobState.NotRun, study.Open().Status()[0].State);
        });
    }

    [Fact]
    public void AnArrayOfFormat1IsReadAndADamagedOneIsRefused()
    {
        string path = Write("slurm/1/submission.json", Array);
        SlurmTask task = Assert.Single(SlurmTask.All(study.Open().Folder));
        Assert.Equal(("7_0", "6", "--qos=long"), (task.Id, task.Submission.Options.PipelineArguments[1], task.Submission.Slurm.Extra[0]));
        Mutations.AreReadOrRefused(path, () => Submission.Read(path), rounds: 60);
    }

    [Fact]
    public void AGroupOfFormat1IsRead()
    {
        study.Finished("1", []);
        Write("group.json", """{"formatVersion": 1, "tables": ["old.tsv"]}""");
        string old = Write("../group/old.tsv", "stale");
        study.Open().WriteGroupTables();
        Assert.False(File.Exists(old));
    }

    [Fact]
    public void ALaterFormatIsRefused()
    {
        Write("sub-1.job.json", """{"formatVersion": 2}""");
        Assert.Contains("from a later Gyrus", CommandLine.Refuses("bids", study.Root, study.Output, "status"));
    }

    private string Write(string name, string text)
    {
        string path = Path.GetFullPath(Path.Combine(study.Output, "logs", name));
        AtomicFile.WriteText(path, text);
        return path;
    }
}
