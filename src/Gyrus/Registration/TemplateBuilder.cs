using System.Numerics;
using System.Numerics.Tensors;
using System.Runtime.InteropServices;
using Gyrus.Imaging;
using Gyrus.Numerics;

namespace Gyrus.Registration;

/// <summary>
/// Builds an unbiased group template (Guimond 2000): each round registers every scan to the current mean,
/// and then undoes the mean of those transforms, so that the shape of no single scan survives.
/// </summary>
public static class TemplateBuilder
{
    private const double MarginShare = 0.15, OutlierShare = 0.7;

    /// <summary>Builds the template of two or more scans of one contrast.</summary>
    public static TemplateResult Build(
        IReadOnlyList<Volume<float>> scans,
        TemplateOptions? options = null,
        IProgress<ProgressUpdate>? progress = null,
        CancellationToken cancellation = default)
    {
        Validate(scans.Count, options ??= new TemplateOptions());
        RequireScans(scans);
        scans = [.. scans.Select(scan => scan.WithoutExtremes())];
        Volume<byte>[] tissue = [.. scans.Select((scan, i) => scan.Above(IntensityRange.Of(scan, null, $"number {i + 1}").Foreground))];
        float[] gains = Gains(scans, options.Masks.Count > 0 ? options.Masks : tissue);
        Extent anatomy = Extent.Of(tissue[0]);
        Grid grid = scans[0].Grid.Crop(Box.Around(tissue[0]).Grow(MarginShare * anatomy.Size, scans[0].Grid));
        grid = grid.WithSpacing(options.Resolution ?? Math.Max(Math.Cbrt(grid.VoxelVolume), grid.Spacing.Smallest)).AffordableFor(scans[0].Grid);
        (Volume<float> template, Volume<float> deviation) = (scans[0], scans[0]);
        var transforms = new Transform[scans.Count];
        var fits = new RegistrationResult[scans.Count];
        for (int round = 0; round <= options.Rounds; round++)
        {
            for (int i = 0; i < scans.Count; i++)
            {
                progress.Report(round == 0 ? "Aligning the scans" : $"Round {round} of {options.Rounds}", (double)i / scans.Count);
                fits[i] = ImageRegistration.Register(template, scans[i], Settings(options, round, i, fits[i]), null, cancellation);
            }

            Transform correction = MeanShape(fits, anatomy.Centre, grid);
            transforms = [.. fits.Select(fit => correction.Then(fit.Forward))];
            (template, deviation) = Average(scans, gains, transforms, grid, cancellation);
        }

        return new TemplateResult(
            template.WithoutMissing(), deviation.WithoutMissing(), transforms, [.. fits.Select(fit => fit.Score)], [.. Doubts(fits)]);
    }

    private static void Validate(int scans, TemplateOptions options)
    {
        if (scans < 2 || (options.Masks.Count > 0 && options.Masks.Count != scans))
        {
            throw new InputException(
                $"a template needs at least two scans, and a mask for each or for none; there are {scans} scans and {options.Masks.Count} masks.");
        }

        if (options.Rounds < 1 || options.Resolution is not (null or > 0))
        {
            throw new InputException("the rounds and the resolution of a template must be positive.");
        }
    }

    /// <summary>A wildcard brings in the masks and labels that lie beside the scans. A template of shapes alone is fine.</summary>
    private static void RequireScans(IReadOnlyList<Volume<float>> scans)
    {
        int[] masks = [.. Enumerable.Range(0, scans.Count).Where(i => scans[i].IsMaskOrLabels())];
        if (masks.Length > 0 && masks.Length < scans.Count)
        {
            throw new InputException(
                scans[masks[0]].Grid.Source() ?? $"scan {masks[0] + 1}",
                "this is a mask or a label image among the scans; leave it out, or give it as a mask.");
        }
    }

    /// <summary>The factors that give every scan the same median within its mask.</summary>
    private static float[] Gains(IReadOnlyList<Volume<float>> scans, IReadOnlyList<Volume<byte>> masks)
    {
        float[] medians = [.. scans.Zip(masks, (scan, mask) => Quantiles.Sample(scan.Data, mask.PlacedOn(scan.Grid).Data).Median)];
        return Array.ConvertAll(medians, median => medians.All(each => each > 0) ? medians.Average() / median : 1);
    }

    /// <summary>The first rounds have a blurred mean to aim at, so they leave out the finest level.</summary>
    private static RegistrationOptions Settings(TemplateOptions options, int round, int scan, RegistrationResult? before)
    {
        RegistrationOptions given = options.Registration;
        return given with
        {
            Model = round == 0 && given.Model == TransformModel.Deformable ? TransformModel.Affine : given.Model,
            Iterations = round <= options.Rounds / 2 && given.Iterations.Count > 1 ? [.. given.Iterations.SkipLast(1), 0] : given.Iterations,
            Initial = before is null ? null : new AffineTransform(before.Affine),
            MovingMask = options.Masks.ElementAtOrDefault(scan),
        };
    }

    /// <summary>The inverse of the mean transform, once each scan's own pose in its scanner is taken out.</summary>
    private static Transform MeanShape(RegistrationResult[] fits, Vector3D centre, Grid grid)
    {
        Transform[] shapes = [.. fits.Select(fit => fit.Forward.Then(new AffineTransform(
            Affine.Translation(fit.Affine.Apply(centre)) * fit.Affine.OrthogonalPart() * Affine.Translation(-centre)).Inverse()))];
        if (shapes.All(shape => shape is AffineTransform))
        {
            Vector3D Mean(int column) => shapes.Select(shape => shape.LinearPart().Column(column)).Aggregate((a, b) => a + b) / shapes.Length;
            return new AffineTransform(new Affine(Mean(0), Mean(1), Mean(2), Mean(3))).Inverse();
        }

        var mean = new Volume<Vector3>(grid);
        Span<float> sums = MemoryMarshal.Cast<Vector3, float>(mean.Data.AsSpan());
        foreach (Transform shape in shapes)
        {
            TensorPrimitives.MultiplyAdd(
                MemoryMarshal.Cast<Vector3, float>(DisplacementField.Sample(shape, grid).Displacements.Data), 1f / shapes.Length, sums, sums);
        }

        return DisplacementField.Sample(new DisplacementField(mean).Inverse(), grid);
    }

    /// <summary>Welford's running mean and deviation over the scans that cover each voxel; NaN where none does.</summary>
    private static (Volume<float> Mean, Volume<float> Deviation) Average(
        IReadOnlyList<Volume<float>> scans, float[] gains, Transform[] transforms, Grid grid, CancellationToken cancellation)
    {
        Volume<float> mean = new(grid), spread = new(grid), counts = new(grid);
        foreach ((int scan, Transform transform) in transforms.Index())
        {
            float[] aligned = Resampler.Resample(scans[scan], transform, grid, Interpolation.Cubic, float.NaN).Data;
            (float least, float gain) = (TensorPrimitives.MinNumber<float>(scans[scan].Data), gains[scan]);
            Parallelism.ForRanges(grid.Count, (start, end) =>
            {
                for (int i = start; i < end; i++)
                {
                    if (float.IsFinite(aligned[i]))
                    {
                        float value = Math.Max(aligned[i], least) * gain, surprise = value - mean.Data[i];
                        mean.Data[i] += surprise / ++counts.Data[i];
                        spread.Data[i] += surprise * (value - mean.Data[i]);
                    }
                }
            }, cancellation: cancellation);
        }

        TensorPrimitives.Divide(spread.Data, counts.Data, spread.Data);
        TensorPrimitives.Sqrt(spread.Data, spread.Data);
        return (mean.Masked(counts.Above(0f), float.NaN), spread);
    }

    private static IEnumerable<string> Doubts(RegistrationResult[] fits)
    {
        float usual = Quantiles.Of(fits.Select(fit => (float)fit.LinearScore)).Median;
        return fits.SelectMany((fit, i) => fit.Warnings
            .Concat(fit.LinearScore < OutlierShare * usual ? ["It fits the template much worse than the others; check it, or leave it out."] : [])
            .Select(warning => $"Scan {i + 1}: {warning}"));
    }
}
