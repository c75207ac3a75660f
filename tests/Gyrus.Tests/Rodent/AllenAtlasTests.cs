using Gyrus.Atlases;
using Gyrus.Formats;
using Gyrus.Formats.Tables;
using Gyrus.Imaging;
using Gyrus.Registration;
using Gyrus.Rodent;
using Gyrus.Tests.Robustness;
using Gyrus.Tests.Support;

namespace Gyrus.Tests.Rodent;

public sealed class AllenAtlasTests
{
    private static readonly Lazy<MouseAtlas> Allen = new(() =>
    {
        using var scratch = new Scratch();
        var cache = new AtlasCache(scratch.Folder);
        cache.Install(AtlasPackage.Named("mouse"), SharedData.At("mouse/ccf"));
        return MouseAtlas.Installed(cache);
    });

    [SharedDataFact]
    public void TheAtlasIsInRasWithAidaMrisParentalRegions()
    {
        MouseAtlas atlas = Allen.Value;
        Extent Of(string acronym) => Extent.Of(atlas.Select([acronym]).Draw(atlas.Annotation.Grid.WithSpacing(0.2), Transform.Identity).Above(0));

        Assert.InRange(Of("MOB").Centre.Y, 5, 6.5);
        Assert.InRange(Of("HY").Centre.Z, -3, -1);
        Assert.Equal(
            LabelFile.Read(SharedData.At("mouse/aidamri_atlas/parental.txt")).Select(label => label.Id).Order(),
            atlas.Parental.Labels.Select(label => label.Id).Order());
        Assert.Equal("R SSp-un", atlas.Parental.Split().Acronyms[3098]);
    }

    [SharedDataFact]
    public void AStrippedT2wGetsItsPublishedStructures()
    {
        Volume<int> truth = ImageFile.ReadLabels(SharedData.At("mouse/fvb3/labels.nii.gz"));

        MouseLabelResult result = MouseBrain.Label(ImageFile.Read(SharedData.At("mouse/fvb3/t2w.nii.gz")), Allen.Value);

        double Dice(int label, params string[] parts) =>
            MouseBrainTests.Dice(result.Labels(Allen.Value.Select(parts)).Above(0), truth.AnyOf(label, label + 20));
        Assert.Empty(result.Warnings);
        Assert.InRange(Dice(1, "HIP", "SUB", "ProS"), 0.84, 1);
        Assert.InRange(Dice(3, "CP", "ACB"), 0.82, 1);
        Assert.InRange(Dice(8, "CB", "arb"), 0.92, 1);
    }

    [SharedDataFact]
    [Trait(Trouble.Trait, Trouble.RodentHeader)]
    public void AT1wHeadWithWrongAxesGetsItsPublishedMask()
    {
        MouseStripResult result = MouseBrain.Strip(ImageFile.Read(SharedData.At("mouse/sherm1/t1w.nii")), Allen.Value);

        var truth = new Volume<byte>(result.Mask.Grid, ImageFile.ReadMask(SharedData.At("mouse/sherm1/mask.nii")).Data);
        Assert.Equal("RIA", result.Header.ActualAxes);
        Assert.InRange(MouseBrainTests.Dice(result.Mask, truth), 0.95, 1);
    }
}
