using Gyrus.Atlases;
using Gyrus.Formats;
using Gyrus.Formats.Landmarks;
using Gyrus.Formats.Physio;
using Gyrus.Formats.Tables;
using Gyrus.Pipelines;
using Gyrus.Pipelines.Measures;
using Gyrus.Registration;
using Gyrus.Tests.Support;
using static Gyrus.Tests.Robustness.Parsers;

namespace Gyrus.Tests.Robustness;

/// <summary>What people type, or save from a spreadsheet.</summary>
internal static class TextParsers
{
    private const string BValues = "0 995.5 1000 2000\n", Directions = "0 1 0 0.6\n0 0 -1 0\n0 0 0 0.8\n";

    private const string DirectionColumns = "x\ty\tz\n0\t0\t0\n1\t0\t0\n0\t-1\t0\n0.6\t0\t0.8\n";

    private const string Acquisition = """
        {
          "RepetitionTime": 2.5,
          "EchoTime": [0.01, 0.02],
          "SliceEncodingDirection": "k",
          "InstitutionName": "Hôpital",
          "Nested": {"a": [true, null]}
        }

        """;

    private const string Channels = """{"SamplingFrequency": 12.5, "StartTime": -0.5, "Columns": ["respiratory", "trigger"]}""";

    private static readonly string Samples = "respiratory\ttrigger\n" + string.Concat(Enumerable.Repeat("0.25\t0\n-1\t0\n2\t5\n", 5));

    private static readonly float[] SecondOfSamples = [.. Enumerable.Range(0, 1000).SelectMany(time => new float[] { time, 1, time % 50, 0 })];

    private static readonly Landmark[] Points = [new("épiphyse", new(1.5, -2, 3)) { Description = "a note" }, new("b", new(0, 0.25, -9))];

    public static Parser[] All =>
    [
        Table("bval", "a.bval", ReadGradients, Text("b\n0\n995.5\n1000\n2000\n").With("a.bvec", Text(Directions)), Text(BValues)),
        Table("bvec", "a.bvec", ReadGradients, Text(DirectionColumns).With("a.bval", Text(BValues)), Text(Directions)),
        Table("numbers", "a.tsv", ReadNumbers, Text("a\tb\n1.5\t-2\n3\t0.25\n"), Text("sep=;\n# c\n\"1,5\";−2\nn/a;1D2\n")),
        Table(
            "labels",
            "a.tsv",
            LabelFile.Read,
            Text("index\tname\tcolor\n1\tnoyau caudé\t#ff8000\n304325711\tb\t#00a0ff\n-3\tc\t#aa0000\n"),
            Text("id,name,R,G,B\n1,\"a, \"\"b\"\"\",1,2,3\n")),
        new("colour-table", "a.txt", LabelFile.Read, Text("# FreeSurfer\n1 Left-A  1 2 3 0\n2 é 4 5 6 0\n"), Text("1 9 8 7 1 1 1 \"a b\"\n"))
        { IsEdited = true },
        Table("labels-rgb", "a.csv", LabelFile.Read, Text("id\tname\tR\tG\tB\n1\ta\t255.0\t128\t0\n")),
        Table("replacements", "a.tsv", ReplacementFile.Read, Text("old\tnew\tname\n1\t2\tgrey matter\n3\t-4\tb\n"), Text("1 2\n3 4 a b\n")),
        Table("points", "a.tsv", MovePoints, Text("x\ty\tz\tname\n1.5\t-2\t3\ta\n0\t0.25\t9\tb\n")),
        Table(
            "structure-tree",
            "a.csv",
            path => StructureTree.Read(path).Structures,
            Text("id\tacronym\tname\tparent_structure_id\tcolor_hex_triplet\n997\troot\troot\tn/a\tFFFFFF\n8\tCTX\técorce\t997\t08858C\n")),
        Table("regressors", "a.tsv", ReadRegressors, Text("volume\tslice\ta\n0\t0\t1.5\n0\t1\tn/a\n1\t0\t-2\n1\t1\t0.25\n"), Text("1 2\n3 4\n")),
        Table("measures", "a.tsv", MeasureFile.Read, Text("measure\tname\tvalue\tworse\nquality\tfit\t0.75\tlow\nvolume\tbrain\t-3\thigh\n")),
        Table("regions", "a.tsv", ReadRegions, Text("index\tname\tmean\n1\ta\t1.5\n2\ta\tn/a\n")),
        new("time-series", "a.tsv", ReadSeries, Text("a\tcortex é\n1.5\t-2\n3\tn/a\n"), Text("1 2\n3 4\n")) { IsEdited = true },
        new("matrix", "a.csv", ReadMatrix, Text("region,a,é\na,1,0.5\né,0,1\n"), Text("1 2\n2 1\n")) { IsEdited = true },
        Table("bids-physio", "a_physio.tsv", ReadRecording, Text(Samples).With("a_physio.json", Text(Channels))),
        new("bids-physio-json", "a_physio.json", ReadRecording, Text(Channels).With("a_physio.tsv", Text(Samples))) { IsEdited = true },
        new("i32", "a.I32", PhysioFile.Read, path => AtomicFile.Write(path, stream => stream.WriteValues<float>(SecondOfSamples))),
        new("fcsv", "a.fcsv", LandmarkFile.Read, WritePoints, Text("# columns = label,x,y,z\na,1,2,3\n")) { IsEdited = true },
        new("markups", "a.mrk.json", LandmarkFile.Read, WritePoints) { IsEdited = true },
        new("sidecar", "a.json", ReadSidecar, Text(Acquisition), Text("""{"EchoTime": "0.5", /* c */ "\u00e9": "\ud83d\ude00", "A": NaN,}"""))
        { IsEdited = true },
    ];

    public static Parser Table(string name, string file, Func<string, object?> read, params Action<string>[] seeds) =>
        new(name, file, read, seeds) { IsEdited = true, IsTable = true };

    private static object ReadGradients(string path) => GradientFile.Read(Beside(path, "a.bval"), Beside(path, "a.bvec"), Images.Oblique);

    private static object ReadNumbers(string path) =>
        NumberTable.Read(path) is var table && table.Named("a", "b") is { } columns ? columns.Select(table.Column).ToList() : table.Rows;

    private static object ReadRegions(string path) => Gyrus.Pipelines.Cohorts.Groups.RegionMeasures.Read(path, "t.tsv").ToList();

    private static object ReadSeries(string path) =>
        RegionTables.ReadSeries(path, null, 1) is var series ? (series.Regions, series.Values.Cast<double>()) : default;

    private static object ReadMatrix(string path) =>
        RegionTables.ReadMatrix(path, null) is var (values, regions) ? (regions, values.Cast<double>()) : default;

    private static object ReadRecording(string path) => PhysioFile.Read(Beside(path, "a_physio.tsv"));

    private static object ReadRegressors(string path) =>
        RegressorTable.Read(path).Select(regressor => (regressor.Name, regressor.Values.Cast<object>())).ToList();

    private static void WritePoints(string path) => LandmarkFile.Write(path, Points);

    private static double[][] MovePoints(string path)
    {
        TransformedFiles.Points(path, Beside(path, "moved.tsv"), new AffineTransform(Images.Oblique.VoxelToWorld));
        TextTable moved = TextTable.Read(Beside(path, "moved.tsv"));
        return [.. moved.Rows.Select(row => "xyz".Select(axis => row.Number(moved.Require($"{axis}"))).ToArray())];
    }

    private static object ReadSidecar(string path)
    {
        Sidecar sidecar = Sidecar.Read(path);
        return (
            sidecar.Number("RepetitionTime"), sidecar.Numbers("EchoTime"), sidecar.Text("SliceEncodingDirection"), sidecar.Text("InstitutionName"));
    }
}
