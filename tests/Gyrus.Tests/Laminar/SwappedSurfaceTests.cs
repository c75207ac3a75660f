using Gyrus.Imaging;
using Gyrus.Laminar;

namespace Gyrus.Tests.Laminar;

public sealed class SwappedSurfaceTests
{
    private static readonly Shell Ball = Shell.Ball;

    [Fact]
    public void SwappedSurfacesAreRefusedThoughAFewVoxelsLieBetweenThem()
    {
        Volume<float> leaky = Ball.Of(point => Math.Min(Ball.Radius(point) - Ball.White, (point with { X = point.X - Ball.Pial }).Length - 0.8));

        Assert.Contains("swapped", Assert.Throws<InputException>(() => Layering.FromLevelSets(Ball.Outer, leaky)).Message);
        Assert.Contains("swapped", Assert.Throws<InputException>(() => Layering.FromMasks(Ball.Outer.Below(0f), leaky.Below(0f))).Message);
    }

    [Fact]
    public void ARimWithItsSidesSwappedIsDoubted()
    {
        Volume<int> swapped = new(Ball.Grid, Array.ConvertAll(Ball.Rim.Data, tissue => tissue == 3 ? 3 : 3 - tissue));

        Assert.Contains("depth runs backwards", Assert.Single(Layering.FromRim(swapped).Warnings));
    }
}
