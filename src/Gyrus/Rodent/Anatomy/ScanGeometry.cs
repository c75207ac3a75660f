using Gyrus.Imaging;
using Gyrus.Numerics;

namespace Gyrus.Rodent.Anatomy;

/// <summary>A scan's true scale and axes, and the atlas's place in it.</summary>
/// <param name="Header">The correction to the header.</param>
/// <param name="ToAtlas">The map from the corrected world to the atlas's.</param>
/// <param name="Score">How well the atlas's outline matches.</param>
/// <param name="Agreement">How well its inner detail matches.</param>
/// <param name="Lead">How far the pose is ahead of any in another orientation.</param>
internal sealed record ScanGeometry(HeaderCorrection Header, Affine ToAtlas, double Score, double Agreement, double Lead)
{
    /// <summary>The longest side of a believable field of view, in millimetres of a mouse.</summary>
    private const double ShortestView = 7, LongestView = 110;

    /// <summary>What the header's own orientation, and a perfect match of inner detail, add to an outline's score.</summary>
    private const double HeaderTrust = 0.04, DetailWeight = 0.4;

    /// <summary>Inner detail that correlates less than this with the template's has the opposite contrast.</summary>
    private const double ReversedCorrelation = -0.12;

    /// <summary>Whether what is bright in the template is dark in the scan, as fluid is in a T1w.</summary>
    public bool IsReversed { get; private init; }

    /// <summary>The outline and the detail together, by which fits at different scales are compared.</summary>
    public double Evidence => Score + DetailWeight * Agreement;

    /// <summary>The atlas's brain on a grid of the corrected world.</summary>
    public Volume<byte> BrainOn(Grid grid, AtlasModel model) => model.Brain.Moved(ToAtlas.Inverse()).NearestOn(grid);

    /// <summary>The share of the atlas's brain that lies in a grid of the corrected world.</summary>
    public double Coverage(Grid grid, AtlasModel model)
    {
        double seen = BrainOn(grid, model).CountInside() * grid.VoxelVolume * Math.Abs(ToAtlas.Determinant);
        return Math.Min(1, seen / (model.Brain.CountInside() * model.Brain.Grid.VoxelVolume));
    }

    /// <summary>The longest side of a field of view.</summary>
    public static double Length(Grid grid) => Enumerable.Range(0, 3).Max(axis => grid.Size(axis) * grid.Spacing[axis]);

    /// <summary>The field of view without slices of padding, which would make a false edge where they cut the anatomy.</summary>
    public static Box Acquired(Volume<float> scan)
    {
        const double CutShare = 0.4;
        Volume<byte> present = scan.Above(0f);
        Box box = Box.Around(present);
        int End(int end, int edge, Box face) => present.Crop(face).CountInside() > CutShare * face.SizeX * face.SizeY * face.SizeZ ? end : edge;
        return new Box(
            End(box.StartX, 0, box with { EndX = box.StartX + 1 }),
            End(box.StartY, 0, box with { EndY = box.StartY + 1 }),
            End(box.StartZ, 0, box with { EndZ = box.StartZ + 1 }),
            End(box.EndX, scan.Grid.SizeX, box with { StartX = box.EndX - 1 }),
            End(box.EndY, scan.Grid.SizeY, box with { StartY = box.EndY - 1 }),
            End(box.EndZ, scan.Grid.SizeZ, box with { StartZ = box.EndZ - 1 }));
    }

    /// <summary>Tries each power of ten that gives a believable field of view, unless a scale is given.</summary>
    public static ScanGeometry Find(Volume<float> scan, AtlasModel model, MouseOptions options, CancellationToken cancellation)
    {
        double length = Length(scan.Grid) / model.Size;
        if (options.Scale * length is < ShortestView / 10 or > LongestView * 10)
        {
            throw new InputException(FormattableString.Invariant($"that scale makes the scan {options.Scale * Length(scan.Grid):G3} mm long."));
        }

        double[] scales = options.Scale is { } given
            ? [given]
            : [.. Enumerable.Range(0, 2).Select(step => Math.Pow(10, step + Math.Ceiling(Math.Log10(ShortestView / length))))
                .Where(scale => length * scale < LongestView)];
        return scales.Select(scale => At(scale, scan, model, options.ActualAxes, cancellation)).MaxBy(found => found.Evidence)!;
    }

    public static ScanGeometry At(double scale, Volume<float> scan, AtlasModel model, string? axes, CancellationToken cancellation)
    {
        var assumed = new HeaderCorrection(scan.Grid, axes ?? AxisCodes.Of(scan.Grid), scale);
        OutlinePose[] poses = new PoseSearch(assumed.Apply(scan.Crop(Acquired(scan))), model).Run(anyAxes: axes is null, cancellation);
        string AxesOf(OutlinePose pose) => axes is null ? AxisCodes.Of(assumed.Corrected.Moved(pose.Rigid.Inverse())) : assumed.ActualAxes;
        double Merit(OutlinePose pose) => pose.Score + DetailWeight * pose.Agreement + (AxesOf(pose) == assumed.ActualAxes ? HeaderTrust : 0);
        OutlinePose best = poses.MaxBy(Merit);
        double rival = poses.Where(pose => AxesOf(pose) != AxesOf(best)).Select(Merit).DefaultIfEmpty(0).Max();
        var header = new HeaderCorrection(scan.Grid, AxesOf(best), scale);
        Affine toAtlas = Affine.Translation(model.Outline.Centre) * best.Matrix.Inverse() * assumed.Matrix * header.Matrix.Inverse();
        return new ScanGeometry(header, toAtlas, best.Score, best.Agreement, Merit(best) - rival)
        {
            IsReversed = best.Correlation < ReversedCorrelation,
        };
    }
}
