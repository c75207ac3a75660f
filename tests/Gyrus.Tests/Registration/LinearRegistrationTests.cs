using Gyrus.Imaging;
using Gyrus.Numerics;
using Gyrus.Registration;
using Gyrus.Tests.Robustness;
using Gyrus.Tests.Support;

namespace Gyrus.Tests.Registration;

public sealed class LinearRegistrationTests
{
    private static readonly Affine Nod = Affine.Translation(new(4, -3, 2)) * Affine.Rotation(new(0.35, 0.1, -0.15));
    private static readonly RegistrationOptions Rigid = new() { Model = TransformModel.Rigid }, Linear = new() { Model = TransformModel.Affine };

    [Theory]
    [InlineData(SimilarityMetric.LocalCorrelation)]
    [InlineData(SimilarityMetric.MutualInformation)]
    [InlineData(SimilarityMetric.SquaredDifference)]
    public void RecoversARigidMotionToATenthOfAVoxel(SimilarityMetric metric)
    {
        RegistrationResult result = ImageRegistration.Register(Specimen.Through(Nod.Apply), Specimen.Image, Rigid with { Metric = metric });

        Assert.InRange(Specimen.MeanError(result.Forward, Nod.Apply), 0, 0.2);
        Assert.Equal(1, result.Affine.Determinant, 1e-9);
        Assert.Empty(result.Warnings);
    }

    [Fact]
    public void RecoversScaleAndShearUnderABiasField()
    {
        Affine truth = Nod * new Affine(new(1.1, 0.05, 0), new(0, 0.95, 0.04), new(0, 0, 1.08), default);
        Volume<float> biased = Phantom.Of(Specimen.Grid, point => Specimen.Value(truth.Apply(point)) * (float)(1 + point.X / 80));

        Assert.InRange(Specimen.MeanError(ImageRegistration.Register(biased, Specimen.Image, Linear).Forward, truth.Apply), 0, 0.3);
    }

    [Fact]
    public void MutualInformationAlignsAnotherContrast()
    {
        Volume<float> other = Phantom.Of(Specimen.Grid, point => Math.Abs(Specimen.Value(Nod.Apply(point)) - 105));

        RegistrationResult result = ImageRegistration.Register(other, Specimen.Image, Rigid with { Metric = SimilarityMetric.MutualInformation });

        Assert.InRange(Specimen.MeanError(result.Forward, Nod.Apply), 0, 0.4);
    }

    [Fact]
    [Trait(Trouble.Trait, Trouble.RodentHeader)]
    public void FindsWrongAxesAndTenfoldVoxelsAndSaysSo()
    {
        Affine wrong = Affine.Scaling(new(10, 10, 10)) * Affine.Rotation(new(1.9, -1.2, 0.8));

        RegistrationResult result = ImageRegistration.Register(
            Specimen.Image, Specimen.Image.Placed(wrong), Linear with { Search = OrientationSearch.All });

        Assert.InRange(Specimen.MeanError(result.Forward, wrong.Apply) / 10, 0, 0.2);
        Assert.Contains("voxel sizes", Assert.Single(result.Warnings));
    }

    [Fact]
    public void PlacesAnObliqueSlabOfThickSlices()
    {
        Grid slab = Phantom.Centred(48, 52, 5, new Vector3D(1.5, 1.5, 5), new Vector3D(0.2, 0, 0.1));
        Affine truth = Affine.Translation(new(2, -3, 5)) * Affine.Rotation(new(0.05, 0.1, -0.15));

        RegistrationResult result = ImageRegistration.Register(Specimen.Image, Specimen.Through(truth.Apply, slab), Rigid);

        Assert.InRange(Specimen.MeanError(result.Inverse, truth.Apply), 0, 0.5);
    }

    [Fact]
    public void AlignsSingleSlicesInTheirPlane()
    {
        Grid slice = Phantom.Centred(70, 80, 1, new Vector3D(1, 1, 1));
        Affine truth = Affine.Translation(new(3, -2, 0)) * Affine.Rotation(new(0, 0, 0.2));

        RegistrationResult result = ImageRegistration.Register(Specimen.Through(truth.Apply, slice), Specimen.Through(point => point, slice), Rigid);

        Assert.InRange(Specimen.MeanError(result.Forward, truth.Apply), 0, 0.1);
    }

    [Fact]
    public void AMaskOnTheMovingSideIgnoresWhatLiesAroundIt()
    {
        Volume<float> cluttered = Phantom.Of(
            Specimen.Grid, point => Specimen.Radius(point) > 1.15 ? Specimen.Value(point * 0.4) : Specimen.Value(point));
        RegistrationOptions options = Rigid with { MovingMask = Phantom.Mask(Phantom.Cube(30, 3), point => Specimen.Radius(point) < 1) };

        Assert.InRange(Specimen.MeanError(ImageRegistration.Register(Specimen.Through(Nod.Apply), cluttered, options).Forward, Nod.Apply), 0, 0.2);
    }

    [Fact]
    [Trait(Trouble.Trait, Trouble.BadFit)]
    public void WarnsWhenTheImagesHaveNothingInCommon()
    {
        var random = new Random(1);

        RegistrationResult result = ImageRegistration.Register(Specimen.Image, Phantom.Of(Specimen.Grid, _ => random.NextSingle()), Rigid);

        Assert.Contains(result.Warnings, warning => warning.Contains("match poorly"));
    }

    [Fact]
    public void RefusesAConstantImageAndAnEmptyMask()
    {
        Assert.Contains(
            "constant", Assert.Throws<InputException>(() => ImageRegistration.Register(Specimen.Image, new Volume<float>(Specimen.Grid))).Message);
        Assert.Contains("covers none", Assert.Throws<InputException>(
            () => ImageRegistration.Register(Specimen.Image, Specimen.Image, Rigid with { FixedMask = new Volume<byte>(Specimen.Grid) })).Message);
    }

    [Theory]
    [InlineData(SimilarityMetric.LocalCorrelation)]
    [InlineData(SimilarityMetric.MutualInformation)]
    [InlineData(SimilarityMetric.SquaredDifference)]
    public void EachMetricsDerivativeMatchesFiniteDifferences(SimilarityMetric kind)
    {
        const float Nudge = 0.002f;
        var level = new WorkingLevel(
            PyramidPair.Of(Specimen.Image, Specimen.Through(Specimen.Bend), new() { Metric = kind })[0], 2, Affine.Identity);
        Metric metric = Metric.Of(level);
        metric.Weigh(level.Weights(Transform.Identity));
        Volume<float> warped = level.Moving.LinearOn(level.Grid), derivative = new(level.Grid);
        metric.Evaluate(warped, derivative);
        float[] direction = [.. derivative.Data.Select((slope, i) => warped.Data[i] is > 0.1f and < 0.9f ? (float)Math.Sign(slope) : 0)];
        double At(float step) =>
            metric.Evaluate(new Volume<float>(level.Grid, [.. warped.Data.Zip(direction, (v, d) => v + step * d)]), new(level.Grid));

        double predicted = derivative.Data.Zip(direction, (a, b) => (double)a * b).Sum();

        Assert.Equal(1, (At(Nudge) - At(-Nudge)) / (2 * Nudge) / predicted, 0.05);
    }
}
