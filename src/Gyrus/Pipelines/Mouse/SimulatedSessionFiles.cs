using System.Text.Json.Nodes;
using Gyrus.Formats;
using Gyrus.Formats.Tables;
using Gyrus.Imaging;
using Gyrus.Rodent.Simulation;

namespace Gyrus.Pipelines.Mouse;

/// <summary>Writes a simulated session as a scanner's converter would, and its truth.</summary>
internal static class SimulatedSessionFiles
{
    /// <summary>Returns the session and the path of its lesion mask, if it has one.</summary>
    public static (MouseSession Session, string? Lesion) Write(OutputFolder folder, SimulatedMouse mouse, SessionSimulation scanner)
    {
        const int Slices = SessionSimulation.PlanarSlices;
        OutputFolder scans = folder.Under("scan-");
        scans.Write("t2w", scanner.T2Weighted());
        scans.Write("echoes", scanner.Echoes());
        JsonFile.Write(scans.PathOf("echoes.json"), Listing("EchoTime", SessionSimulation.EchoTimes.Select(time => time / 1000)));
        scans.WriteScan("dwi", scanner.Diffusion());
        scans.Write("bold", scanner.Functional());
        JsonFile.Write(
            scans.PathOf("bold.json"), Listing("SliceTiming", Enumerable.Range(0, Slices).Select(slice => SessionSimulation.SliceTime(0, slice))));
        float[] recording = scanner.Breathing.Recording(SessionSimulation.RepetitionSeconds / Slices);
        AtomicFile.Write(scans.PathOf("bold.I32"), stream => stream.WriteValues<float>(recording, bigEndian: false));

        WriteTruth(folder.Under("truth-"), mouse, scanner);
        var session = new MouseSession(
            new MouseScan(MouseScanKind.T2Weighted, scans.ImagePath("t2w")),
            new MouseScan(MouseScanKind.Echoes, scans.ImagePath("echoes")),
            new MouseScan(MouseScanKind.Diffusion, scans.ImagePath("dwi")),
            new MouseScan(MouseScanKind.Functional, scans.ImagePath("bold")) { Physio = scans.PathOf("bold.I32") });
        return (session, mouse.Lesion.CountInside() > 0 ? folder.ImagePath("truth-lesion") : null);
    }

    private static JsonObject Listing(string key, IEnumerable<double> values) =>
        new() { [key] = new JsonArray([.. values.Select(value => (JsonNode)Math.Round(value, 6))]) };

    private static void WriteTruth(OutputFolder truth, SimulatedMouse mouse, SessionSimulation scanner)
    {
        truth.WriteLabels("regions", mouse.Nodes.Draw(scanner.AnatomyGrid, mouse.ToAtlas), mouse.Nodes.Labels);
        PlantedNetworks planted = scanner.Planted;
        object[] Row(int first, int second) =>
        [
            first,
            second,
            planted.Bundles.Count(bundle => (bundle.First, bundle.Second) == (first, second) || (bundle.First, bundle.Second) == (second, first)),
            planted.Networks.Count(network => network.Contains(first) && network.Contains(second)),
        ];
        TableWriter.Write(
            truth.PathOf("connections.tsv"),
            ["first", "second", "structural", "functional"],
            planted.Candidates.SelectMany((first, i) => planted.Candidates.Skip(i + 1).Select(second => Row(first, second))));
        if (mouse.Lesion.CountInside() > 0)
        {
            truth.Write("lesion", scanner.Lesion());
            TableWriter.Write(truth.PathOf("lesion-volume.tsv"), ["unswollen_mm3"], [[mouse.UnswollenVolume]]);
        }
    }
}
