using Gyrus.Formats;
using Gyrus.Formats.Tables;
using Gyrus.Imaging;
using Gyrus.Numerics;
using Gyrus.Tests.Formats;
using Gyrus.Tests.Support;

namespace Gyrus.Tests.Files;

public sealed class ImageCommandTests : IDisposable
{
    private static readonly GradientTable Gradients = GradientFileTests.Table;
    private readonly Scratch scratch = new();
    private readonly Series<float> series = new(Images.Counting(Images.Oblique, 4).Frames) { FrameSeconds = 2 };

    public ImageCommandTests() => DiffusionFile.Write(Input, new DiffusionScan(series, Gradients));

    private string Input => scratch["dwi.nii"];

    private string Output => scratch["out.nii.gz"];

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void InfoDescribesTheImageAndItsShells() =>
        Assert.Matches(@"NIfTI-1[\s\S]*4, 2 s apart[\s\S]*RAS[\s\S]*1 near 0, 2 near 1000, 1 near 2500", CommandLine.Succeeds("info", Input));

    [Fact]
    public void ConvertCarriesGradientsThroughNrrdAndBack()
    {
        CommandLine.Succeeds("convert", Input, scratch["a.nhdr"], "--encoding", "raw");
        CommandLine.Succeeds("convert", scratch["a.nhdr"], Output, "--gradient-columns");
        Images.AssertNear(Gradients, DiffusionFile.Read(Output).Gradients);
        Assert.Equal(4, File.ReadAllLines(scratch["out.bval"]).Length);
        CommandLine.Succeeds("convert", Input, scratch["dwi.nii.gz"]);
        Assert.Contains("--encoding", CommandLine.Refuses("convert", Input, scratch["b.nii"], "--encoding", "raw"));
    }

    [Fact]
    public void GradientsThatDoNotFitAreLeftBehindUnlessNamed()
    {
        File.WriteAllText(scratch["dwi.bval"], "0 1000");
        Assert.Contains("left behind", CommandLine.Run("convert", Input, Output).Error);
        Assert.False(File.Exists(scratch["out.bvec"]));
        Assert.Contains("2 b-values but 4", CommandLine.Refuses("convert", Input, scratch["b.nrrd"], "--bval", scratch["dwi.bval"]));
    }

    [Theory]
    [InlineData("out.nii", "out.bvec")]
    [InlineData("out.hdr", "out.img")]
    [InlineData("out.nhdr", "out.raw.gz")]
    public void ACompanionFileIsNotReplacedUnasked(string name, string companion)
    {
        File.WriteAllText(scratch[companion], "precious");
        Assert.Contains(companion, CommandLine.Refuses("convert", Input, scratch[name]));
        Assert.Equal(("precious", false), (File.ReadAllText(scratch[companion]), File.Exists(scratch[name])));
    }

    [Fact]
    public void CropTakesAMaskOnAnotherGrid()
    {
        var mask = new Volume<byte>(Images.Oblique);
        mask[1, 1, 1] = mask[3, 2, 1] = 1;
        ImageFile.Write(scratch["mask.nii"], VolumeEditing.Reorient(mask, "PIL"));
        CommandLine.Succeeds("image", "crop", Input, "--mask", scratch["mask.nii"], "--zero-outside", "-o", Output);
        DiffusionScan cropped = DiffusionFile.Read(Output);
        Assert.Equal([series.Frames[2][1, 1, 1], 0, 0, 0, 0, series.Frames[2][3, 2, 1]], cropped.Series.Frames[2].Data);
        Assert.True(cropped.Series.Grid.Matches(VolumeEditing.CropToMask(series, mask).Grid));
        Assert.True(VolumeEditing.CropToMask(mask, mask, margin: 0.7).Grid.Matches(Images.Oblique));
        ImageFile.Write(scratch["mask.nii"], new Volume<byte>(Images.Oblique));
        Assert.Contains("mask is empty", CommandLine.Refuses("image", "crop", Input, "--mask", scratch["mask.nii"], "-o", scratch["b.nii"]));
    }

    [Theory]
    [InlineData("3,0-1,3", new[] { 3, 0, 1, 3 }, 0)]
    [InlineData("1,end", new[] { 1, 3 }, 4)]
    public void ExtractKeepsTheGivenOrder(string list, int[] volumes, double seconds)
    {
        CommandLine.Succeeds("image", "extract", Input, "--volumes", list, "-o", Output);
        DiffusionScan scan = DiffusionFile.Read(Output);
        Assert.Equal(volumes.SelectMany(volume => series.Frames[volume].Data), scan.Series.Values());
        Assert.Equal(seconds, scan.Series.FrameSeconds);
        Images.AssertNear(Gradients.Subset(volumes), scan.Gradients);
        Assert.Contains("numbered 0 to 3", CommandLine.Refuses("image", "extract", Input, "--volume", 4, "-o", scratch["b.nii"]));
    }

    [Fact]
    public void ReorientMovesNothingInTheWorld()
    {
        CommandLine.Succeeds("image", "reorient", Input, "--axes", "sla", "-o", Output);
        DiffusionScan scan = DiffusionFile.Read(Output);
        Assert.Equal("SLA", AxisCodes.Of(scan.Series.Grid));
        Assert.Equal(series.Values(), VolumeEditing.Reorient(scan.Series, "RAS").Values());
        Images.AssertNear(Gradients, scan.Gradients);
    }

    [Fact]
    public void ReorientMendsAWrongHeader()
    {
        CommandLine.Succeeds("image", "reorient", Input, "--actual-axes", "RIA", "--scale", 0.1, "-o", Output);
        DiffusionScan scan = DiffusionFile.Read(Output);
        Images.AssertNear(new Vector3D(0.07, 0.21, 0.09), scan.Series.Grid.Spacing);
        Assert.Equal(series.Values(), VolumeEditing.Reorient(scan.Series, "RIA").Values());
        Images.AssertNear(new Vector3D(1, 3, -2).Normalised(), scan.Gradients.Directions[1]);
    }

    [Fact]
    public void RelabelSwapsMergesAndNames()
    {
        ImageFile.Write(scratch["seg.nii"], new Volume<int>(new Grid(5, 1, 1, Affine.Identity), [1, 2, 3, 614454277, 9]));
        LabelFile.Write(scratch["seg.tsv"], [new Label(1, "one", 1)]);
        File.WriteAllText(scratch["map.csv"], "old;new;name\r\n1;2\r\n2;1\r\n3;614454278;far away\r\n614454277;614454278\r\n");
        CommandLine.Succeeds("image", "relabel", scratch["seg.nii"], "--table", scratch["map.csv"], "-o", Output);
        Assert.Equal([2, 1, 614454278, 614454278, 9], ImageFile.ReadLabels(Output).Data);
        Assert.Equal(["label 1", "one", "label 9", "far away"], LabelFile.Beside(Output)!.Select(label => label.Name));
        CommandLine.Succeeds("image", "relabel", scratch["seg.nii"], "--table", scratch["map.csv"], "-o", Output, "--drop-unlisted", "--overwrite");
        Assert.Equal(0, ImageFile.ReadLabels(Output).Data[4]);
        Mutations.AreReadOrRefused(scratch["map.csv"], () => ReplacementFile.Read(scratch["map.csv"]));
    }

    [Fact]
    public void ResampleKeepsARampAndRemovesWhatWouldAlias()
    {
        Volume<float> striped = Phantom.Of(Phantom.Cube(21), point => (float)(point.Y + Math.Cos(Math.PI * point.X)));
        striped[0, 0, 0] = float.NaN;
        ImageFile.Write(scratch["a.nii"], striped);
        CommandLine.Succeeds("image", "resample", scratch["a.nii"], "--voxel-size", "3x0.5x1", "-o", Output);
        Volume<float> result = ImageFile.Read(Output);
        Assert.Equal((7, 42, 21), (result.Grid.SizeX, result.Grid.SizeY, result.Grid.SizeZ));
        Assert.Equal(result.Grid.World(result.Grid.Index(3, 10, 10)).Y, result[3, 10, 10], 0.02);
        Assert.Contains("exactly one", CommandLine.Refuses("image", "resample", Input, "-o", scratch["b.nii"]));
        Assert.Contains("does not overlap", CommandLine.Refuses("image", "resample", Input, "--like", scratch["a.nii"], "-o", scratch["b.nii"]));
        Assert.Contains("limit", CommandLine.Refuses("image", "resample", Input, "--voxel-size", 0.00001, "-o", scratch["b.nii"]));
    }

    [Fact]
    public void ResampledLabelsStayExactAndNamed()
    {
        ImageFile.Write(scratch["seg.nii"], Phantom.Of(Phantom.Cube(6), point => point.X > 0 ? 614454277 : 3));
        LabelFile.Write(scratch["seg.tsv"], [new Label(3, "left", 1)]);
        CommandLine.Succeeds("image", "resample", scratch["seg.nii"], "--voxel-size", 0.7, "--interpolation", "label", "-o", Output);
        Assert.Equal([3, 614454277], ImageFile.ReadLabels(Output).Data.Distinct().Order());
        Assert.Equal("left", LabelFile.Beside(Output)![0].Name);
    }

    [Fact]
    public void StatsSummariseEachRegionAndFrame()
    {
        var grid = new Grid(6, 1, 1, Affine.Scaling(new(2, 1, 1)));
        ImageFile.Write(scratch["a.nii"], new Series<float>([new(grid, [1, 2, 9, float.NaN, 5, 7]), new(grid, [4, 4, 4, 4, float.NaN, 0])]));
        ImageFile.Write(scratch["seg.nii"], VolumeEditing.Reorient(new Volume<int>(grid, [7, 7, 7, 7, 614454277, 0]), "SLP"));
        File.WriteAllText(scratch["names.txt"], "7 =cortex\n");
        CommandLine.Succeeds(
            "image", "stats", scratch["a.nii"], "--labels", scratch["seg.nii"], "--names", scratch["names.txt"], "-o", scratch["t.csv"]);
        string[] expected =
        [
            "index,name,frame,voxels,volume_mm3,missing,mean,sd,median,min,max",
            "7,'=cortex,0,4,8,1,4,4.358899,2,1,9",
            "614454277,n/a,0,1,2,0,5,n/a,5,5,5",
            "7,'=cortex,1,4,8,0,4,0,4,4,4",
            "614454277,n/a,1,1,2,1,n/a,n/a,n/a,n/a,n/a",
        ];
        Assert.Equal(expected, File.ReadAllLines(scratch["t.csv"]));
        Assert.Contains("outside the image",
            Assert.Throws<InputException>(() => RegionStatistics.Measure(series.Frames[0], ImageFile.ReadLabels(scratch["seg.nii"]))).Message);
    }
}
