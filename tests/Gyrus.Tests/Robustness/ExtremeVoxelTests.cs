using Gyrus.Functional;
using Gyrus.Imaging;
using Gyrus.Intensity;
using Gyrus.Numerics;
using Gyrus.Registration;
using Gyrus.Segmentation;
using Gyrus.Tests.Functional;
using Gyrus.Tests.Intensity;
using Gyrus.Tests.Registration;
using Gyrus.Tests.Support;

namespace Gyrus.Tests.Robustness;

/// <summary>Every fit gives the same answer when a few voxels are far beyond all others.</summary>
public sealed class ExtremeVoxelTests
{
    private static readonly Grid Grid = Phantom.Cube(40);
    private static readonly Volume<float> Brain = Scans.Brain(Grid, radius: 16).WithNoise(3);

    [Fact]
    public void SpecksAreFoundAndNamedButBrightAnatomyIsNot()
    {
        List<string> warnings = [];
        using IDisposable listener = InputWarnings.Listen(warnings.Add);
        Volume<float> withBall = Brain.Map((value, point) => point.Length < 3 ? 5000 : value);
        Volume<float> withGlow = Brain.Map((value, point) => value + 500 * Math.Exp(-point.Dot(point) / 4));

        Assert.All([Brain, withBall, withGlow], image => Assert.Same(image, image.WithoutExtremes()));
        Assert.Empty(warnings);
        Assert.InRange(Brain.WithSpecks().WithoutExtremes().Data.Zip(Brain.Data, (a, b) => Math.Abs(a - b)).Max(), 1, 110);
        Assert.Contains($"in {Specks.Count} of the voxels", Assert.Single(warnings));
    }

    [Theory]
    [InlineData(BiasMethod.N4)]
    [InlineData(BiasMethod.Mico)]
    public void TheBiasFieldStays(BiasMethod method)
    {
        Volume<float> shaded = Brain.Map((value, point) => value * (1 + point.X / 60));
        Volume<float> Field(Volume<float> image) => BiasCorrection.Correct(image, new BiasOptions { Method = method }).Field;

        Assert.InRange(Field(shaded.WithSpecks()).Error(Field(shaded), Phantom.Mask(Grid, point => point.Length < 15)), 0, 0.005);
    }

    [Fact]
    public void SignalNoiseAndDenoisingStay()
    {
        Volume<float> spoilt = Brain.WithSpecks();
        Volume<byte> others = Phantom.Mask(Grid, _ => true);
        Array.ForEach(Specks.In(Grid), voxel => others.Data[voxel] = 0);

        Assert.Equal(1, SignalToNoise.Measure(spoilt).Ratio / SignalToNoise.Measure(Brain).Ratio, 0.005);
        Volume<float> filtered = Denoising.Denoise(spoilt).Image;
        Assert.InRange(filtered.Error(Denoising.Denoise(Brain).Image, others), 0, 0.3);
        Assert.All(Specks.In(Grid), voxel => Assert.Equal(spoilt.Data[voxel], filtered.Data[voxel]));
    }

    [Fact]
    public void TheDecayStays()
    {
        double[] times = [10, 20, 30, 40];
        Volume<float> Echo(double time) => Phantom.Of(Grid, point => point.Length < 16 ? (float)(1000 * Math.Exp(-time / 45)) : 0)
            .WithNoise(5, seed: (int)time).WithSpecks();

        DecayResult result = EchoDecay.Fit(new Series<float>(times.Select(Echo)), times);

        Assert.Equal(5, result.Sigma, 0.25);
        Assert.All(result.Time.Under(Phantom.Mask(Grid, point => point.Length < 14)), time => Assert.Equal(45, time, 4.0));
    }

    [Fact]
    public void TheRegistrationStays()
    {
        Affine truth = Affine.Translation(new(4, -3, 2)) * Affine.Rotation(new(0.2, 0.1, -0.15));

        RegistrationResult result = ImageRegistration.Register(
            Specimen.Through(truth.Apply).WithSpecks(), Specimen.Image.WithSpecks(), new RegistrationOptions { Model = TransformModel.Rigid });

        Assert.InRange(Specimen.MeanError(result.Forward, truth.Apply), 0, 0.2);
    }

    [Fact]
    public void TheVesselsStay()
    {
        Volume<float> tube = Phantom.Of(Grid, point => 100 + 300 * (float)Math.Exp(-(point.X * point.X + point.Y * point.Y) / 3)).WithNoise(5);
        int clean = Vessels.Segment(tube).Mask.CountInside();

        Assert.InRange(clean, 200, 800);
        Assert.InRange(Vessels.Segment(tube.WithSpecks()).Mask.CountInside(), 0.95 * clean, 1.05 * clean);
    }

    [Fact]
    public void MotionAndCorrelationsStay()
    {
        Volume<float>[] frames = [.. RestingMouse.Scan.Frames.Take(40)];
        double[] Correlations(IEnumerable<Volume<float>> volumes)
        {
            CleaningResult result = RestingState.Clean(new Series<float>(volumes) { FrameSeconds = Breather.Repetition });
            return [.. FunctionalConnectivity.Estimate(RegionalSeries.Extract(result.Cleaned, RestingMouse.Labels)).Correlation.Cast<double>()];
        }

        Assert.Equal(
            Correlations(frames), Correlations(frames.Select((frame, t) => t == 17 ? frame.WithSpecks() : frame)), (a, b) => Math.Abs(a - b) < 0.02);
    }
}
