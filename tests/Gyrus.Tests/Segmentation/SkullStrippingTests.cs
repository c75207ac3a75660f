using Gyrus.Imaging;
using Gyrus.LevelSets;
using Gyrus.Registration;
using Gyrus.Segmentation;
using Gyrus.Tests.Robustness;
using Gyrus.Tests.Support;

namespace Gyrus.Tests.Segmentation;

public class SkullStrippingTests
{
    private static readonly SkullStrippingOptions Options = new() { Atlas = CoarseHuman.Atlas };
    private static readonly Grid Grid = CoarseHuman.Head.Grid;

    [Fact]
    public void ATurnedAndBiasedHeadIsStripped()
    {
        SkullStrippingResult result = SkullStripping.Strip(HeadScan.FromT1Weighted(CoarseHuman.Head), Options);
        AssertHoldsTheBrain(result.Mask);
        Assert.False(result.WasStripped);
        Assert.Empty(result.Warnings);
    }

    [Theory]
    [InlineData(0f)]
    [InlineData(float.NaN)]
    [Trait(Trouble.Trait, Trouble.OddVoxelValues)]
    public void AStrippedBrainIsRecognised(float padding)
    {
        SkullStrippingResult result = SkullStripping.Strip(HeadScan.FromT1Weighted(CoarseHuman.Head.Masked(CoarseHuman.Brain, padding)), Options);
        Assert.True(result.WasStripped);
        Assert.InRange(CoarseHuman.Dice(result.Mask, CoarseHuman.Brain), 0.99, 1);
    }

    [Fact]
    [Trait(Trouble.Trait, Trouble.BadFit)]
    public void ADoubtfulFitIsWarnedOfAndAHopelessOneRefusedWithTheirScores()
    {
        static string[] Judge(double score) => new AtlasFit(Transform.Identity, score).JudgeScore(CoarseHuman.Atlas, CoarseHuman.Head, (0.4, 0.6));
        Assert.Empty(Judge(0.7));
        Assert.Contains("fits poorly (fit score 0.50", Assert.Single(Judge(0.5)));
        Assert.Contains("fit score 0.30", Assert.Throws<InputException>(() => Judge(0.3)).Message);
        Assert.IsType<AtlasFitException>(Assert.Throws<InputException>(() => Judge(double.NaN)).InnerException);
    }

    [Fact]
    [Trait(Trouble.Trait, Trouble.TemporalSignalLoss)]
    public void SignalLossInTheTemporalLobeKeepsItsCortex()
    {
        Volume<byte> cortex = CoarseHuman.Truth.AnyOf(26);
        var lowest = Grid.World(Enumerable.Range(0, Grid.Count).Where(i => cortex.Data[i] != 0).MinBy(i => Grid.World(i).Z + 0.3 * Grid.World(i).X));
        float Signal(int i) => (float)(1 - 0.7 * Math.Exp(-Math.Pow((Grid.World(i) - lowest).Length / 22, 2)));
        var dimmed = new Volume<float>(Grid, [.. CoarseHuman.Head.Data.Select((value, i) => value * Signal(i))]);

        Volume<byte> mask = SkullStripping.Strip(HeadScan.FromT1Weighted(dimmed), Options).Mask;

        Volume<byte> lobe = cortex.And(Phantom.Mask(Grid, point => (point - lowest).Length < 25));
        Assert.InRange((double)lobe.And(mask).CountInside() / lobe.CountInside(), 0.98, 1);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    [Trait(Trouble.Trait, Trouble.NewContrast)]
    public void AnMp2RageWithItsNoisyAirIsStripped(bool fromT1Map)
    {
        var random = new Random(5);
        float[] head = CoarseHuman.Head.Data;
        var second = new Volume<float>(Grid, Array.ConvertAll(head, value => (value < 18 ? 0 : 60 + value) + 6 * random.NextSingle()));
        var uniform = new Volume<float>(Grid, Array.ConvertAll(head, value => value < 18 ? 4095 * random.NextSingle() : MathF.Min(25 * value, 4095)));
        var t1Map = new Volume<float>(Grid, Array.ConvertAll(uniform.Data, value => 3e6f / (value + 100)));
        HeadScan scan = HeadScan.FromMp2Rage(second, fromT1Map ? null : uniform, fromT1Map ? t1Map : null);
        AssertHoldsTheBrain(SkullStripping.Strip(scan, Options).Mask);
    }

    private static void AssertHoldsTheBrain(Volume<byte> mask)
    {
        Volume<byte> cortex = CoarseHuman.Truth.AnyOf(26, 27);
        Assert.InRange((double)cortex.And(mask).CountInside() / cortex.CountInside(), 0.995, 1);
        Assert.InRange((double)mask.Without(CoarseHuman.Brain.Dilate(6)).CountInside() / mask.CountInside(), 0, 0.03);
    }
}
