using System.Diagnostics;
using System.Text.Json.Nodes;
using Gyrus.Formats;
using Gyrus.Formats.Bruker;
using Gyrus.Formats.Tables;
using Gyrus.Imaging;
using Gyrus.Pipelines;
using Gyrus.Pipelines.Cohorts;
using Gyrus.Pipelines.Cohorts.Running;
using Gyrus.Tests.Support;

namespace Gyrus.Tests.Cohorts;

public sealed class BidsSchemaTests : IDisposable
{
    private const string Visit = "sub-1_ses-a";
    private readonly Study study = new();

    public void Dispose() => study.Dispose();

    [SchemaFact]
    public void ConvertedStudiesAndEveryPipelinesDerivativesFollowTheSchema()
    {
        Convert();
        study.With($"{Visit}_acq-x_run-1_T1w", $"{Visit}_T2w", $"{Visit}_dir-AP_dwi", $"{Visit}_task-rest_bold");
        string[] derivatives =
        [
            Publish(CohortPipeline.Cortex, "gyrus", "strip-mask", "mgdm-seg", "mgdm-seg.tsv", "hemi-L_cruise-cortex", "hemi-R_layering-layers",
                "hemi-L_white.surf.gii", "hemi-R_thickness.shape.gii"),
            Publish(CohortPipeline.Fetal, "gyrus-fetal", "recon", "mask", "standard", "standard-mask", "standard-labels", "dwi-registered",
                "dwi-registered.bval", "dwi-registered.bvec", "dwi-registered-mask", "dwi-fa"),
            Publish(CohortPipeline.Mouse, "mice", "strip-mask", "atlas-allen_dseg", "dwi_corrected", "dwi_fa", "dwi_mask", "dwi_atlas-allen_dseg",
                "bold_cleaned", "bold_mask", "bold_atlas-allen_dseg.tsv"),
        ];
        (int status, string text) = Schema.Check([study.Scratch["bids"], study.Scratch["bids/derivatives/paravision"], .. derivatives]);
        Assert.True(status == 0, text);
    }

    [SchemaFact]
    public void TheCheckFindsFaults()
    {
        study.With("sub-1_run-1_acq-x_T1w", "sub-1_task-rest_bold");
        AtomicFile.WriteText(study["dataset_description.json"], """{"Name": "x"}""");
        AtomicFile.WriteText(study["sub-1/func/sub-1_task-rest_bold.json"], """{"RepetitionTime": [1, 2]}""");
        (int status, string text) = Schema.Check(study.Root);
        Assert.Equal(1, status);
        Assert.All(["BIDSVersion is missing", "no rule allows", "TaskName is missing", "RepetitionTime: "], fault => Assert.Contains(fault, text));
    }

    [Theory]
    [InlineData("derivatives/gyrus", "gyrus")]
    [InlineData("derivatives/Gyrus-2", "Gyrus")]
    [InlineData("derivatives/cortex", "cortex")]
    [InlineData("../results", "Gyrus")]
    public void TheFirstMakerIsNamedAfterANestedFolderEvenInAnEarlierVersions(string folder, string maker)
    {
        string path = study.With("sub-1_T1w")[$"{folder}/dataset_description.json"];
        string[] Create()
        {
            new Cohort(study.Root, study[folder]).Folder.Create();
            return [.. EditableJson.TryRead(path)!["GeneratedBy"]!.AsArray().Select(entry => $"{entry!["Name"]}")];
        }

        string[] makers = Create();
        Assert.Equal(maker, makers[0]);
        File.WriteAllText(path, """{"Authors": ["me"], "GeneratedBy": [{"Name": "Gyrus", "Description": "gyrus cortex run"}]}""");
        Assert.Equal(makers, Create());
        Assert.IsType<JsonArray>(EditableJson.TryRead(path)!["Authors"]);
    }

    private void Convert()
    {
        BrukerScan[] scans =
        [
            new(),
            new BrukerScan().Looped("FG_ECHO", 2).With("VisuAcqEchoTime", "( 2 )\n10 20"),
            new BrukerScan().Looped("FG_CYCLE", 5).With("VisuAcqSequenceName", "<Bruker:EPI>").With("PVM_ObjOrderList", "( 2 )\n1 0"),
            new BrukerScan().With("VisuCoreFrameType", "PHASE_IMAGE"),
            new BrukerScan().With("VisuSeriesTypeId", "<DERIVED_ISA>"),
            new BrukerScan().With("VisuAcquisitionProtocol", "<Localizer>"),
        ];
        Array.ForEach([.. scans.Index()], scan => scan.Item.Write(study.Scratch[$"raw/{scan.Index + 1}"]));
        string[] real = SharedData.ReasonToSkip is null ? [SharedData.At("mouse/pv360_mouse"), SharedData.At("mouse/pv5_banana")] : [];
        Array.ForEach([study.Scratch["raw"], .. real], folder => BrukerToBids.Write(BrukerStudy.Open(folder), study.Scratch["bids"]));
    }

    /// <summary>Runs a cohort whose pipeline has left some results, all of which have names in BIDS. Those without an ending are images.</summary>
    private string Publish(CohortPipeline pipeline, string name, params string[] suffixes)
    {
        var cohort = new Cohort(study.Root, study[$"derivatives/{name}"], new CohortOptions { Pipeline = pipeline, Command = ["true"] });
        var job = new JobRecord(cohort.Plan()[0].Name, "1", "a", JobState.NotRun);
        string[] paths = [.. suffixes.Select(suffix => cohort.Folder.Result(job, Path.HasExtension(suffix) ? suffix : $"{suffix}.nii.gz"))];
        foreach (string path in paths)
        {
            if (ImageFormats.Ending(path) is null)
            {
                LabelFile.Write(path, [Label.Numbered(1)]);
            }
            else
            {
                ImageFile.Write(path, new Series<float>([new(Phantom.Cube(2)), new(Phantom.Cube(2))]) { FrameSeconds = 2 });
            }
        }

        new RunRecord("") { Complete = true, Outputs = [.. paths.Select(path => Path.GetFileName(path))] }
            .Write(cohort.Folder.Result(job, $"{cohort.Folder.PipelineWord}-run.run.json"));
        Assert.Equal(suffixes.Length, Assert.Single(cohort.Run()).Record.Links.Count);
        return cohort.Folder.Root;
    }

    private static class Schema
    {
        public static string Python { get; } = Path.Combine(Environment.GetEnvironmentVariable("GYRUS_TEST_BIDS") ?? "absent", "bin", "python");

        public static (int Status, string Text) Check(params string[] folders)
        {
            List<string> lines = [];
            var start = new ProcessStartInfo(Python, [Path.Combine(SharedData.Repository, "eng", "check-bids"), .. folders]);
            return (ChildProcess.Run(start, lines.Add, lines.Add, default), string.Join('\n', lines));
        }
    }

    [AttributeUsage(AttributeTargets.Method)]
    private sealed class SchemaFactAttribute : FactAttribute
    {
        public SchemaFactAttribute() => Skip = File.Exists(Schema.Python)
            ? null
            : "The BIDS schema is absent; set GYRUS_TEST_BIDS to a Python environment with bidsschematools, pyparsing and jsonschema.";
    }
}
