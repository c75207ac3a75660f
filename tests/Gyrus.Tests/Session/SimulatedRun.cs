using Gyrus.Formats;
using Gyrus.Formats.Tables;
using Gyrus.Imaging;
using Gyrus.Rodent.Simulation;
using Gyrus.Tests.Support;

namespace Gyrus.Tests.Session;

/// <summary>
/// One run of 'mouse run' on a small simulated session in a BIDS folder. All headers name the wrong axes, all but the fMRI's are ten
/// times too large, and two further scans are broken.
/// </summary>
public sealed class SimulatedRun : IDisposable
{
    private readonly Scratch scratch = new();

    public SimulatedRun()
    {
        CommandLine.Succeeds("demo", "mouse", "--coarseness", 2, "--scans-only", "-o", scratch["made"]);
        Store("scan-t2w", "anat/sub-a_T2w");
        Store("scan-echoes", "anat/sub-a_MESE", companions: ".json");
        Store("scan-dwi", "dwi/sub-a_run-1_dwi", 10, ".bval", ".bvec");
        Store("scan-bold", "func/sub-a_task-rest_bold", 1, ".json", ".I32");
        Store("scan-dwi", "dwi/sub-a_run-2_dwi", companions: ".bvec");
        File.WriteAllText(Bids("dwi/sub-a_run-2_dwi.bval"), "0 670 670");
        File.WriteAllText(Bids("func/sub-a_task-broken_bold.nii.gz"), "not an image");
        Store("truth-lesion", "../lesion");
        Directory.CreateDirectory(scratch["bids/sub-b/anat"]);
        Atlas = MousePhantom.WriteAtlas(scratch.Folder);
        Arguments =
        [
            "mouse", "run", scratch["bids"], "--subject", "a", "--atlas", Atlas, "--lesion", Bids("../lesion.nii.gz"),
            "--streamlines", 5000, "--save-tracts", "-o", scratch["out"],
        ];
        (int status, _, Messages) = CommandLine.Run(Arguments);
        Assert.True(status == 0, Messages);
    }

    public object[] Arguments { get; }

    public string Atlas { get; }

    public string Messages { get; }

    public string Made(string suffix) => scratch[$"made/mouse_{suffix}"];

    public string Bids(string name) => scratch[$"bids/sub-a/{name}"];

    public string Result(string suffix) => scratch[$"out/sub-a_{suffix}"];

    /// <summary>A column of a table, by the text in another.</summary>
    public static Dictionary<string, double> Column(string path, string key, string name)
    {
        var table = TextTable.Read(path);
        return table.Rows.ToDictionary(row => row[table.Require(key)], row => row.Number(table.Require(name)));
    }

    public void Dispose() => scratch.Dispose();

    private void Store(string from, string to, double scale = 10, params string[] companions)
    {
        Series<float> series = ImageFile.ReadSeries(Made(from + ".nii.gz"));
        ImageFile.Write(Bids(to + ".nii.gz"), series.On(series.Grid.Corrected("RAS", scale)));
        Array.ForEach(companions, ending => File.Copy(Made(from + ending), Bids(to + ending)));
    }
}
