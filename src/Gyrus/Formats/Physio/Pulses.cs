using Gyrus.Numerics;

namespace Gyrus.Formats.Physio;

/// <summary>Finds the pulses in a trigger channel.</summary>
internal static class Pulses
{
    /// <summary>A pulse begins beyond this share of its height, and ends as far from the top, so that noise on an edge counts once.</summary>
    private const float OnsetShare = 0.6f;

    /// <summary>The height is that of the few highest samples but these, which may be spikes.</summary>
    private const int IgnoredSpikes = 3;

    /// <summary>The seconds at which the channel leaves its resting level; if that level is not known, it is the commoner one.</summary>
    public static double[] Onsets(float[] channel, double hertz, bool? restsHigh = null)
    {
        var levels = Quantiles.Of(channel);
        double spikes = (double)IgnoredSpikes / Math.Max(levels.Count - 1, 1);
        (float low, float high) = (levels[spikes], levels[1 - spikes]);
        if (!(high > low))
        {
            return [];
        }

        (float rest, float top) = restsHigh ?? levels.Median > (low + high) / 2 ? (high, low) : (low, high);
        List<double> onsets = [];
        bool resting = true;
        for (int i = 0; i < channel.Length; i++)
        {
            float share = (channel[i] - rest) / (top - rest);
            if (resting && share > OnsetShare)
            {
                onsets.Add(i / hertz);
            }

            resting = resting ? !(share > OnsetShare) : share < 1 - OnsetShare;
        }

        return [.. onsets];
    }
}
