using Gyrus.Imaging;
using Gyrus.Intensity;
using Gyrus.Numerics;
using Gyrus.Registration;
using Gyrus.Tests.Cortex;
using Gyrus.Tests.Support;

namespace Gyrus.Tests.Intensity;

public class ScanQualityTests
{
    [Fact]
    public void InterpolationHidesNeitherTheTrueVoxelNorTheNoise()
    {
        Volume<float> acquired = FoldedCortex.Scan(1, noise: 0.1).Scale;
        Volume<float> InterpolatedTo(Vector3D spacing) =>
            Resampler.Resample(acquired, Transform.Identity, acquired.Grid.WithSpacing(spacing), Interpolation.Cubic);
        static Vector3D Detail(Volume<float> image) => TrueDetail.Spacing(image, Phantom.Mask(image.Grid, p => p.Length < 24));
        Volume<float> fine = InterpolatedTo(new Vector3D(0.5, 0.5, 0.5));

        Assert.Equal(1, Detail(acquired).Largest, 3);
        Vector3D mixed = Detail(InterpolatedTo(new Vector3D(1, 0.5, 0.5)));
        Assert.InRange(mixed.Smallest, 0.8, 1.2);
        Assert.InRange(mixed.Largest, 0.8, 1.2);
        Assert.InRange(ScanQuality.NoiseOf(fine, fine.Above(0.5f)), 0.08, 0.12);
    }
}
