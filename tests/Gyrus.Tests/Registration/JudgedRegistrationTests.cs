using Gyrus.Diffusion.Models;
using Gyrus.Formats;
using Gyrus.Imaging;
using Gyrus.Numerics;
using Gyrus.Registration;
using Gyrus.Reports;
using Gyrus.Tests.Intensity;
using Gyrus.Tests.Robustness;
using Gyrus.Tests.Support;

namespace Gyrus.Tests.Registration;

public sealed class JudgedRegistrationTests
{
    private static readonly RegistrationOptions Rigid = new() { Model = TransformModel.Rigid, Metric = SimilarityMetric.MutualInformation };
    private static readonly Affine Slip = Affine.Translation(new(1.5, -2, 1)) * Affine.Rotation(new(0.04, -0.03, 0.02));
    private static readonly Volume<float> Head = Phantom.Of(Phantom.Cube(56, 1.5), point => Folded(point, seed: 0));

    [Theory]
    [InlineData(SimilarityMetric.MutualInformation)]
    [InlineData(SimilarityMetric.LocalCorrelation)]
    public void AShadedSlabOfAnotherContrastStaysWithItsPlace(SimilarityMetric metric)
    {
        Grid grid = Phantom.Centred(50, 50, 8, new(1, 1, 1.3), new(0, 0.6, 0)).Moved(Affine.Translation(new(10, -4, 16)));
        Volume<float> slab = Phantom.Of(grid, point => (float)((200 - Folded(Slip.Apply(point), seed: 0)) * Math.Exp(point.Y / 40))).WithNoise(3);

        RegistrationResult result = ImageRegistration.Register(slab, Head, Rigid with { Metric = metric });

        Assert.InRange(grid.Corners().Max(corner => (result.Forward.Apply(corner) - Slip.Apply(corner)).Length), 0, 1);
        Assert.Empty(result.Warnings);
    }

    [Fact]
    [Trait(Trouble.Trait, Trouble.BadFit)]
    public void HeadsThatShareOnlyTheirOutlineAreNotTakenToMatch()
    {
        RegistrationResult result = ImageRegistration.Register(Phantom.Of(Head.Grid, point => Folded(point, seed: 1)), Head, Rigid);

        Assert.InRange(result.Score, 0.2, 1);
        Assert.Contains("probably failed", Assert.Single(result.Warnings));
    }

    [Fact]
    public void ASlabPaddedWithZerosIsPlacedByItsSignal()
    {
        Volume<float> padded = Phantom.Of(Head.Grid, point => Math.Abs(point.Z + 0.3 * point.X - 8) < 8 ? 5 + Folded(Slip.Apply(point), seed: 0) : 0);

        RegistrationResult result = ImageRegistration.Register(padded, Head, Rigid with { Metric = SimilarityMetric.SquaredDifference });

        Assert.InRange(Specimen.MeanError(result.Forward, Slip.Apply), 0, 0.3);
    }

    [Fact]
    public void AnObliqueSlabIsDrawnAlongItsOwnSlices()
    {
        Grid slab = Phantom.Centred(162, 162, 22, new(0.8, 0.8, 1.3), new(0, 0.6, 0));

        Grid slice = new SliceFrame(slab, slab).Slice(Plane.Axial, position: 0, pixelSize: 1);

        Assert.Equal(1, Math.Abs(slice.VoxelToWorld.Z.Normalised().Dot(slab.VoxelToWorld.Z.Normalised())), 1e-9);
    }

    [Fact]
    public void AMaskAmongTheScansOfATemplateIsRefused() => Assert.Contains(
        "mask or a label image", Assert.Throws<InputException>(() => TemplateBuilder.Build([Head, Head, Head.Above(50f).ToFloat()])).Message);

    [SharedDataFact]
    public void AStrippedTemplateStaysOffTheScalpAndEyesOfADiffusionScan()
    {
        Volume<float> baseline = DiffusionFile.Read(SharedData.At("dwi/adult20/dwi.nii.gz")).MeanUnweighted();
        Volume<float> template = ImageFile.Read(SharedData.At("human/mni2009a_sym/t1.nii.gz"));

        RegistrationResult result = ImageRegistration.Register(baseline, template, Rigid with { Model = TransformModel.Deformable });

        // Drawn out to the scalp, the template's brain fills over two litres.
        Assert.InRange(Resampler.Resample(template, result.Forward, baseline.Grid).Above(0f).CountInside() * baseline.Grid.VoxelVolume, 1.1e6, 1.7e6);
        Assert.DoesNotContain(result.Warnings, warning => warning.Contains("failed"));
    }

    /// <summary>An ellipsoid filled with waves of random directions, which differ with the seed.</summary>
    private static float Folded(Vector3D point, int seed)
    {
        double texture = 0;
        for (int wave = 12 * seed; wave < 12 * seed + 12; wave++)
        {
            Vector3D direction = new Vector3D(Math.Sin(7.1 * wave + 1), Math.Sin(3.7 * wave * wave), Math.Cos(11.3 * wave)).Normalised();
            texture += Math.Sin((0.35 + 0.03 * (wave % 12)) * point.Dot(direction) + wave);
        }

        return (float)((100 + 9 * texture) / (1 + Math.Exp(30 * (new Vector3D(point.X / 33, point.Y / 39, point.Z / 31).Length - 1))));
    }
}
