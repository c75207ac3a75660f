using System.Numerics.Tensors;
using Gyrus.Imaging;
using Gyrus.Intensity.Noise;
using Gyrus.Intensity.Relaxation;
using Gyrus.Numerics;

namespace Gyrus.Intensity;

/// <summary>The images that follow from an MP2RAGE (Marques 2010). Inputs may lie on any grids; results lie on the first one's.</summary>
public static class Mp2Rage
{
    private const float ScannerRange = 4095, LeastTransmit = 0.3f, TransmitStep = 0.025f;
    private const int TransmitLevels = 57;
    private const double AirSmoothingVoxels = 0.6, MostAirShareOfTissue = 0.25;

    /// <summary>Re(S₁*S₂) / (|S₁|² + |S₂|²), scaled from 0 to 4095 as scanners do. Phases are in radians, or any unit if they span a turn.</summary>
    public static Volume<float> Uniform(
        Volume<float> firstMagnitude, Volume<float> firstPhase, Volume<float> secondMagnitude, Volume<float> secondPhase)
    {
        Grid grid = firstMagnitude.Grid;
        Array.ForEach([firstPhase, secondMagnitude, secondPhase], part => Overlap.Require(part.Grid, grid, "a magnitude or phase image"));
        Mp2RageRoles.Require(firstMagnitude, firstPhase, secondMagnitude, secondPhase);
        (float[] first, float[] second) = (firstMagnitude.Data, secondMagnitude.LinearOn(grid).Data);
        (float[] from, float[] to) = (firstPhase.WithoutExtremes().NearestOn(grid).Data, secondPhase.WithoutExtremes().NearestOn(grid).Data);
        (float least, float most) = (Math.Min(Least(from), Least(to)), Math.Max(Most(from), Most(to)));
        float toRadians = most - least > 1.01f * MathF.Tau ? MathF.Tau / (most - least) : 1;
        var uniform = new Volume<float>(grid);
        Parallelism.ForRanges(grid.Count, (start, end) =>
        {
            for (int i = start; i < end; i++)
            {
                float power = first[i] * first[i] + second[i] * second[i];
                uniform.Data[i] = power == 0 ? 0 : ScannerRange * (0.5f + first[i] * second[i] * MathF.Cos((to[i] - from[i]) * toRadians) / power);
            }
        });
        return uniform;
    }

    /// <summary>T1 in milliseconds, from a uniform image that runs from 0 to 4095, from 0 to 1 or from −0.5 to 0.5.</summary>
    /// <param name="uniform">The uniform image, with its background as acquired.</param>
    /// <param name="protocol">The sequence's timing.</param>
    /// <param name="transmit">A B1+ map, in which the nominal flip angle is 1, 100 or 1000. Where it has no value, 1 is assumed.</param>
    public static Volume<float> T1Map(Volume<float> uniform, Mp2RageProtocol protocol, Volume<float>? transmit = null)
    {
        var signal = new Mp2RageSignal(protocol);
        (float black, float range) = ScaleOf(uniform);
        float[]? ratios = transmit is null ? null : TransmitRatios(transmit, uniform.Grid);
        T1Lookup[] tables = ratios is null
            ? [new(signal, 1)]
            : Parallelism.Map(TransmitLevels, i => new T1Lookup(signal, LeastTransmit + i * TransmitStep));
        var map = new Volume<float>(uniform.Grid);
        Parallelism.ForRanges(map.Data.Length, (start, end) =>
        {
            for (int i = start; i < end; i++)
            {
                float share = (uniform.Data[i] - black) / range;
                float place = ratios is null ? 0 : Math.Clamp((ratios[i] - LeastTransmit) / TransmitStep, 0, tables.Length - 1);
                int below = (int)place, above = Math.Min(below + 1, tables.Length - 1);
                map.Data[i] = float.IsFinite(share) ? float.Lerp(tables[below].At(share), tables[above].At(share), place - below) : float.NaN;
            }
        });
        return map;
    }

    /// <summary>Darkens the noise that fills air and bone in a uniform image, and leaves tissue as it is.</summary>
    /// <param name="uniform">The image to clean. Air goes to its lowest value.</param>
    /// <param name="secondInversion">The magnitude of the second inversion, which shows where there is signal.</param>
    /// <param name="strength">Scales the level of that signal at which a voxel is half darkened.</param>
    public static Volume<float> RemoveBackground(Volume<float> uniform, Volume<float> secondInversion, double strength = 1)
    {
        uniform = uniform.WithoutExtremes();
        Mp2RageRoles.Require(uniform, secondInversion);
        Volume<float> result = SignalOverAir(secondInversion, uniform.Grid, strength);
        float black = Least(uniform.Data);
        Parallelism.ForRanges(result.Data.Length, (start, end) =>
        {
            for (int i = start; i < end; i++)
            {
                // The weight S⁴ / (S⁴ + level⁴) reaches 1 sooner than O'Brien's (2014) square, so the coil's shading stays out of tissue.
                float squared = result.Data[i] * result.Data[i];
                result.Data[i] = black + (uniform.Data[i] - black) * (1 - 1 / (1 + squared * squared));
            }
        });
        return result;
    }

    /// <summary>The voxels that <see cref="RemoveBackground"/> darkens by less than half. Masking a T1 map with them changes no value.</summary>
    public static Volume<byte> WithSignal(Volume<float> secondInversion, Grid grid, double strength = 1) =>
        SignalOverAir(secondInversion, grid, strength).Above(1f);

    private static Volume<float> SignalOverAir(Volume<float> secondInversion, Grid grid, double strength)
    {
        Overlap.Require(secondInversion.Grid, grid, "the second inversion");
        Volume<float> signal = secondInversion.WithoutExtremes().WithoutMissing().LinearOn(grid).Clone();
        float tissue = Quantiles.Sample(signal.Data, Foreground.Bright(signal).Data).Median;
        if (!(tissue > 0 && strength > 0))
        {
            throw new InputException(
                "background removal needs a positive strength, and a second inversion with signal where the uniform image lies.");
        }

        double level = strength * Math.Min(new AirHistogram(secondInversion).Ceiling, MostAirShareOfTissue * tissue);
        Gaussian.SmoothInPlace(signal, new Vector3D(1, 1, 1) * AirSmoothingVoxels);
        TensorPrimitives.Divide(signal.Data, (float)level, signal.Data);
        return signal;
    }

    private static float Least(float[] values) => TensorPrimitives.MinNumber<float>(values);

    private static float Most(float[] values) => TensorPrimitives.MaxNumber<float>(values);

    /// <summary>Extreme voxels have no say, unless the rest of the image tells no scale without them.</summary>
    private static (float Black, float Range) ScaleOf(Volume<float> uniform)
    {
        (float Black, float Range)? whole = KnownScale(uniform.Data);
        return (whole is { Range: 1 } ? whole : KnownScale(uniform.WithoutExtremes().Data) ?? whole)
            ?? throw new InputException(
                FormattableString.Invariant($"the uniform image runs from {Least(uniform.Data):G4} to {Most(uniform.Data):G4}, ")
                    + "but T1 needs its original scale: 0 to 4095, 0 to 1, or -0.5 to 0.5.");
    }

    private static (float Black, float Range)? KnownScale(float[] values) => (Least(values), Most(values)) switch
    {
        ( >= -0.6f, <= 0.6f) => (-0.5f, 1),
        ( >= -0.1f, <= 1.1f) => (0, 1),
        ( >= -400, > 1100 and <= 4500) => (0, ScannerRange),
        _ => null,
    };

    private static float[] TransmitRatios(Volume<float> transmit, Grid grid)
    {
        Overlap.Require(transmit.Grid, grid, "the B1 map");
        transmit = transmit.WithoutExtremes();
        float median = Quantiles.Of(transmit.Data.Where(value => value > 0)).Median, nominal = MathF.Pow(10, MathF.Round(MathF.Log10(median)));
        if (nominal is not (1 or 100 or 1000))
        {
            throw new InputException(FormattableString.Invariant(
                $"the B1 map's median is {median:G4}; scale it so that the nominal flip angle is 1, 100 or 1000."));
        }

        return new Volume<float>(transmit.Grid, Array.ConvertAll(transmit.Data, value => value > 0 && float.IsFinite(value) ? value / nominal : 1))
            .LinearOn(grid, outside: 1).Data;
    }
}
