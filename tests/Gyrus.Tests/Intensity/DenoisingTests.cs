using CsCheck;
using Gyrus.Formats;
using Gyrus.Imaging;
using Gyrus.Intensity;
using Gyrus.Numerics;
using Gyrus.Tests.Robustness;
using Gyrus.Tests.Support;

namespace Gyrus.Tests.Intensity;

public class DenoisingTests
{
    [Theory]
    [InlineData(44, 1)]
    [InlineData(11, 4)]
    [InlineData(1, 1)]
    public void HalvesTheErrorInVolumesStacksAndSlices(int slices, double thickness)
    {
        Volume<float> truth = Scans.Brain(Phantom.Centred(88, 88, slices, new Vector3D(0.5, 0.5, thickness))), noisy = truth.WithNoise(6);
        DenoisingResult result = Denoising.Denoise(noisy);
        Assert.Equal(6, result.Sigma, 0.6);
        Assert.InRange(result.Image.Error(truth, truth.Above(0f)), 0, 3);
    }

    [Fact]
    public void RemovesTheRicianBiasOfDarkTissue()
    {
        Volume<float> noisy = Phantom.Of(Phantom.Cube(24), _ => 15f).WithNoise(10);
        Assert.True(noisy.Data.Average() > 18);
        Assert.Equal(15, Denoising.Denoise(noisy, new DenoisingOptions { Sigma = 10 }).Image.Data.Average(), 0.5);
    }

    [Fact]
    [Trait(Trouble.Trait, Trouble.OddVoxelValues)]
    public void PaddingAndMissingVoxelsNeitherChangeNorLeak()
    {
        Volume<float> image = Phantom.Of(Phantom.Cube(20), _ => 100f).WithNoise(3).Map((value, point) => point.X < 0 ? 90 : value);
        image[15, 10, 10] = float.NaN;
        Volume<float> result = Denoising.Denoise(image, new DenoisingOptions { Padding = 90, Strength = 5 }).Image;
        Assert.Equal(image.AnyOf(90f).Data, result.AnyOf(90f).Data);
        Assert.Single(result.Data, float.IsNaN);
        Assert.Equal(100, result.Under(Phantom.Mask(image.Grid, point => point.X is > 0 and < 1)).Average(), 0.5);
    }

    [Fact]
    public void NegativeValuesKeepTheirSign()
    {
        DenoisingResult result = Denoising.Denoise(Phantom.Of(Phantom.Cube(16), _ => -40f).WithNoise(4, isRician: false));
        Assert.Contains("Gaussian", Assert.Single(result.Warnings));
        Assert.All(result.Image.Data, value => Assert.Equal(-40, value, 6.0));
    }

    [Fact]
    public void AxisOrderAndTilingDoNotMatter() => Gen.Select(Gen.Int[1, 70], Gen.Int[1, 32], Gen.Int[1, 6], Gen.Int[1, 3]).ForAll(
        (x, y, z, radius) =>
        {
            Volume<float> image = Scans.Brain(Phantom.Centred(x, y, z, new Vector3D(1, 1.2, 1.5))).WithNoise(8);
            var options = new DenoisingOptions { Sigma = 8, SearchRadius = radius, Noise = NoiseModel.Gaussian };
            Volume<float> turned = Denoising.Denoise(image.NearestOn(image.Grid.Reoriented("ILP")), options).Image.NearestOn(image.Grid);
            Assert.InRange(Denoising.Denoise(image, options).Image.Error(turned, image.Above(0f)), 0, 1e-3);
        },
        count: 12);

    [Fact]
    public void ThreadsDoNotMatter() => Scans.AssertSameOnAnyThreads(() => Denoising.Denoise(Scans.Brain(Phantom.Cube(40)).WithNoise(5)).Image);

    [SharedDataFact]
    public void GainsEightDecibelsOnATemplate()
    {
        Volume<float> truth = ImageFile.Read(SharedData.At("human/mni2009a_sym/t1.nii.gz")).Crop(new Box(30, 70, 70, 90, 130, 110));
        Volume<float> noisy = truth.WithNoise(11);
        Volume<byte> brain = truth.Above(0f);
        double after = Denoising.Denoise(noisy, new DenoisingOptions { Mask = brain }).Image.Error(truth, brain);
        Assert.InRange(20 * Math.Log10(noisy.Error(truth, brain) / after), 8, 20);
    }

    [Fact]
    public void TheCommandEstimatesEachVolumesNoise()
    {
        using var scratch = new Scratch();
        Volume<float> truth = Scans.Brain(Phantom.Cube(44));
        ImageFile.Write(scratch["in.nii"], new Series<float>([truth.WithNoise(3), truth.WithNoise(9)]) { FrameSeconds = 2 });
        string[] words = CommandLine.Succeeds("denoise", scratch["in.nii"], "-m", truth.Above(0f).Saved(scratch["m.nii"]), "-o", scratch["out.nii"])
            .Split(' ');
        Assert.Equal([3, 9], words.Skip(1).Select(word => Math.Round(double.Parse(word, System.Globalization.CultureInfo.InvariantCulture))));
        Series<float> result = ImageFile.ReadSeries(scratch["out.nii"]);
        Assert.Equal(2, result.FrameSeconds);
        Assert.InRange(result.Frames[1].Error(truth, truth.Above(0f)), 0, 6);
    }
}
