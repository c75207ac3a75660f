using System.IO.Compression;
using Gyrus.Diffusion.Models;
using Gyrus.Formats;
using Gyrus.Formats.Landmarks;
using Gyrus.Formats.Tracts;
using Gyrus.Formats.Transforms;
using Gyrus.Imaging;
using Gyrus.Numerics;
using Gyrus.Tests.Robustness;
using Gyrus.Tests.Support;
using static Gyrus.Tests.Diffusion.DiffusionPhantom;
using static Gyrus.Tests.Support.CommandLine;

namespace Gyrus.Tests.Diffusion;

public sealed class DiffusionCommandTests : IDisposable
{
    private static readonly DiffusionScan ArchScan = Scan(Phantom.Cube(20, 2), Table(16), Arch, noise: 5);
    private readonly Scratch scratch = new();

    public DiffusionCommandTests() => DiffusionFile.Write(Input, ArchScan);

    private string Input => scratch["x.nii"];

    public void Dispose() => scratch.Dispose();

    [Theory]
    [InlineData("tensor", "fa:1 md:1 ad:1 rd:1 v1:3 colour-fa:3 tensor:6")]
    [InlineData("qball", "qball-odf:15 qball-gfa:1 qball-peaks:9")]
    [InlineData("csd", "csd-fod:15 csd-peaks:9")]
    public void ModelsWriteTheirMaps(string command, string outputs)
    {
        Succeeds("dwi", command, Input, "-o", scratch.Folder);
        Assert.All(outputs.Split(' ').Select(output => output.Split(':')), output =>
            Assert.Equal(output[1], $"{ImageFile.ReadSeries(scratch[$"x_{output[0]}.nii.gz"]).Frames.Count}"));
    }

    [Fact]
    public void TracksFromOneLabelAndCountsTheConnectome()
    {
        ImageFile.Write(scratch["labels.nii"], Phantom.Of(ArchScan.Series.Grid, p => p.X > 8 ? 3 : p.X > 2 ? 0 : p.Y > 0 ? 1 : 2));
        File.WriteAllText(scratch["labels.tsv"], "index\tname\n1\t=front\n2\tback, left\n3\ttop\n");
        object[] seeding = ["--seeds", scratch["labels.nii"], "--seed-label", 3, "--count", 10];
        Succeeds(["dwi", "track", Input, .. seeding, "--particles", 50, "--lps", "-o", scratch["t.vtk"]]);
        Assert.Equal(10, TractogramFile.Read(scratch["t.vtk"]).Streamlines.Count());
        Assert.InRange(ImageFile.Read(scratch["t_vtk-probability.nii.gz"]).Data.Max(), 0.1, 1);

        Succeeds("dwi", "connectome", scratch["t.vtk"], "--labels", scratch["labels.nii"], "-o", scratch.Folder);
        string[] table = File.ReadAllLines(scratch["t_connectome-end-count.csv"]);
        Assert.Equal("region,'=front,\"back, left\",top", table[0]);
        Assert.Matches("^'=front,0,(8|9|10),[012]$", table[1]);
        using var variable =
            new BinaryReader(new ZLibStream(new MemoryStream(File.ReadAllBytes(scratch["t_connectome.mat"])[136..]), CompressionMode.Decompress));
        Assert.Equal("connectivity"u8, variable.ReadBytes(72).AsSpan(48, 12));
        Assert.StartsWith($"'=front,{variable.ReadDouble()},{variable.ReadDouble()},", table[1]);
    }

    [Fact]
    [Trait(Trouble.Trait, Trouble.WrongGradients)]
    public void AFlippedTableIsMendedByCheckAndWarnedOfByTrack()
    {
        DiffusionFile.Write(Input, new DiffusionScan(ArchScan.Series, ArchScan.Gradients.Rotated(Affine.Scaling(new(1, 1, -1)))));
        Assert.Contains("z is flipped", Succeeds("dwi", "check", Input, "-o", scratch.Folder));
        object[] track = ["dwi", "track", Input, "--algorithm", "euler", "--count", 5, "--overwrite", "-o", scratch["t.tck"]];
        Assert.Contains("z is flipped", Run(track).Error);
        Assert.DoesNotContain("warning", Run([.. track, "--bvec", scratch["x_checked.bvec"]]).Error);
    }

    [Fact]
    public void SavedTransformsGiveTheSameReconstruction()
    {
        DiffusionFile.Write(
            Input, MovingHead.Acquire(Phantom.Cube(16, 3.5), Table(7), (volume, _) => Affine.Translation(new Vector3D(volume == 2 ? 3 : 0, 0, 0))));
        Succeeds("dwi", "correct", Input, "--rounds", 3, "--outlier-threshold", 0, "-o", scratch.Folder);
        Succeeds("dwi", "correct", Input, "--transforms", scratch["x_transforms"], "--outlier-threshold", 0, "--name", "y", "-o", scratch.Folder);
        Assert.Equal(-3, ItkTransformFile.ReadAffines(scratch["x_transforms/volume-002.tfm"])[8].Offset.X, 0.5);
        float[] Volume(string name) => DiffusionFile.Read(scratch[$"{name}_corrected.nii.gz"]).Series.Frames[2].Data;
        Assert.InRange(Volume("x").Zip(Volume("y"), (a, b) => Math.Abs(a - b)).Average(), 0, 1);
        Assert.Contains("Colour FA", File.ReadAllText(scratch["x_correct-report.html"]));
    }

    [Theory]
    [InlineData("dwi correct --method in-plane")]
    [InlineData("slice-motion")]
    public void InPlaneCommandsListEverySlice(string command)
    {
        Succeeds([.. command.Split(' '), Input, "-o", scratch.Folder]);
        Assert.Equal(1 + 17 * 20, File.ReadLines(scratch["x_motion.tsv"]).Count());
    }

    [Fact]
    public void RegisterWritesAScanWithItsTable()
    {
        DiffusionFile.Write(Input, MovingHead.Still(Table(6)));
        ImageFile.Write(scratch["t2.nii"], Phantom.Of(Phantom.Cube(32, 2), p => MovingHead.Signal(p - new Vector3D(4, 0, 0), default, 0)));
        Succeeds("dwi", "register", Input, "--anatomy", scratch["t2.nii"], "--search", "none", "-o", scratch.Folder);
        Volume<float> moved = DiffusionFile.Read(scratch["x_registered.nii.gz"]).Series.Frames[0];
        Assert.InRange(moved.Data.Zip(ImageFile.Read(scratch["t2.nii"]).Data, (a, b) => Math.Abs(a - b)).Average(), 0, 10);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void ReorientingTurnsTheFibresWithTheScan(bool byLandmarks)
    {
        var turn = new Vector3D(0.3, -0.2, 0.4);
        Affine pose = Affine.Rotation(turn);
        DiffusionFile.Write(Input, Scan(Phantom.Centred(8, 8, 6, new(2, 2, 3), byLandmarks ? default : turn), Table(6), _ => [pose.Y]));
        LandmarkFile.Write(scratch["points.fcsv"], [new("l", pose.X * -5), new("r", pose.X * 5), new("p", pose.Y * -5), new("a", pose.Y * 5)]);
        Succeeds(["dwi", "reorient", Input, "-o", scratch.Folder, .. byLandmarks ? ["-l", scratch["points.fcsv"]] : Array.Empty<object>()]);
        TensorResult fit = TensorModel.Fit(DiffusionFile.Read(scratch["x_standard.nii.gz"]));
        Assert.InRange(DegreesBetween(new(0, 1, 0), fit.DirectionAt(new VoxelLocator(fit.Fa.Grid).IndexAt(default))), 0, 0.1);
        Assert.InRange(DegreesBetween(new(1, 0, 0), fit.Fa.Grid.VoxelToWorld.X), 0, 0.01);
    }

    [Fact]
    public void BadTablesAreRefusedWithTheFileAndTheCause()
    {
        Assert.Matches("x.nii: order 8 needs 45.*has 16", Refuses("dwi", "qball", Input, "--order", 8, "-o", scratch.Folder));
        Assert.Contains("only .vtk", Refuses("dwi", "track", Input, "--lps", "-o", scratch["t.tck"]));
        GradientFile.Write(scratch["x.bval"], scratch["x.bvec"], Table(17).Subset(Enumerable.Range(1, 17)), ArchScan.Series.Grid);
        Assert.Matches("x.nii: .*no b=0", Refuses("dwi", "tensor", Input, "-o", scratch.Folder));
        GradientFile.Write(scratch["x.bval"], scratch["x.bvec"], Table(12), ArchScan.Series.Grid);
        Assert.Matches("17 volumes.*13 entries", Refuses("dwi", "correct", Input, "-o", scratch.Folder));
    }
}
