using Gyrus.Imaging;
using Gyrus.Numerics;

namespace Gyrus.Intensity.Relaxation;

/// <summary>Tells by their content when the images of an MP2RAGE were given in each other's places.</summary>
internal static class Mp2RageRoles
{
    private const int SampleSize = 100_000, FewestVoxels = 100;

    /// <summary>In a uniform image air is mid-grey, within this share of the range, and this many times as rough as tissue.</summary>
    private const double GreyShare = 0.2, AirRoughness = 2;

    /// <summary>Tissue differs from its neighbours by less than this share of the uniform image's range.</summary>
    private const float TissueRoughness = 0.06f;

    /// <summary>On the uniform image's scale from 0 to 1: how near its middle the first inversion is nulled, and where white matter begins.</summary>
    private const float NulledReach = 0.04f, BrightTissue = 0.6f;

    /// <summary>The nulled tissue has less than this share of white matter's signal in the first inversion, and about 0.8 in the second.</summary>
    private const double NulledShare = 0.3;

    /// <summary>Brain tissue is darker in the first inversion than in the second; it is never this many times as bright.</summary>
    private const double BrightestFirst = 1.2;

    /// <summary>A magnitude image has less than this share of negative voxels.</summary>
    private const double MostNegativeShare = 0.2;

    public static void Require(Volume<float> uniform, Volume<float> secondInversion)
    {
        Volume<float> second = secondInversion.LinearOn(uniform.Grid, float.NaN);
        if (uniform.Data.AsSpan().SequenceEqual(second.Data))
        {
            throw new InputException("the uniform image and the second inversion are the same image; give each its own.");
        }

        RequireMagnitude(second, "second");
        if (FillsAirOf(second, uniform) && !FillsAirOf(uniform, second))
        {
            throw new InputException(
                "the uniform image and the second inversion are swapped: the uniform image is the one whose air is grey and noisy.");
        }

        if (IsNulledAtMidGrey(second, uniform))
        {
            InputWarnings.Raise(
                secondInversion.Grid.Source(),
                "this looks like the first inversion, not the second, as it is dark in tissue; that tissue is removed with the background.");
        }
    }

    public static void Require(Volume<float> first, Volume<float> firstPhase, Volume<float> second, Volume<float> secondPhase)
    {
        RequireMagnitude(first, "first");
        RequireMagnitude(second, "second");
        if (FillsAirOf(first, firstPhase.NearestOn(first.Grid)) || FillsAirOf(second, secondPhase.NearestOn(second.Grid)))
        {
            throw new InputException("a magnitude and its phase are swapped: the phase image is the one whose air is grey and noisy.");
        }

        byte[] tissue = Foreground.Bright(second).Data;
        if (Quantiles.Sample(first.LinearOn(second.Grid).Data, tissue).Median > BrightestFirst * Quantiles.Sample(second.Data, tissue).Median)
        {
            InputWarnings.Raise(first.Grid.Source(), "the first inversion is brighter than the second; are the two swapped?");
        }
    }

    private static void RequireMagnitude(Volume<float> image, string which)
    {
        if (Quantiles.Sample(image.Data)[MostNegativeShare] < 0)
        {
            throw new InputException($"the {which} inversion has many negative values, so it is no magnitude; were two images swapped?");
        }
    }

    /// <summary>Whether one image is mid-grey and rough where another is dark.</summary>
    private static bool FillsAirOf(Volume<float> image, Volume<float> other)
    {
        byte[] bright = Foreground.Bright(other).Data;
        ILookup<bool, Probe> isTissue = Probes(image).ToLookup(probe => bright[probe.Voxel] != 0);
        float Median(bool inTissue, Func<Probe, float> value) => Quantiles.Of(isTissue[inTissue].Select(value)).Median;
        return isTissue[false].Count() >= FewestVoxels && Math.Abs(Median(false, probe => probe.Level) - 0.5) < GreyShare
            && Median(false, probe => probe.Roughness) > AirRoughness * Median(true, probe => probe.Roughness);
    }

    /// <summary>The uniform image is mid-grey where the first inversion passes through zero.</summary>
    private static bool IsNulledAtMidGrey(Volume<float> signal, Volume<float> uniform)
    {
        Probe[] tissue = [.. Probes(uniform).Where(probe => probe.Roughness is > 0 and < TissueRoughness)];
        Quantiles Signal(Func<Probe, bool> where) => Quantiles.Of(tissue.Where(where).Select(probe => signal.Data[probe.Voxel]));
        Quantiles nulled = Signal(probe => Math.Abs(probe.Level - 0.5f) < NulledReach), bright = Signal(probe => probe.Level > BrightTissue);
        Quantiles dark = Signal(probe => probe.Level < 1 - BrightTissue);
        return Math.Min(nulled.Count, bright.Count) >= FewestVoxels && nulled[0.75] < NulledShare * Math.Min(bright.Median, dark.Median);
    }

    /// <summary>An even sample of voxels, each with its value and its largest step to a neighbour, as shares of the image's range.</summary>
    private static IEnumerable<Probe> Probes(Volume<float> image)
    {
        var values = Quantiles.Sample(image.Data);
        float low = values[0.001], range = values[0.999] - low;
        int[] steps = [.. Enumerable.Range(0, 3).Where(axis => image.Grid.Size(axis) > 1).Select(image.Grid.Stride)
            .SelectMany(step => new[] { step, -step })];
        int margin = steps.DefaultIfEmpty().Max(), stride = (image.Data.Length / SampleSize) | 1;
        return Enumerable.Range(0, steps.Length == 0 ? 0 : Math.Max(image.Data.Length - 2 * margin, 0) / stride).Select(i => margin + i * stride)
            .Select(voxel => new Probe(
                voxel, (image.Data[voxel] - low) / range, steps.Max(step => Math.Abs(image.Data[voxel + step] - image.Data[voxel])) / range));
    }

    private readonly record struct Probe(int Voxel, float Level, float Roughness);
}
