using System.Numerics;
using Gyrus.Imaging;
using Gyrus.LevelSets;
using Gyrus.Surfaces;
using Gyrus.Tests.Support;

namespace Gyrus.Tests.LevelSets;

public class CurvatureFlowTests
{
    /// <summary>Under a speed of w times its curvature 2/r, a sphere's squared radius falls by 4wt, along the diagonals as along the axes.</summary>
    [Fact]
    public void ASphereShrinksAtItsTrueRateAndStaysRound()
    {
        const float Start = 12, Weight = 0.5f, TimeStep = 0.4f;
        const int Steps = 80;
        Volume<byte> ball = Phantom.Mask(Phantom.Cube(32), p => p.Length < Start);

        Volume<float> distance = new FrontEvolution<Free>(ball, default, Weight).Run(Steps, null, default);

        Vector3[] surface = MarchingCubes.Extract(new(ball.Grid, [.. distance.Data.Zip(ball.Data, (d, inside) => inside != 0 ? -d : d)])).Vertices;
        double RadiusWhere(Func<float, bool> largestCosine) => surface
            .Where(v => largestCosine(MathF.Max(MathF.Abs(v.X), MathF.Max(MathF.Abs(v.Y), MathF.Abs(v.Z))) / v.Length())).Average(v => v.Length());
        double expected = Math.Sqrt(Start * Start - 4 * Weight * TimeStep * Steps);
        Assert.InRange(RadiusWhere(cosine => cosine > 0.97f), expected - 0.1, expected + 0.1);
        Assert.InRange(RadiusWhere(cosine => cosine < 0.68f), expected - 0.1, expected + 0.1);
    }

    private readonly struct Free : IFrontModel
    {
        public float Preference(int index, byte label, byte rival) => 0;

        public bool MayChange(int index, byte from, byte to) => true;
    }
}
