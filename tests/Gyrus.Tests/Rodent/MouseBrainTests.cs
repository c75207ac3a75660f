using CsCheck;
using Gyrus.Imaging;
using Gyrus.LevelSets;
using Gyrus.Numerics;
using Gyrus.Registration;
using Gyrus.Rodent;
using Gyrus.Rodent.Anatomy;
using Gyrus.Rodent.Simulation;
using Gyrus.Tests.Robustness;
using Gyrus.Tests.Support;

namespace Gyrus.Tests.Rodent;

public sealed class MouseBrainTests
{
    private static readonly Volume<float> Head = MousePhantom.Head(toAtlas: Bent);
    private static readonly Volume<int> Truth = MousePhantom.Labels(toAtlas: Bent);
    private static readonly Lazy<MouseLabelResult> Healthy = new(() => MouseBrain.Label(Head, MousePhantom.Atlas));

    [Fact]
    public void ABentAndShadedHeadIsMaskedAndLabelled()
    {
        MouseLabelResult result = Healthy.Value;
        float Mean(Volume<float> image, int label) => image.Data.Where((_, i) => Truth.Data[i] == label).Average();

        Assert.Empty(result.Warnings);
        Assert.False(result.Brain.Header.IsNeeded || result.Brain.WasStripped);
        Assert.InRange(Dice(result.Brain.Mask, Truth.Above(0)), 0.94, 1);
        Assert.InRange(MeanDice(Truth, result.Labels(MousePhantom.Atlas.Detailed)), 0.8, 1);
        Assert.InRange(Mean(Head, MousePhantom.Barrel) / Mean(Head, MousePhantom.Hypothalamus), 1.15, 2);
        Assert.InRange(Mean(result.Brain.Corrected, MousePhantom.Barrel) / Mean(result.Brain.Corrected, MousePhantom.Hypothalamus), 0.9, 1.1);
        Images.AssertNear(new Vector3D(2, 1, 0), result.FromAtlas.Apply(result.ToAtlas.Apply(new Vector3D(2, 1, 0))), 0.03);
    }

    [Fact]
    public void ExtremeVoxelsChangeNeitherTheMaskNorTheBiasField()
    {
        MouseStripResult spoilt = MouseBrain.Strip(Head.WithSpecks(), MousePhantom.Atlas);

        Assert.InRange(Dice(spoilt.Mask, Healthy.Value.Brain.Mask), 0.99, 1);
        Assert.InRange(Comparison.Images(spoilt.Corrected, Healthy.Value.Brain.Corrected, spoilt.Mask).Correlation, 0.99, 1);
    }

    [Fact]
    [Trait(Trouble.Trait, Trouble.RodentHeader)]
    public void AnyQuarterTurnAndPowerOfTenInTheHeaderIsUndone() =>
        Gen.Select(Gen.Int[0, 23], Gen.Int[-3, 3]).ForAll(
            (turn, power) =>
            {
                Affine scaling = Affine.Scaling(new Vector3D(1, 1, 1) * Math.Pow(10, power));
                Volume<float> wrong = Head.Moved(scaling * StartingPoses.QuarterTurns().ElementAt(turn));
                var found = ScanGeometry.Find(wrong, AtlasModel.Of(MousePhantom.Atlas), new MouseOptions(), default);
                Assert.True(found.Header.Corrected.Matches(Head.Grid), $"{found.Header.ActualAxes}, {found.Header.Scale}");
            },
            count: 4);

    [Fact]
    [Trait(Trouble.Trait, Trouble.RodentHeader)]
    public void CorrectionsAreReportedAndCanBeOverridden()
    {
        var wrong = new Volume<float>(Head.Grid.Corrected("RSP", 10), Head.Masked(Truth.Above(0)).Data);

        MouseStripResult found = MouseBrain.Strip(wrong, MousePhantom.Atlas);
        MouseStripResult mirrored = MouseBrain.Strip(wrong, MousePhantom.Atlas, new MouseOptions { ActualAxes = "las", Scale = 0.1 });

        Assert.True(found.WasStripped);
        Assert.Equal(Truth.Above(0).Data, found.Mask.Data);
        Assert.Collection(found.Warnings, text => Assert.Contains("10 times", text), text => Assert.Contains("anatomy runs RAS", text));
        Assert.Same(wrong.Grid, found.Header.Restore(found.Mask).Grid);
        Assert.Equal("LAS", AxisCodes.Of(mirrored.Mask.Grid));
        Assert.Empty(mirrored.Warnings);
    }

    [Fact]
    public void ASlabOfThickSlicesWithPaddingAndMissingVoxelsIsMasked()
    {
        Grid slab = Phantom.Centred(80, 12, 64, new Vector3D(0.2, 0.75, 0.2));
        Volume<float> head = MousePhantom.Head(slab).Crop(Box.Of(slab).Grow(0, 1, 0));
        head.Data[0] = float.NaN;

        MouseStripResult result = MouseBrain.Strip(head, MousePhantom.Atlas);

        Assert.InRange(Dice(result.Mask, MousePhantom.Labels(slab).Above(0).NearestOn(head.Grid)), 0.94, 1);
        Assert.Contains("covers", Assert.Single(result.Warnings));
    }

    [Fact]
    public void ASmallHeadUnderASteepSurfaceCoilIsMasked()
    {
        Affine shrink = Affine.Scaling(new Vector3D(0.85, 0.85, 0.85));
        var shaded = new Volume<float>(Head.Grid, [.. Head.Data.Select((value, i) => value * (float)Math.Exp(Head.Grid.World(i).Z / 4))]);

        MouseStripResult result = MouseBrain.Strip(shaded.Moved(shrink), MousePhantom.Atlas);

        Assert.False(result.Header.IsNeeded);
        Assert.InRange(Dice(result.Mask, Truth.Above(0).Moved(shrink)), 0.9, 1);
    }

    [Fact]
    public void AReversedContrastIsNoticedAndLabelled()
    {
        Volume<float> level = BrainLevel.Scaled(Healthy.Value.Brain.Corrected, Truth.Above(0));
        var reversed = new Volume<float>(Head.Grid, Array.ConvertAll(level.Data, value => Math.Max(2 - value, 0.2f)));

        MouseLabelResult result = MouseBrain.Label(reversed.Masked(Truth.Above(0)), MousePhantom.Atlas);

        Assert.Equal((false, true), (Healthy.Value.Brain.IsReversed, result.Brain.IsReversed));
        Assert.InRange(MeanDice(Truth, result.Labels(MousePhantom.Atlas.Detailed)), 0.8, 1);
    }

    [Fact]
    public void AMaskedStrokeWithMidlineShiftCostsLittleOutsideIt()
    {
        static Vector3D Swollen(Vector3D p) => Bent(p + new Vector3D(0.7 * Math.Exp(-(p.X * p.X / 7 + p.Y * p.Y / 13)), 0, 0));
        (Volume<float> head, Volume<int> truth) = (MousePhantom.Head(toAtlas: Swollen), MousePhantom.Labels(toAtlas: Swollen));
        Volume<byte> lesion = Phantom.Mask(head.Grid, p => (p - new Vector3D(3, 0.8, 1)).Length < 2.6).And(truth.Above(0)), rest = lesion.Not();

        MouseLabelResult result = MouseBrain.Label(head.Masked(rest, 170f), MousePhantom.Atlas, new MouseOptions { Lesion = lesion });

        double healthy = MeanDice(Truth.Masked(rest), Healthy.Value.Labels(MousePhantom.Atlas.Detailed).Masked(rest));
        Assert.InRange(MeanDice(truth.Masked(rest), result.Labels(MousePhantom.Atlas.Detailed).Masked(rest)), healthy - 0.03, 1);
        Assert.Equal(0, lesion.Without(result.Brain.Mask).CountInside());
    }

    [Fact]
    public void WhatIsNoMouseIsRefusedWithItsReason()
    {
        static string Refusal(Volume<float> scan, MouseOptions? options = null) =>
            Assert.Throws<InputException>(() => MouseBrain.Strip(scan, MousePhantom.Atlas, options)).Message;
        var random = new Random(1);

        Assert.Contains("blank", Refusal(new Volume<float>(Head.Grid)));
        Assert.Contains("slices", Refusal(Head.Crop(Box.Of(Head.Grid) with { StartY = 20, EndY = 22 })));
        Assert.Contains("mm long", Refusal(Head, new MouseOptions { Scale = 1e-5 }));
        Assert.Contains("axis order", Refusal(Head, new MouseOptions { ActualAxes = "RRS" }));
        Assert.Contains(
            "does not overlap", Refusal(Head, new MouseOptions { Mask = Truth.Above(0).Moved(Affine.Translation(new Vector3D(99, 0, 0))) }));
        Assert.Contains("inverted", Refusal(Head, new MouseOptions { Lesion = Truth.Above(-1) }));
        Assert.Contains("fits nowhere", Refusal(new Volume<float>(Head.Grid, Array.ConvertAll(Head.Data, _ => random.NextSingle()))));
        Assert.Contains("a rat atlas", Refusal(Head.Moved(Affine.Scaling(new Vector3D(1.55, 1.55, 1.55)))));
    }

    internal static double Dice(Volume<byte> a, Volume<byte> b) => 2.0 * a.And(b).CountInside() / (a.CountInside() + b.CountInside());

    private static double MeanDice(Volume<int> truth, Volume<int> found) =>
        MousePhantom.Atlas.Detailed.Labels.Average(label => Dice(truth.AnyOf(label.Id), found.AnyOf(label.Id)));

    private static Vector3D Bent(Vector3D point) =>
        Affine.Rotation(new Vector3D(0.15, 0.05, -0.08)).Apply(point * 1.03) + new Vector3D(0.3, -0.4, 0.3 * Math.Sin(point.Y / 2.5));
}
