using System.Numerics;
using Gyrus.Formats;
using Gyrus.Formats.Tracts;
using Gyrus.Imaging;
using Gyrus.Numerics;
using Gyrus.Tests.Diffusion;
using Gyrus.Tests.Support;

namespace Gyrus.Tests.Btk;

public sealed class TractographyProgramTests : IDisposable
{
    private const string Line = "btkTractography -d data.nii.gz -g data.bvec -m mask.nii.gz -l seeds.nii.gz";
    private const string Named = $"{Line} --map p.nii --fibers f.vtk";
    private static readonly Grid Grid = Phantom.Cube(26, 1.5);
    private static readonly DiffusionScan Arch = DiffusionPhantom.Scan(Grid, DiffusionPhantom.Table(20), DiffusionPhantom.Arch, noise: 10);
    private static readonly Vector3D Start = new Vector3D(1, 0, -0.4).Normalised() * 12;
    private readonly Scratch scratch = new();

    public TractographyProgramTests()
    {
        ImageFile.Write(scratch["data.nii.gz"], Arch.Series);
        GradientFile.WriteDirections(scratch["data.bvec"], Arch.Gradients, Grid);
        ImageFile.Write(scratch["mask.nii.gz"], Phantom.Mask(Grid, point => DiffusionPhantom.Arch(point) is not null));
        ImageFile.Write(scratch["seeds.nii.gz"], Phantom.Of(Grid, point => (point - Start).Length < 1.6 ? 3 : 0));
    }

    public void Dispose() => scratch.Dispose();

    [InstalledFact("/bin")]
    public void ALauncherRunsTheManualsLineInTheCurrentFolder()
    {
        CommandLine.Succeeds("btk", "link", scratch["bin"]);
        (int status, string text) = scratch.Shell(Line);

        Assert.True(status == 0, text);
        AssertFollowTheArch(Fibres("fibers.vtk"));
        Volume<float> map = ImageFile.Read(scratch["map.nii.gz"]);
        Assert.True(map.Grid.Matches(Grid));
        Assert.InRange(map.Data.Max(), 0.1, 1);
        Assert.Equal(2, scratch.Shell($"GYRUS_BTK_GRADIENT_AXES=lps {Line}").Status);
    }

    [Fact]
    public void TheTableIsTakenUnderItsFirstName()
    {
        File.Move(scratch["data.bvec"], scratch["table.bvec"]);
        scratch.Run($"{Named.Replace("-g data.bvec", "-v table.bvec")} --number_of_particles 200");
        AssertFollowTheArch(Fibres("f.vtk"));
    }

    [Fact]
    public void TheManualsOptionsSteerTheFilter()
    {
        const string Options = "--model_order 2 --model_regularization 0.01 --step_size 0.8 --curve_constraint 40 --number_of_particles 100 "
            + "--resampling_threshold 0.5 --lps";
        scratch.Run($"{Named} --seed_spacing 0.75 --angular_threshold 1 {Options}");
        Vector3[][] dense = Fibres("f.vtk");
        scratch.Run($"{Named} --seed_spacing 1.5 {Options}");

        AssertFollowTheArch(dense);
        Assert.Contains("SPACE=LPS", File.ReadLines(scratch["f.vtk"]).ElementAt(1));
        Assert.InRange(dense.Average(line => Tractogram.Length(line) / (line.Length - 1)), 0.7, 0.81);
        Assert.InRange(Fibres("f.vtk").Length, 1, dense.Length / 4);
        Assert.Contains("angle 1.15 degrees", scratch.Refuses($"{Named} --seed_spacing 1.5 --angular_threshold 0.02 {Options}"));
    }

    [Theory]
    [InlineData("--help")]
    [InlineData("-h")]
    public void HelpListsTheOptions(string flag)
    {
        Assert.Contains("--curve_constraint", CommandLine.Succeeds("btk", "btkTractography", flag));
        Assert.Contains("--box", CommandLine.Succeeds("btk", "btkImageReconstruction", flag));
        Assert.Contains("--bval", CommandLine.Succeeds("btk", "btkNiftiToNrrd", flag));
    }

    [Fact]
    public void ATableWithBtksAxesIsRecognisedOrDeclared()
    {
        const string Convert = "btkNiftiToNrrd -i data.nii.gz -b b.bval -g data.bvec -o data.nrrd";
        GradientFile.WriteBValues(scratch["b.bval"], Arch.Gradients);
        Assert.Empty(scratch.Run(Convert));
        Images.AssertNear(Arch.Gradients, Converted());

        // On this grid the voxel axes are the world's.
        File.WriteAllLines(
            scratch["data.bvec"], Arch.Gradients.Directions.Select(axis => FormattableString.Invariant($"{axis.X} {axis.Y} {axis.Z}")));
        Assert.Contains("BTK's axes", scratch.Run(Convert));
        Images.AssertNear(Arch.Gradients, Converted());
        Assert.Empty(scratch.Run($"{Convert} --gradient_axes btk"));
        Images.AssertNear(Arch.Gradients, Converted());

        scratch.Run("btkNrrdToNifti -i data.nrrd -o back.nii -d --gradient_axes btk");
        Images.AssertNear(Arch.Gradients.Rotated(Affine.Scaling(new(-1, 1, 1))), DiffusionFile.Read(scratch["back.nii"]).Gradients);
        ImageFile.Write(scratch["data.nii.gz"], DiffusionPhantom.Scan(Grid, Arch.Gradients, _ => [], noise: 10).Series);
        Assert.Contains("do not tell", scratch.Run(Convert));

        GradientTable Converted() => DiffusionFile.Read(scratch["data.nrrd"]).Gradients;
    }

    private static void AssertFollowTheArch(Vector3[][] fibres)
    {
        Assert.InRange(fibres.Average(line => Tractogram.Length(line)), 30, 55);
        Assert.InRange(fibres.SelectMany(line => line).Average(point => Math.Abs(point.Length() - 12)), 0, 2);
    }

    private Vector3[][] Fibres(string name) => [.. TractogramFile.Read(scratch[name]).Streamlines];
}
