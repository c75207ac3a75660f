using Gyrus.Pipelines.Cohorts.Running;
using Gyrus.Pipelines.Measures;
using Gyrus.Tests.Support;

namespace Gyrus.Tests.Cohorts;

public sealed class GroupTests : IDisposable
{
    private readonly Study study = new();

    public void Dispose() => study.Dispose();

    [Fact]
    public void TheDoubtfulComeFirst()
    {
        static Measure[] Of(double fit, double thickness) => [new("quality", "fit", fit, Worse.Low), new("thickness_mm", "left", thickness)];
        study.Finished("a", Of(0.99, 2.5), null, "common");
        study.Finished("b", Of(0.76, 2.4), null, "common");
        study.Finished("c", Of(0.81, 2.6), null, "common", "own");
        study.Finished("d", Of(0.80, 3.6), null, "common");
        study.Finished("e", Of(0.50, 2.5), null, "common");
        study.Finished("f", Of(0.79, 2.5), null, "common");
        study.With("sub-g_T1w").Finished("h", []).Failed(FailureCause.Input, "corrupt").Write(study.Open().Folder);

        CommandLine.Succeeds("bids", study.Root, study.Output, "group");

        string[][] rows = [.. study.Read("group/jobs.tsv").TrimEnd().Split('\n').Skip(1).Select(line => line.Split('\t'))];
        Assert.Equal(
            ["sub-h failed", "sub-e outlier", "sub-d outlier", "sub-c warning", "sub-g not-run", "sub-b ok", "sub-f ok", "sub-a ok"],
            rows.Select(row => $"{row[0]} {row[3]}"));
        Assert.Equal("fit is 0.5, far below the cohort's median of 0.795.", rows[1][4]);
        Assert.Matches(
            "(?s)Every finished job: common.*sub-h.*corrupt.*href=\"sub-e/gyrus/sub-e_report.html\".*sub-d.*sub-c.*sub-b", study.Read("index.html"));
    }

    [Fact]
    public void EachMeasureGetsATableWithTheColumnsOfAllJobs()
    {
        study.Finished("1", [], "index\tname\tmm3\tfa\tnote\n1\tleft\t10\t0.5\tx\n2\tsame\t20\tn/a\ty\n3\tsame\t30\t0.25\tz\n");
        JobRecord second = study.Finished("2", [new("volume_ml", "brain", 7)], "index\tname\tmm3\n4\tright\t40\n1\tleft\t11\n");
        Assert.Equal(
            ["jobs.tsv", "volume_ml.tsv", "volumes_fa.tsv", "volumes_mm3.tsv"], study.Open().WriteGroupTables().Select(Path.GetFileName).Order());
        Assert.Equal(
            "participant_id\tsession_id\tjob\tleft\tsame (2)\tsame (3)\tright\n"
            + "sub-1\tn/a\tsub-1\t10\t20\t30\tn/a\nsub-2\tn/a\tsub-2\t11\tn/a\tn/a\t40\n",
            study.Read("group/volumes_mm3.tsv"));

        File.Delete(study.Open().Folder.Result(second, MeasureFile.Suffix));
        File.WriteAllText(Path.Combine(study.Output, "group", "mine.tsv"), "kept");
        study.Open().WriteGroupTables();
        Assert.Contains("sub-2\tfailed", study.Read("group/jobs.tsv"));
        Assert.Equal(
            ["jobs.tsv", "mine.tsv", "volumes_fa.tsv", "volumes_mm3.tsv"],
            Directory.GetFiles(Path.Combine(study.Output, "group")).Select(Path.GetFileName).Order());
    }

    [InstalledFact("sh")]
    public void UsersTextStaysText()
    {
        study.Finished("<img src=x> \"#?%", [new("../up", "=1+1", 1)], null, "=cmd()\t<script>");
        CommandLine.Succeeds("bids", study.Root, study.Output, "group");
        string page = study.Read("index.html");
        Assert.DoesNotMatch("<img|<script", page);
        Assert.Contains("href=\"sub-%3Cimg%20src%3Dx%3E%20%22%23%3F%25/gyrus/", page);
        Assert.EndsWith("\twarning\t\"'=cmd()\t<script>\"\n", study.Read("group/jobs.tsv"));
        Assert.StartsWith("participant_id\tsession_id\tjob\t'=1+1\n\"sub-<img src=x> \"\"#?%\"\t", study.Read("group/___up.tsv"));
    }
}
