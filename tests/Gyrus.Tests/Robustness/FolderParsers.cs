using System.Text;
using Gyrus.Atlases;
using Gyrus.Formats;
using Gyrus.Formats.Bids;
using Gyrus.Formats.Tables;
using Gyrus.Imaging;
using Gyrus.Pipelines;
using Gyrus.Pipelines.Cohorts;
using Gyrus.Pipelines.Cohorts.Groups;
using Gyrus.Pipelines.Cohorts.Running;
using Gyrus.Pipelines.Cohorts.Slurm;
using Gyrus.Tests.Support;
using static Gyrus.Tests.Robustness.Parsers;

namespace Gyrus.Tests.Robustness;

/// <summary>Files that have their meaning among others: in Bruker scans, atlases and the folders of earlier runs.</summary>
internal static class FolderParsers
{
    private const string Structures =
        "index\tname\tcolor\tkind\tside\n1\tair\t#000000\tbackground\tboth\n2\tCSF\t#0000ff\tcsf\tboth\n"
        + "3\técorce\t#ff8000\tcortex\tleft\n4\twhite matter\t#ffffff\twhite\tright\n";

    public static Parser[] All =>
    [
        new(
            "visu-pars",
            "1/pdata/1/visu_pars",
            ImageParsers.Read,
            Visu(new BrukerScan().Looped("FG_ECHO", 2).With("VisuAcqEchoTime", "( 2 )\n10.5 20").With("VisuCoreDataSlope", "( 4 )\n@4*(0.5)")),
            Visu(new BrukerScan().Looped("FG_DIFFUSION", 2).With("VisuAcqDiffusionBMatrix", "( 2, 9 )\n@9*(0) 900 @8*(0)")),
            Visu(new BrukerScan().Looped("FG_CYCLE", 2).With("VisuAcqSequenceName", "<Bruker:EPI>").With("PVM_ObjOrderList", "( 2 )\n1 0")))
        { IsEdited = true },
        new("method", "1/method", path => ImageParsers.Read(Beside(path, "")), Method) { IsEdited = true },
        new("atlas-manifest", "atlas.json", ReadAtlas, WriteAtlas) { IsEdited = true },
        TextParsers.Table("atlas-structures", "structures.tsv", ReadAtlas, WriteAtlas),
        new("atlas-priors", "priors.nii.gz", ReadAtlas, WriteAtlas, As("plain.nii", WritePriors)),
        new("run-record", "a.run.json", ReadRecord, WriteRecord, WriteRecordOfSteps),
        new("job-record", "a.job.json", ReadJob, WriteJob) { IsEdited = true },
        new("submission", Submission.FileName, Submission.Read, WriteSubmission),
        new("group-record", "group.json", ReadGroup, path => StoredJson.Write(path, new GroupRecord(["a.tsv"]), StoredJson.Default.GroupRecord)),
        new("bids-name", "name", ReadName, Text("sub-01_ses-a_run-02_T2w.nii.gz")),
        new("bids-inherited", "T2w.json", path => ReadInherited(path), Text("""{"EchoTime": 0.5}""").With("sub-1/anat/sub-1_T2w.json", Text("{}")))
        { IsEdited = true },
    ];

    private static Action<string> Visu(BrukerScan scan) => path => scan.Write(Path.GetFullPath(Beside(path, "../..")));

    private static void Method(string path) => new BrukerScan().Looped("FG_DIFFUSION", 2)
        .With("PVM_DwEffBval", "( 2 )\n5.5 900").With("PVM_DwGradVec", "( 2, 3 )\n0 0 0 0.5 0 0")
        .With("PVM_DwBMat", "( 2, 3, 3 )\n@9*(0) 900 @8*(0)")
        .With("PVM_SPackArrGradOrient", "( 1, 3, 3 )\n1 0 0 0 1 0 0 0 1").With("PVM_DwDirectScale", "No").Write(Beside(path, ""));

    private static object ReadAtlas(string path)
    {
        BrainAtlas atlas = BrainAtlas.Read(Beside(path, ""));
        return (atlas.Name, atlas.Structures, atlas.Priors.Weights);
    }

    private static void WriteAtlas(string path)
    {
        var topology = new Volume<byte>(Phantom.Cube(2), [1, 2, 3, 4, 1, 2, 3, 4]);
        AtomicFile.WriteText(Beside(path, "atlas.json"), "{\n  \"formatVersion\": 1,\n  \"name\": \"bébé\"\n}\n");
        AtomicFile.WriteText(Beside(path, "structures.tsv"), Structures);
        ImageFile.Write(Beside(path, "template.nii.gz"), topology);
        ImageFile.Write(Beside(path, "topology.nii.gz"), topology);
        WritePriors(Beside(path, "priors.nii.gz"));
    }

    private static void WritePriors(string path) => ImageFile.Write(path, Images.Counting(Phantom.Cube(2), 4));

    /// <summary>A damaged record counts as none, which here is the refusal.</summary>
    private static RunRecord ReadRecord(string path)
    {
        RunRecord record = RunRecord.TryRead(path) ?? throw new InputException(path, "this is no run record.");
        using var ledger = new OutputLedger(path, record, new RunLog(), overwrite: false);
        ledger.Reuse("strip", "key");
        ledger.PickUp(Beside(path, "a_mask.nii.gz"), null);
        ledger.Complete();
        return record;
    }

    private static JobRecord ReadJob(string path) =>
        StoredJson.TryRead(path, StoredJson.Default.JobRecord) ?? throw new InputException(path, "this is no job record.");

    private static GroupRecord ReadGroup(string path) =>
        StoredJson.TryRead(path, StoredJson.Default.GroupRecord) ?? throw new InputException(path, "this is no group record.");

    private static void WriteJob(string path) =>
        StoredJson.Write(path, new JobRecord("sub-1", "1", null, JobState.Failed) { Warnings = ["a"] }, StoredJson.Default.JobRecord);

    private static void WriteSubmission(string path) => StoredJson.Write(
        path,
        new Submission(new() { MemoryMegabytes = 9 }, new() { Minutes = 9 }, "work", [new("sub-1", "1", "a", Guid.Empty)]) { ArrayId = "7" },
        StoredJson.Default.Submission);

    private static BidsName ReadName(string path) =>
        BidsName.Parse(Encoding.UTF8.GetString(File.ReadAllBytes(path)), "sub-01", "ses-a")
        ?? throw new InputException(path, "this is no BIDS name.");

    private static double? ReadInherited(string path) => Sidecar.Beside(Beside(path, "sub-1/anat/sub-1_T2w.nii"))!.Number("EchoTime");

    private static void WriteRecordOfSteps(string path)
    {
        ImageFile.Write(Beside(path, "a_mask.nii.gz"), new Volume<byte>(Phantom.Cube(2)));
        new RunRecord("gyrus cortex run")
        {
            Inputs = [new RecordedInput("t1w", "a.nii", "00") { Companions = new() { [".json"] = "11" } }],
            Outputs = ["a_mask.nii.gz"],
            Finished = new() { ["strip"] = new FinishedStep("key", new() { ["a_mask.nii.gz"] = "22" }, ["a warning"]) },
            Computed = new() { ["a_mask.nii.gz"] = ["22"] },
        }.Write(path);
    }

    private static void WriteRecord(string path) =>
        File.Copy(Path.Combine(SharedData.Repository, "tests/Gyrus.Tests/Pipelines/Fixtures/version-1.run.json"), path);
}
