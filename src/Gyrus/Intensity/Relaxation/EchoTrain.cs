using Gyrus.Imaging;
using Gyrus.Numerics;

namespace Gyrus.Intensity.Relaxation;

/// <summary>Checks that some volumes are the magnitudes of one decay, in the order of their echo times.</summary>
internal static class EchoTrain
{
    /// <summary>
    /// An echo may be this many times as bright as the one before. The second gains from stimulated echoes, and later ones from noise,
    /// for which they are allowed a share of the first as well.
    /// </summary>
    private const double SecondEchoRise = 1.3, LaterRise = 1.02, NoiseShare = 0.01;

    /// <summary>A magnitude's lowest twentieth reaches less than this share of its highest below zero.</summary>
    private const double MostUndershoot = 0.25;

    /// <summary>A decay keeps at least this share from one echo to the next, where a phase image in radians is far darker.</summary>
    private const double SteepestFall = 0.1;

    /// <param name="echoes">The volumes, by rising echo time.</param>
    /// <param name="places">The place of each among the volumes that were given.</param>
    /// <param name="mask">The tissue.</param>
    public static IEnumerable<string> Doubts(Volume<float>[] echoes, int[] places, Volume<byte> mask)
    {
        Quantiles[] values = Parallelism.Map(echoes.Length, echo => Quantiles.Sample(echoes[echo].Data, mask.Data));
        for (int echo = 0; echo < echoes.Length; echo++)
        {
            // The late echoes of a real-valued train are noise about zero, which the signal sinks into gradually.
            bool mayBeNoise = echo > 0 && values[echo][0.95] < MostUndershoot * values[0][0.95]
                && values[echo][0.95] > SteepestFall * values[echo - 1][0.95];
            bool isMask = echoes[echo].IsMaskOrLabels() && !echoes[echo].IsUniformSignal() && !echoes.All(DistinctValues.IsMaskOrLabels);
            if (isMask || (IsSigned(values[echo]) && !mayBeNoise))
            {
                throw new InputException($"volume {places[echo] + 1} is a phase image or a mask, not a magnitude; give the magnitudes alone.");
            }
        }

        double[] levels = Array.ConvertAll(values, echo => (double)(echo[0.25] + echo[0.5] + echo[0.75]));
        bool Rises(int echo) => levels[echo] > (echo == 1 ? SecondEchoRise : LaterRise) * levels[echo - 1] + NoiseShare * levels.Max();
        return Enumerable.Range(1, echoes.Length - 1).Where(Rises).Select(echo =>
            $"the signal rises from volume {places[echo - 1] + 1} to volume {places[echo] + 1} instead of decaying. Check that the echo times "
            + "are in the volumes' order (a wildcard puts e10 before e2), and that no phase image is among them.");
    }

    private static bool IsSigned(Quantiles values) => values[0.05] < -MostUndershoot * Math.Abs(values[0.95]);
}
