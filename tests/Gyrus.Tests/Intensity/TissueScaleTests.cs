using Gyrus.Imaging;
using Gyrus.Intensity;
using Gyrus.LevelSets;
using Gyrus.Numerics;
using Gyrus.Tests.Robustness;
using Gyrus.Tests.Support;

namespace Gyrus.Tests.Intensity;

public class TissueScaleTests
{
    private static readonly Grid Grid = Phantom.Cube(48);
    private static readonly Volume<float> Truth = Phantom.Of(Grid, Shells);
    private static readonly Volume<byte> Everywhere = new Volume<byte>(Grid).Not();

    [Theory]
    [InlineData(30, 80, 110)] // T1-weighted
    [InlineData(4000, 1900, 1150)] // a T1 map
    [InlineData(-0.45, -0.1, 0.3)] // a uniform image
    [Trait(Trouble.Trait, Trouble.NewContrast)]
    public void AnyContrastLandsOnTheSameScale(float fluid, float grey, float white) =>
        Assert.InRange(MeanError(new TissueScale([Image(fluid, grey, white)], RoughGuess()).Apply()), 0, 0.02);

    [Fact]
    public void TwoContrastsThatEachConfuseTwoTissuesSeparateAllThree()
    {
        Volume<float> anisotropy = Image(0.1f, 0.1f, 0.5f), diffusivity = Image(3, 0.8f, 0.8f);
        Assert.InRange(MeanError(new TissueScale([anisotropy, diffusivity], RoughGuess()).Apply()), 0, 0.02);
    }

    [Fact]
    public void ASlowChangeOfContrastIsEvenedOut()
    {
        Volume<float> tilted = Phantom.Of(Grid, p => Shells(p) * (float)(1 + p.X / 100));
        Assert.InRange(MeanError(LocalTissueLevels.Flatten(tilted, Everywhere)), 0, 0.5 * MeanError(tilted));
    }

    [Fact]
    public void DeblurringRestoresAThinGyrusAndLeavesASharpImage()
    {
        Volume<float> blurred = Gaussian.Smooth(Phantom.Of(Grid, p => p.X + 0.3 * p.Y < -8 || Math.Abs(p.X - 10.5) < 0.6 ? 2f : 1f), 1.1);
        Assert.InRange(blurred[34, 24, 24], 1.3, 1.4);
        Assert.InRange(Deblurring.Apply(blurred, ScanQuality.Measure(blurred, Everywhere).EdgeWidth)[34, 24, 24], 1.44, 2);
        Assert.Same(Truth, Deblurring.Apply(Truth, ScanQuality.Measure(Truth, Everywhere).EdgeWidth));
    }

    private static float Shells(Vector3D p) => (float)(Math.Clamp(12.5 - p.Length, 0, 1) + Math.Clamp(19.5 - p.Length, 0, 1));

    private static Volume<float> Image(float fluid, float grey, float white) =>
        new(Grid, Array.ConvertAll(Truth.Data, s => s < 1 ? float.Lerp(fluid, grey, s) : float.Lerp(grey, white, s - 1)));

    private static Volume<byte> RoughGuess() => Phantom.Of(Grid, p => TissueScale.Classify(Shells(p + new Vector3D(3, 2, 0))));

    private static double MeanError(Volume<float> scale) => scale.Data.Zip(Truth.Data, (found, truth) => Math.Abs(found - truth)).Average();
}
