using Gyrus.Formats;
using Gyrus.Formats.Tables;
using Gyrus.Formats.Tracts;
using Gyrus.Imaging;
using Gyrus.Registration;
using Gyrus.Rodent.Simulation;
using Gyrus.Tests.Support;

namespace Gyrus.Tests.Session;

public class SessionRunTests(SimulatedRun run) : IClassFixture<SimulatedRun>
{
    [Theory]
    [InlineData("structural", "dwi_atlas-parentalsplit_connectome-end-count.csv", 3)]
    [InlineData("functional", "bold2_atlas-parentalsplit_connectivity-r.csv", 1.3)]
    public void EachPlantedConnectionIsStrongerThanAnyOther(string network, string file, double margin)
    {
        Dictionary<int, string> names = LabelFile.Read(run.Made("truth-regions.tsv")).ToDictionary(label => label.Id, label => label.Name);
        var truth = TextTable.Read(run.Made("truth-connections.tsv"));
        ILookup<bool, double> strengths = truth.Rows.ToLookup(
            row => row[truth.Require(network)] == "1",
            row => SimulatedRun.Column(run.Result(file), "region", names[(int)row.Number(0)])[names[(int)row.Number(1)]]);

        Assert.True(strengths[true].Count() >= 3);
        Assert.InRange(strengths[true].Min(), margin * strengths[false].Max(), double.MaxValue);
    }

    [Fact]
    public void TablesHoldTheSimulatedT2AndDiffusivity()
    {
        string table = run.Result("atlas-parentalsplit_regions.tsv"), healthy = $"{MousePhantom.Barrel}", hit = $"{MousePhantom.Barrel + 2000}";
        double Cell(string region, string column) => SimulatedRun.Column(table, "index", column)[region];

        Assert.InRange(Cell(healthy, "t2_ms"), 36, 44);
        Assert.InRange(Cell(hit, "lesion_t2_ms"), 55, 67);
        Assert.InRange(Cell(healthy, "md"), 0.67e-3, 0.73e-3);
        Assert.Equal(0, Cell(healthy, "lesion_percent"));
        Assert.InRange(Cell(hit, "lesion_percent"), 20, 90);
    }

    [Fact]
    public void OedemaIsTakenOffTheLesion()
    {
        double truth = NumberTable.Read(run.Made("truth-lesion-volume.tsv")).Values[0];
        double Volume(string name) => SimulatedRun.Column(run.Result("lesion-volume.tsv"), "side", name)["right"];

        Assert.InRange(Volume("lesion_mm3") / truth, 1.4, 1.6);
        Assert.InRange(Volume("lesion_corrected_mm3") / truth, 0.75, 1.25);
    }

    [Theory]
    [InlineData("", "anat/sub-a_T2w")]
    [InlineData("relax_", "anat/sub-a_MESE")]
    [InlineData("dwi_", "dwi/sub-a_run-1_dwi")]
    [InlineData("bold2_", "func/sub-a_task-rest_bold")]
    public void LabelsKeepEachScansOwnHeader(string start, string scan) =>
        Assert.True(ImageFile.ReadGrid(run.Result(start + "atlas-parental_dseg.nii.gz")).Matches(ImageFile.ReadGrid(run.Bids(scan + ".nii.gz"))));

    [Fact]
    public void TheStoredTransformAndStreamlinesAreInTheWorldOfTheHeaders()
    {
        Volume<byte> mask = ImageFile.ReadMask(run.Result("dwi_mask.nii.gz"));
        Volume<byte> carried = Resampler.ResampleMask(
            ImageFile.ReadMask(run.Result("strip-mask.nii.gz")), TransformFile.Read(run.Result("dwi_anatomy.tfm")), mask.Grid);
        var locator = new VoxelLocator(mask.Grid);

        Assert.InRange(carried.Masked(mask).CountInside(), 0.99 * mask.CountInside(), mask.CountInside());
        Assert.InRange(
            TractogramFile.Read(run.Result("dwi_tracts.tck")).Streamlines.Count(line => mask.Data[locator.IndexAt(line[line.Length / 2])] != 0),
            4900,
            5000);
    }

    [Fact]
    public void ScansThatCannotBeUsedAreListedWithTheirReasons()
    {
        string listed = File.ReadAllText(run.Result("unused-scans.tsv"));

        Assert.Matches(@"sub-a_run-2_dwi.nii.gz\t.*\b3\b", listed);
        Assert.Contains("sub-a_task-broken_bold.nii.gz\t", listed);
        Assert.Contains("sub-a_run-2_dwi.nii.gz is not used", run.Messages);
        Assert.Contains("Scans that were not used", File.ReadAllText(run.Result("report.html")));
        Assert.DoesNotContain("flipped", run.Messages);
    }

    [Fact]
    public void ARepeatedRunRedoesOnlyWhatIsMissingWhateverHappensToOtherSubjects()
    {
        (string map, string other) = (run.Result("relax_t2map.nii.gz"), run.Result("dwi_fa.nii.gz"));
        (byte[] content, DateTime written) = (File.ReadAllBytes(map), File.GetLastWriteTimeUtc(other));
        File.Delete(map);
        File.WriteAllText(run.Bids("../sub-b/anat/notes.txt"), "added later");

        CommandLine.Succeeds(run.Arguments);

        Assert.Equal(content, File.ReadAllBytes(map));
        Assert.Equal(written, File.GetLastWriteTimeUtc(other));
    }

    [Fact]
    public void TheLesionCommandsAgreeWithTheRun()
    {
        using var scratch = new Scratch();
        (string lesion, string inAtlas) = (run.Bids("../lesion.nii.gz"), run.Result("space-atlas_lesion.nii.gz"));
        (int x, int y, int z) = Middle(ImageFile.ReadMask(lesion));
        ImageFile.Write(scratch["none.nii"], new Volume<byte>(MousePhantom.Atlas.Annotation.Grid));

        CommandLine.Succeeds(
            "mouse", "lesion", "grow", run.Result("strip-brain.nii.gz"), "--voxel", $"{x},{y},{z}", "--name", "a", "-o", scratch.Folder);
        CommandLine.Succeeds("mouse", "lesion", "volume", lesion, "--labels", run.Result("atlas-customsplit_dseg.nii.gz"), "-o", scratch.Folder);
        CommandLine.Succeeds("mouse", "lesion", "incidence", inAtlas, scratch["none.nii"], "--atlas", run.Atlas, "-o", scratch.Folder);

        (Volume<byte> grown, Volume<byte> truth) = (ImageFile.ReadMask(scratch["a_lesion-mask.nii.gz"]), ImageFile.ReadMask(lesion));
        Assert.InRange(2.0 * grown.Masked(truth).CountInside() / (grown.CountInside() + truth.CountInside()), 0.93, 1);
        Assert.Equal(
            SimulatedRun.Column(run.Result("lesion-volume.tsv"), "side", "lesion_corrected_mm3")["right"],
            SimulatedRun.Column(scratch["lesion_lesion-volume.tsv"], "side", "lesion_corrected_mm3")["right"],
            0.01);
        Assert.Equal(50, ImageFile.Read(scratch["group_incidence-percent.nii.gz"]).Data.Max());
        Dictionary<string, double> animals = SimulatedRun.Column(scratch["group_incidence.tsv"], "index", "animals");
        Assert.Equal((0, 1), (animals[$"{MousePhantom.Barrel}"], animals[$"{MousePhantom.Barrel + 2000}"]));
        Assert.Contains("atlas's grid", CommandLine.Refuses("mouse", "lesion", "incidence", lesion, "--atlas", run.Atlas, "-o", scratch["b"]));
    }

    [Fact]
    public void AFolderOfSeveralSessionsNamesThem() =>
        Assert.Contains("sub-a, sub-b", CommandLine.Refuses("mouse", "run", run.Bids(".."), "-o", run.Result("other")));

    private static (int, int, int) Middle(Volume<byte> mask) =>
        Box.Around(mask) is var box ? (box.StartX + box.SizeX / 2, box.StartY + box.SizeY / 2, box.StartZ + box.SizeZ / 2) : default;
}
