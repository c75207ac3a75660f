using System.Diagnostics;
using Gyrus.Formats;
using Gyrus.Formats.Tables;
using Gyrus.Pipelines;
using Gyrus.Tests.Support;

namespace Gyrus.Tests.Functional;

public sealed class FunctionalCommandTests(FunctionalCommandTests.Study study) : IClassFixture<FunctionalCommandTests.Study>
{
    private readonly Scratch files = study.Files;

    [Fact]
    public void TheStepsOnTheirOwnGiveWhatTheWholeRunGives()
    {
        string Step(params object[] words) => CommandLine.Succeeds(["fmri", .. words, "-o", files["steps"], "--name", "a"]);
        string Made(string suffix) => files["steps/a_" + suffix];
        Step("motion", files["rest.nii"]);
        Assert.Contains("after 3 dummy scans", Step("breathing", files["rest.nii"], "--physio", files["rest.I32"]));
        Step("regress", Made("corrected.nii.gz"), "--regressors", Made("motion.tsv"), "--regressors", Made("breathing.tsv"));
        Step("slice-timing", Made("regressed.nii.gz"));
        Step("smooth", Made("retimed.nii.gz"));
        Step("timeseries", Made("smoothed.nii.gz"), "--labels", files["atlas.nii"]);
        Step("connectivity", Made("timeseries.tsv"));
        Step("plot", Made("connectivity-r.csv"), "--names", Made("timeseries-regions.tsv"));
        Assert.Equal(
            NumberTable.Read(files["all/rest_connectivity-partial.txt"]).Values,
            NumberTable.Read(Made("connectivity-partial.txt")).Values,
            (whole, steps) => Math.Abs(whole - steps) < 1e-3 || (double.IsNaN(whole) && double.IsNaN(steps)));
        Assert.All(["matrix.png", "circle.png", "motion.png", "breathing.png"], picture => Assert.True(new FileInfo(Made(picture)).Length > 5000));
    }

    [Fact]
    public void NamesStayTextInTheTablesAndTheReport()
    {
        string report = File.ReadAllText(files["all/rest_report.html"]);
        Assert.Contains("&lt;b&gt;absent", report);
        Assert.Equal(8, report.Split("<figure").Length - 1);
        Assert.StartsWith("region,'=1+1,region 2,region 3", File.ReadAllText(files["all/rest_connectivity-r.csv"]));
    }

    [InstalledFact("/usr/lib/python3/dist-packages/scipy")]
    public void SciPyReadsTheFilesAndAgreesWithTheMatrices()
    {
        const string Script = """
            import numpy as np, scipy.io
            m, ts = scipy.io.loadmat('rest_connectivity.mat'), np.loadtxt('rest_timeseries.txt')
            r, s = np.corrcoef(ts[:, :8].T), m['shrinkage'].item()
            x = (ts[:, :8] - ts[:, :8].mean(0)) / ts[:, :8].std(0)
            wanted = sum(((np.outer(v, v) - r) ** 2).sum() for v in x) / len(x) ** 2 / ((r - np.eye(8)) ** 2).sum()
            p = np.linalg.inv((1 - s) * r + s * np.eye(8))
            partial = 2 * np.eye(8) - p / np.sqrt(np.outer(np.diag(p), np.diag(p)))
            pairs = [(m['r'][:8, :8], r), (m['partial'][:8, :8], partial), (s, wanted), (m['timeseries'], ts),
                     (m['netmat'].reshape(9, 9), np.nan_to_num(np.loadtxt('rest_connectivity-z.txt')))]
            print(all(np.allclose(a, b, atol=1e-5) for a, b in pairs), ts.shape, round(m['tr'].item(), 2), m['names'][8, 0][0])
            """;
        var start = new ProcessStartInfo("/usr/bin/python3", ["-c", Script]) { WorkingDirectory = files["all"], RedirectStandardOutput = true };
        using Process python = Process.Start(start)!;
        Assert.Equal("True (105, 9) 1.42 <b>absent", python.StandardOutput.ReadToEnd().Trim());
    }

    [Fact]
    public void FaultsNameTheirFile()
    {
        string Refusal(params object[] words) => CommandLine.Refuses(["fmri", .. words, "-o", files["refused"]]);
        File.WriteAllText(files["holes.tsv"], "volume\tslice\tx\n0\t0\t1\n0\t1\t2\n1\t1\t3\n");
        Assert.Contains("atlas.nii: a resting-state series needs 10", Refusal("run", files["atlas.nii"]));
        Assert.Contains("rest.I32: none of the", Refusal("breathing", files["rest.nii"], "--physio", files["rest.I32"], "--tr", 2));
        Assert.Contains("rest.nii: there are 4 slice times, but 36", Refusal("slice-timing", files["rest.nii"], "--slice-axis", "i"));
        Assert.Contains("holes.tsv: the columns volume and slice", Refusal("regress", files["rest.nii"], "--regressors", files["holes.tsv"]));
        Assert.Contains("a square matrix", Refusal("plot", files["all/rest_timeseries.tsv"]));
        Assert.Contains("--dummy-scans needs --physio", Refusal("run", files["rest.nii"], "--dummy-scans", 2));
    }

    [Fact]
    public void ARowCounterIsNoRegionAndAGapIsReported()
    {
        File.WriteAllText(files["pandas.csv"], ",a,b,c\n0,1,2,5\n1,2,4,\n2,4,8,1\n3,3,6,2\n");
        Assert.Contains("1 of 3 time courses", CommandLine.Run("fmri", "connectivity", files["pandas.csv"], "-o", files["table"]).Error);
        Assert.StartsWith("region,a,b,c\na,1,1,n/a\n", File.ReadAllText(files["table/pandas_connectivity-r.csv"]));
    }

    [Fact]
    public void ANegativeSliceDirectionReversesTheTimesAndATriangleIsMirrored()
    {
        File.WriteAllText(files["down.json"], """{"SliceTiming": [0, 0.5, 1], "SliceEncodingDirection": "j-"}""");
        Assert.Equal([1, 0.5, 0], FunctionalFiles.TimingOf(files["down.nii"]).SliceSeconds!);
        File.WriteAllText(files["upper.csv"], "0\t5\n0\t0\n");
        Assert.Equal(new double[,] { { 0, 5 }, { 5, 0 } }, RegionTables.ReadMatrix(files["upper.csv"], null).Values);
    }

    public sealed class Study : IDisposable
    {
        public Study()
        {
            ImageFile.Write(Files["rest.nii"], RestingMouse.Scan);
            FunctionalFiles.WriteTiming(Files["rest.json"], RestingMouse.Animal.Timing, RestingMouse.Scan);
            ImageFile.Write(Files["atlas.nii"], RestingMouse.Labels);
            File.WriteAllText(Files["atlas.tsv"], "index\tname\n1\t=1+1\n2\t22\n9\t<b>absent\n");
            RestingMouse.Animal.WriteI32(Files["rest.I32"]);
            CommandLine.Succeeds(
                "fmri", "run", Files["rest.nii"], "--labels", Files["atlas.nii"], "--physio", Files["rest.I32"], "--slice-timing",
                "-o", Files["all"]);
        }

        internal Scratch Files { get; } = new();

        public void Dispose() => Files.Dispose();
    }
}
