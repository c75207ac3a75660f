using Gyrus.Formats;
using Gyrus.Formats.Meshes;
using Gyrus.Formats.Tables;
using Gyrus.Imaging;
using Gyrus.Tests.Support;

namespace Gyrus.Tests.Laminar;

public sealed class LaminarCommandTests : IDisposable
{
    private static readonly Shell Ball = new(Phantom.Cube(28, 0.5));
    private readonly Scratch scratch = new();

    public LaminarCommandTests()
    {
        // Labels that were saved as floats are not always whole.
        ImageFile.Write(scratch["rim.nii"], new Volume<float>(Ball.Grid, [.. Ball.Rim.Data.Select(label => label - 1e-5f)]));
        ImageFile.Write(scratch["radius.nii"], Ball.Of(point => point.Length));
        ImageFile.Write(scratch["series.nii"], new Series<float>([Ball.Of(_ => 1), Ball.Of(_ => 2)]) { FrameSeconds = 1.5 });
    }

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void LabelsAndAProbabilityGoThroughLevelSetsToLayers()
    {
        ImageFile.Write(scratch["percent.nii"], Ball.Of(point => 100 / (1 + Math.Exp(3 * (point.Length - Ball.Pial)))));
        CommandLine.Succeeds("laminar", "levelset", scratch["rim.nii"], "--labels", 2, "-o", scratch["inner.nii"]);
        CommandLine.Succeeds("laminar", "levelset", scratch["percent.nii"], "-o", scratch["outer.nii"]);
        CommandLine.Succeeds(
            "laminar", "layer", "--inner", scratch["inner.nii"], "--outer", scratch["outer.nii"], "--layers", 12, "--boundaries", "--thickness",
            "-o", scratch.Folder);
        Assert.InRange(Ball.Errors(ImageFile.Read(scratch["inner_layering-depth.nii.gz"]), Ball.Depth).Average(), 0, 0.02);
        Assert.InRange(Ball.Errors(ImageFile.Read(scratch["inner_layering-thickness.nii.gz"]), _ => 2.5).Average(), 0, 0.1);
        Assert.Equal(12, ImageFile.ReadLabels(scratch["inner_layering-layers.nii.gz"]).Data.Max());
        Assert.Equal(13, ImageFile.ReadSeries(scratch["inner_layering-boundaries.nii.gz"]).Frames.Count);
    }

    [Fact]
    public void ProfilesComeAsTablePlotFramesAndVertexValues()
    {
        Run("mesh", "--depths", 2, "-o", scratch.Folder);
        string white = scratch["rim_mesh-p0.surf.gii"];
        Assert.Equal(MeshFile.Read(white).Triangles, MeshFile.Read(scratch["rim_mesh-p1.surf.gii"]).Triangles);
        Run("profile", scratch["radius.nii"], scratch["series.nii"], "--depths", 2, "--frames", "--surface", white,
            "--name", "x", "-o", scratch.Folder);
        var table = TextTable.Read(scratch["x_lps-profile.tsv"]);
        Assert.Equal([3, 5.5, 1, 1, 2, 2], table.Rows.Select(row => row.Number(table.Require("mean"))), (a, b) => Math.Abs(a - b) < 0.1);
        Assert.True(File.Exists(scratch["x_lps-profile.png"]));
        Assert.InRange(Ball.Errors(ImageFile.ReadSeries(scratch["x_radius_lps-data.nii.gz"]).Frames[1], _ => 5.5).Average(), 0, 0.1);
        Assert.Equal(1.5, ImageFile.ReadSeries(scratch["x_series_lps-data-p1.nii.gz"]).FrameSeconds);
        Assert.Equal(5.5, VertexDataFile.Read(scratch["x_radius_lps-data.func.gii"])[1].Values.Average(), 0.1);
        Assert.Equal(2, VertexDataFile.Read(scratch["x_series_lps-data-p0.func.gii"])[1].Values.Average(), 1e-5);
    }

    [Fact]
    public void SmoothingColumnsDistanceAndFlatteningWriteTheirFiles()
    {
        Run("smooth", scratch["series.nii"], "--fwhm", 2, "-o", scratch["smooth.nii"]);
        Assert.Equal([1, 2], ImageFile.ReadSeries(scratch["smooth.nii"]).Frames.Select(frame => frame.Data.Max()));
        Run("columns", "--count", 9, "-o", scratch.Folder);
        Assert.Equal(9, ImageFile.ReadLabels(scratch["rim_columns.nii.gz"]).Data.Max());
        Run("distance", "--at", "-4,0,0", "-o", scratch["distance.nii"]);
        Assert.Equal(Math.PI * Ball.RadiusAt(0.5), ImageFile.Read(scratch["distance.nii"]).Data.Max(), 0.5);
        Run("flatten", "--at", "0,-4,0", "--radius", 3, "--image", scratch["radius.nii"], "-o", scratch.Folder);
        Assert.Equal(3, ImageFile.ReadSeries(scratch["rim_flat-uvd.nii.gz"]).Frames.Count);
        Assert.Equal(5.5, ImageFile.Read(scratch["rim_radius_flat.nii.gz"]).Slice(10).ToArray().Where(float.IsFinite).Average(), 0.1);
    }

    [Fact]
    public void BadInputIsRefusedByName()
    {
        Assert.Contains(
            "radius.nii: labels are whole numbers", CommandLine.Refuses("laminar", "layer", "--rim", scratch["radius.nii"], "-o", scratch.Folder));
        Assert.Contains("--outer", CommandLine.Refuses("laminar", "layer", "--inner", scratch["rim.nii"], "-o", scratch.Folder));
        Assert.Contains(
            "from the cortex", CommandLine.Refuses("laminar", "distance", "--rim", scratch["rim.nii"], "--at", "90,0,0", "-o", scratch["d.nii"]));
        ImageFile.Write(scratch["far.nii"], Phantom.Of(Phantom.Cube(2), _ => 1f));
        Assert.Contains("far.nii", CommandLine.Refuses("laminar", "profile", scratch["far.nii"], "--rim", scratch["rim.nii"], "-o", scratch.Folder));
    }

    [SharedDataFact]
    public void BoldRisesTowardsThePialSurfaceInARimDrawnOnOneSlice()
    {
        string bold = SharedData.At("human/laynii/lo_BOLD_act.nii.gz"), rim = SharedData.At("human/laynii/lo_rim_LL.nii.gz");
        CommandLine.Succeeds("laminar", "profile", bold, "--rim", rim, "--name", "x", "-o", scratch.Folder);
        var table = TextTable.Read(scratch["x_lps-profile.tsv"]);
        Assert.True(table.Rows[^2].Number(table.Require("mean")) > 2 * table.Rows[1].Number(table.Require("mean")));
    }

    private void Run(params object[] arguments) => CommandLine.Succeeds(["laminar", .. arguments, "--rim", scratch["rim.nii"]]);
}
