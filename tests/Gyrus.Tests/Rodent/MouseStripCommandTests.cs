using Gyrus.Formats;
using Gyrus.Formats.Tables;
using Gyrus.Imaging;
using Gyrus.Registration;
using Gyrus.Rodent.Simulation;
using Gyrus.Tests.Robustness;
using Gyrus.Tests.Support;

namespace Gyrus.Tests.Rodent;

public sealed class MouseStripCommandTests : IDisposable
{
    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void AnExportedAtlasServesAsOnesOwnAndTheMaskKeepsAWrongHeader()
    {
        Grid wrong = MousePhantom.ScanGrid.Corrected("RIA", 10);
        ImageFile.Write(scratch["head.nii"], new Volume<float>(wrong, MousePhantom.Head().Data));
        CommandLine.Succeeds("mouse", "atlas", "--atlas", MousePhantom.WriteAtlas(scratch.Folder), "--structures", "MOp,HIP", "-o", scratch.Folder);

        string said = CommandLine.Succeeds(
            "mouse", "strip", scratch["head.nii"], "--atlas", scratch["mouse_atlas-custom_dseg.nii.gz"],
            "--template", scratch["mouse_template.nii.gz"], "-o", scratch.Folder);

        Volume<byte> mask = ImageFile.ReadMask(scratch["head_strip-mask.nii.gz"]);
        Assert.Contains("axes RAS", said);
        Assert.True(mask.Grid.Matches(wrong));
        Assert.InRange(MouseBrainTests.Dice(mask, new Volume<byte>(mask.Grid, MousePhantom.Labels().Above(0).Data)), 0.94, 1);
        Assert.Equal([985, 1080, 2985, 3080], LabelFile.Read(scratch["mouse_atlas-selectedsplit_dseg.tsv"]).Select(label => label.Id));
    }

    [Fact]
    public void StoredWarpsWorkOnFilesWithTheWrongHeader()
    {
        Grid wrong = MousePhantom.ScanGrid.Corrected("RIA", 10);
        ImageFile.Write(scratch["head.nii"], new Volume<float>(wrong, MousePhantom.Head().Data));
        Volume<int> atlas = MousePhantom.Atlas.Annotation, truth = new(wrong, MousePhantom.Labels().Data);

        CommandLine.Succeeds("mouse", "run", "--t2w", scratch["head.nii"], "--atlas", MousePhantom.WriteAtlas(scratch.Folder),
            "-o", scratch.Folder, "--name", "x");

        double Carried(Volume<int> from, string file, Volume<int> to) => MouseBrainTests.Dice(
            Resampler.ResampleLabels(from, TransformFile.Read(scratch[file]), to.Grid).AnyOf(MousePhantom.Striatum),
            to.AnyOf(MousePhantom.Striatum));
        Assert.InRange(Carried(atlas, "x_atlas-affine.tfm", truth), 0.85, 1);
        Assert.InRange(Carried(atlas, "x_atlas-warp.nii.gz", truth), 0.85, 1);
        Assert.InRange(Carried(truth, "x_atlas-inverse-warp.nii.gz", atlas), 0.85, 1);
    }

    [Fact]
    [Trait(Trouble.Trait, Trouble.BadFit)]
    public void AMisfitIsRefusedWithAPicture()
    {
        ImageFile.Write(scratch["ball.nii"], Phantom.Of(Phantom.Cube(30, 0.5), point => point.Length < 2 ? 1f : 0));

        string error = CommandLine.Refuses(
            "mouse", "strip", scratch["ball.nii"], "--atlas", MousePhantom.WriteAtlas(scratch.Folder), "-o", scratch.Folder);

        Assert.Contains("ball.nii: the atlas fits nowhere", error);
        Assert.True(File.Exists(scratch["ball_atlas-misfit.png"]));
    }
}
