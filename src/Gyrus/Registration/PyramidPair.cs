using Gyrus.Imaging;
using Gyrus.Numerics;

namespace Gyrus.Registration;

/// <summary>A <see cref="ChannelPair"/> made ready for registration.</summary>
internal sealed record PyramidPair(ImagePyramid Fixed, ImagePyramid Moving, SimilarityMetric Metric, double Weight)
{
    /// <summary>Whether local correlation rewards opposite contrast as much as equal contrast.</summary>
    public bool IgnoresSign { get; init; }

    /// <summary>Whether the moving side is the smaller or the masked one, where all the anatomy has a counterpart.</summary>
    public bool IsBetterSwapped => Fixed.HasMask == Moving.HasMask ? Moving.Anatomy.Size < 0.9 * Fixed.Anatomy.Size : Moving.HasMask;

    /// <summary>The main pair, and then the further channels on the main pair's grids.</summary>
    public static PyramidPair[] Of(Volume<float> fixedImage, Volume<float> movingImage, RegistrationOptions options)
    {
        IntensityRange[] ranges = Ranges(new ChannelPair(fixedImage, movingImage, options.Metric), options);
        ImagePyramid[] sides = Parallelism.Map(2, side => side == 0
            ? new ImagePyramid(fixedImage, ranges[0], options.FixedMask, options.FixedExclusion)
            : new ImagePyramid(movingImage, ranges[1], options.MovingMask, options.MovingExclusion));
        PyramidPair Further(ChannelPair channel)
        {
            IntensityRange[] own = Ranges(channel, options);
            return new PyramidPair(sides[0].With(channel.Fixed, own[0]), sides[1].With(channel.Moving, own[1]), channel.Metric, channel.Weight);
        }

        return [new PyramidPair(sides[0], sides[1], options.Metric, 1), .. options.Channels.Select(Further)];
    }

    /// <summary>The pair under squared local correlation, which neither a bias field nor the contrasts mislead.</summary>
    public PyramidPair ForAnyContrast() => this with { Metric = SimilarityMetric.LocalCorrelation, IgnoresSign = true };

    public PyramidPair Swapped() => this with { Fixed = Moving, Moving = Fixed };

    /// <summary>Differences need both images on one scale.</summary>
    private static IntensityRange[] Ranges(ChannelPair channel, RegistrationOptions options)
    {
        IntensityRange[] ranges = Parallelism.Map(2, side => side == 0
            ? IntensityRange.Of(channel.Fixed, options.FixedMask, "fixed")
            : IntensityRange.Of(channel.Moving, options.MovingMask, "moving"));
        return channel.Metric == SimilarityMetric.SquaredDifference ? [ranges[0].Union(ranges[1]), ranges[0].Union(ranges[1])] : ranges;
    }
}
