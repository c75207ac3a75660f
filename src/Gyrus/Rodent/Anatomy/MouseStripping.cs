using System.Numerics.Tensors;
using Gyrus.Imaging;
using Gyrus.LevelSets;

namespace Gyrus.Rodent.Anatomy;

/// <summary>The steps of <see cref="MouseBrain.Strip"/>.</summary>
internal sealed class MouseStripping(AtlasModel model, MouseOptions options, CancellationToken cancellation)
{
    private const int FewestSlices = 4;

    /// <summary>How deep a voxel must lie in the affinely placed atlas to be surely brain, in millimetres of a mouse.</summary>
    private const double CoreMillimetres = 0.4;

    private readonly List<string> warnings = [];

    public MouseStripResult Run(Volume<float> scan)
    {
        scan = Checked(scan.WithoutExtremes());
        (Volume<byte>? given, Volume<byte>? lesion) = (Placed(options.Mask, scan.Grid, "brain"), Placed(options.Lesion, scan.Grid, "lesion"));
        Volume<float> searched = given is null ? scan : scan.Masked(given);
        var geometry = ScanGeometry.Find(searched, model, options, cancellation);
        FitVerdict.Require(geometry, searched, model, options, cancellation);

        HeaderCorrection header = geometry.Header;
        Volume<float> image = header.Apply(scan);
        lesion = lesion is null ? null : header.Apply(lesion);
        Volume<byte>? existing = BrainMasking.Existing(image, model, geometry.ToAtlas);
        Volume<byte> mask = given is not null ? header.Apply(given) : existing ?? FindMask(image, geometry, lesion);
        mask = lesion is null ? mask : mask.Or(lesion);
        double coverage = geometry.Coverage(image.Grid.Crop(ScanGeometry.Acquired(image)), model);
        return new MouseStripResult(header, BrainLevel.Unbiased(image, Healthy(mask, lesion), cancellation), mask)
        {
            Lesion = lesion,
            ToAtlas = geometry.ToAtlas,
            FitScore = Math.Min(1, geometry.Score),
            Coverage = coverage,
            IsReversed = geometry.IsReversed,
            WasStripped = existing is not null,
            Warnings = [.. warnings, .. FitVerdict.Warnings(geometry, coverage, options)],
        };
    }

    private static Volume<byte> Healthy(Volume<byte> brain, Volume<byte>? lesion)
    {
        const double LeastShare = 0.2;
        Volume<byte> healthy = lesion is null ? brain : brain.Without(lesion);
        return healthy.CountInside() > LeastShare * brain.CountInside()
            ? healthy
            : throw new InputException("the lesion mask leaves less than a fifth of the brain to fit the atlas to; check that it is not inverted.");
    }

    /// <summary>The scan with its missing and negative voxels at zero.</summary>
    private Volume<float> Checked(Volume<float> scan)
    {
        if (options.Scale is not (null or (> 0 and < double.PositiveInfinity)))
        {
            throw new InputException("the scale must be a positive number.");
        }

        Volume<byte> present = scan.WithoutMissing().Above(0f);
        (Box box, scan) = (Box.Around(present), scan.Masked(present));
        return TensorPrimitives.Max(scan.Data) == TensorPrimitives.Min(scan.Data) ? throw new InputException("the scan is blank.")
            : Math.Min(box.SizeX, Math.Min(box.SizeY, box.SizeZ)) < FewestSlices
                ? throw new InputException($"the scan has fewer than {FewestSlices} slices, which is too few to place an atlas.")
            : scan;
    }

    private Volume<byte>? Placed(Volume<byte>? mask, Grid grid, string role)
    {
        if (mask is null || (role == "lesion" && mask.CountInside() == 0))
        {
            return null;
        }

        // The result has a place for these warnings.
        using IDisposable listener = InputWarnings.Listen(warnings.Add);
        return mask.Above((byte)0).PlacedOn(grid, $"the {role} mask");
    }

    private Volume<byte> FindMask(Volume<float> whole, ScanGeometry geometry, Volume<byte>? lesion)
    {
        const double MarginMillimetres = 2;
        Volume<float> view = whole.Crop(ScanGeometry.Acquired(whole));
        Volume<byte> placed = geometry.BrainOn(view.Grid, model);
        Box box = Box.Around(placed).Grow(MarginMillimetres * model.Size, view.Grid).Within(view.Grid);
        lesion = lesion?.NearestOn(view.Grid.Crop(box));
        Volume<byte> core = Healthy(placed.Crop(box).Erode(CoreMillimetres * model.Size), lesion);
        Volume<float> level = BrainLevel.Scaled(BrainLevel.Unbiased(view.Crop(box), core, cancellation), core);
        return BrainMasking.Find(level, model, geometry.ToAtlas, lesion, cancellation).NearestOn(whole.Grid);
    }
}
