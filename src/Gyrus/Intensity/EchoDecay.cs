using Gyrus.Imaging;
using Gyrus.Intensity.Relaxation;
using Gyrus.Numerics;

namespace Gyrus.Intensity;

/// <summary>Fits S₀·exp(−TE/T) to magnitude echoes: T2 from spin echoes, and T2* from gradient echoes.</summary>
public static class EchoDecay
{
    private const string Step = "Fitting the decay";
    private const int RangeLength = 4096;
    private const double MostShareWithoutDecay = 0.25;

    /// <summary>Fits each voxel. There is one echo time, in milliseconds, for each frame; their order is free.</summary>
    public static DecayResult Fit(
        Series<float> echoes,
        IReadOnlyList<double> echoTimes,
        DecayOptions? options = null,
        IProgress<ProgressUpdate>? progress = null,
        CancellationToken cancellation = default)
    {
        options ??= new DecayOptions();
        int[] used = UsedEchoes(echoes.Frames.Count, echoTimes, options);
        progress.Report(Step);
        Volume<float>[] ordinary = [.. used.Select(echo => echoes.Frames[echo].WithoutExtremes())];
        Volume<float> earliest = ordinary[0];
        Volume<byte> mask = options.Mask is null ? DefaultMask(earliest) : Foreground.Placed(options.Mask, echoes.Grid);
        string[] strays = [.. EchoTrain.Doubts(ordinary, used, mask)];
        SnrResult? noise = options is { Floor: NoiseFloor.Rician, Sigma: null }
            ? SignalToNoise.Measure(earliest, new SnrOptions { Mask = mask })
            : null;
        var result = new DecayResult(echoes.Grid) { Sigma = options.Floor == NoiseFloor.Rician ? options.Sigma ?? noise!.Sigma : 0 };
        float[][] frames = [.. ordinary.Select(echo => echo.Data)];
        double[] times = [.. used.Select(echo => echoTimes[echo])];
        int done = 0;
        Parallelism.ForRanges(
            mask.Data.Length,
            (start, end) =>
            {
                FitRange(new DecayFit(times, result.Sigma, options.Floor == NoiseFloor.Offset), frames, mask.Data, start..end, result);
                progress.Report(Step, (double)Interlocked.Add(ref done, end - start) / mask.Data.Length);
            },
            RangeLength,
            cancellation);
        result.Warnings = [.. noise?.Warnings ?? [], .. Doubts(result, mask.CountInside(), times[^1]).Concat(strays).Take(1)];
        return result;
    }

    private static string[] Doubts(DecayResult result, int fitted, double lastEcho)
    {
        int flat = result.Time.Above((float)(0.99 * DecayFit.LongestOverLastEcho * lastEcho)).CountInside();
        return flat > MostShareWithoutDecay * fitted
            ? [$"the signal does not decay in {flat} of {fitted} voxels; check that the echo times are in the volumes' order."]
            : [];
    }

    private static Volume<byte> DefaultMask(Volume<float> image) =>
        Foreground.Of(image) is var mask && Foreground.SplitsTissue(mask, image) ? image.Above(0f) : mask;

    private static int[] UsedEchoes(int frames, IReadOnlyList<double> echoTimes, DecayOptions options)
    {
        if (echoTimes.Count != frames)
        {
            throw new InputException($"there are {frames} volumes but {echoTimes.Count} echo times; give one for each.");
        }

        if (!echoTimes.All(time => time > 0 && double.IsFinite(time)) || options is not { Sigma: null or >= 0, SkippedEchoes: >= 0 })
        {
            throw new InputException("echo times must be positive, and the noise level and the number of skipped echoes not negative.");
        }

        int[] used = [.. Enumerable.Range(0, frames).OrderBy(echo => echoTimes[echo]).Skip(options.SkippedEchoes)];
        int needed = options.Floor == NoiseFloor.Offset ? 3 : 2, distinct = used.DistinctBy(echo => echoTimes[echo]).Count();
        return distinct >= needed ? used : throw new InputException($"this fit needs at least {needed} different echo times, and has {distinct}.");
    }

    private static void FitRange(DecayFit fit, float[][] frames, byte[] mask, Range range, DecayResult result)
    {
        for (int i = range.Start.Value; i < range.End.Value; i++)
        {
            if (mask[i] != 0 && fit.TryFit(frames, i, out double amplitude, out double time, out double residual))
            {
                (result.Time.Data[i], result.Rate.Data[i]) = ((float)time, (float)(1000 / time));
                (result.Amplitude.Data[i], result.Residual.Data[i]) = ((float)amplitude, (float)residual);
            }
        }
    }
}
