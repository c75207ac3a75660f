using Gyrus.Atlases;
using Gyrus.Formats;
using Gyrus.Imaging;
using Gyrus.Pipelines;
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
        new("run-record", "a.run.json", ReadRecord, WriteRecord),
    ];

    private static Action<string> Visu(BrukerScan scan) => path => scan.Write(Path.GetFullPath(Beside(path, "../..")));

    private static void Method(string path) => new BrukerScan().Looped("FG_DIFFUSION", 2)
        .With("PVM_DwEffBval", "( 2 )\n5.5 900").With("PVM_DwGradVec", "( 2, 3 )\n0 0 0 0.5 0 0").With("PVM_DwBMat", "( 2, 3, 3 )\n@9*(0) 900 @8*(0)")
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
    private static object ReadRecord(string path)
    {
        RunRecord record = RunRecord.TryRead(path) ?? throw new InputException(path, "this is no run record.");
        new OutputLedger(path, record, new RunLog(null), overwrite: false).Complete();
        return record;
    }

    private static void WriteRecord(string path) =>
        File.Copy(Path.Combine(SharedData.Repository, "tests/Gyrus.Tests/Pipelines/Fixtures/version-1.run.json"), path);
}
