using CsCheck;
using Gyrus.Imaging;
using Gyrus.Numerics;
using Gyrus.Rodent.Lesions;
using Gyrus.Tests.Support;

namespace Gyrus.Tests.Session;

public class LesionTests
{
    private static readonly Grid Slices = Phantom.Centred(70, 20, 60, new Vector3D(0.1, 0.3, 0.1));

    [Theory]
    [InlineData(150)]
    [InlineData(55)]
    public void ARegionGrowsOverItsLesionButNotThroughAThinBridgeOrIntoFluid(float level)
    {
        var random = new Random(1);
        bool InLesion(Vector3D point) => point.Length < 1.4;
        bool Beyond(Vector3D point) => point.X > 2.4 || (point.X > 0 && Math.Abs(point.Z) < 0.1 && Math.Abs(point.Y) < 0.3);
        bool InFluid(Vector3D point) => (point - new Vector3D(-1.9, 0, 0)).Length < 0.6;
        Volume<float> image = Phantom.Of(
            Slices, point => (InLesion(point) || Beyond(point) ? level : InFluid(point) ? 260 : 100) + 30 * (random.NextSingle() - 0.5f));
        Volume<byte> truth = Phantom.Mask(Slices, InLesion);

        GrowthResult result = LesionGrowth.Grow(image, [new Vector3D(0.5, 0.2, 0)], new GrowthOptions { Mask = Phantom.Mask(Slices, _ => true) });

        Assert.InRange(2.0 * result.Mask.Masked(truth).CountInside() / (result.Mask.CountInside() + truth.CountInside()), 0.95, 1);
        Assert.Empty(result.Warnings);
    }

    [Fact]
    public void ASeedBeyondTheImageIsRefused() => Assert.Contains(
        "outside the image", Assert.Throws<InputException>(() => LesionGrowth.Grow(Phantom.Of(Slices, _ => 1f), [new Vector3D(40, 0, 0)])).Message);

    /// <summary>A brain of 1,000 unit voxels in a row, whose lesion swells and squeezes all the rest alike.</summary>
    [Fact]
    public void TheCorrectionUndoesSwellingInAClosedSkull() => Gen.Select(Gen.Int[20, 200], Gen.Double[1, 1.8]).ForAll((size, swelling) =>
    {
        var row = new Grid(1000, 1, 1, Affine.Identity);
        double swollen = size * swelling, other = 500 * (1000 - swollen) / (1000 - size);

        var lesion = LesionVolume.Measure(
            Phantom.Mask(row, point => point.X + 0.5 < swollen),
            Phantom.Mask(row, point => point.X + 0.5 < 1000 - other),
            Phantom.Mask(row, point => point.X + 0.5 >= 1000 - other));

        Assert.True(lesion.IsLeft);
        Assert.Equal(size, lesion.Corrected, 2.0);
    });

    [Fact]
    public void ALesionAcrossTheMidlineIsFlagged() => Assert.Contains(
        "both hemispheres",
        Assert.Single(LesionVolume.Measure(
            Phantom.Mask(Slices, point => point.Length < 1),
            Phantom.Mask(Slices, point => point.X < 0),
            Phantom.Mask(Slices, point => point.X > 0)).Warnings));
}
