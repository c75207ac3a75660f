using System.Numerics;
using Gyrus.Formats;
using Gyrus.Imaging;

namespace Gyrus.Registration;

/// <summary>An image file of any length, to be resampled onto a grid one volume at a time.</summary>
internal sealed class ResampledFile
{
    private readonly string source;
    private readonly IReadOnlyList<Transform> transforms;
    private readonly ImageHeader header;
    private readonly Interpolation kind;
    private readonly float outside;
    private readonly ValueKind values;
    private readonly bool isWide;

    /// <param name="source">The file to read.</param>
    /// <param name="grid">The grid to write.</param>
    /// <param name="transforms">One transform for all volumes, or one for each.</param>
    /// <param name="interpolation">If null, label-aware for what looks like labels, and else linear.</param>
    /// <param name="outside">The value beyond the source's field of view.</param>
    public ResampledFile(string source, Grid grid, IReadOnlyList<Transform> transforms, Interpolation? interpolation, float outside)
    {
        (this.source, this.transforms, this.outside) = (source, transforms, outside);
        ImageHeader given = ImageFile.ReadHeader(source);
        RequireOverlap(given.Grid, transforms[0], grid);
        values = interpolation is Interpolation.Linear or Interpolation.Cubic ? ValueKind.Unknown : ValueKind.Of(source);
        kind = interpolation ?? (values.AreLabels ? Interpolation.Label : Interpolation.Linear);
        isWide = ValueKind.IsWide(given.Type);
        IsLabels = values.AreWhole && outside == 0 && kind is Interpolation.Label or Interpolation.Nearest;
        if (interpolation is null && kind == Interpolation.Label)
        {
            Warnings.Add($"{source} looks like labels or a mask, so its values are not averaged; give --interpolation to choose.");
        }

        header = Describe(given, grid);
    }

    /// <summary>Whether the values stay integers from end to end.</summary>
    public bool IsLabels { get; }

    public bool HasGradients => header.Gradients is not null;

    public List<string> Warnings { get; } = [];

    public void Write(string target, CancellationToken cancellation)
    {
        if (IsLabels && header.Frames == 1)
        {
            Volume<int> labels = values.AreLabels ? ImageFile.ReadLabels(source) : ImageFile.ReadSingle<int>(source);
            Volume<int> moved = Resampler.ResampleLabels(labels, transforms[0], header.Grid, kind);
            if (Box.Around(moved).IsEmpty && !Box.Around(labels).IsEmpty)
            {
                InputWarnings.Raise(source, "no labelled voxel lands on the result's grid, so the result is all 0; check the transforms' direction.");
            }

            ImageFile.WriteLabels(target, moved);
        }
        else if (IsLabels)
        {
            Write<int>(target, (volume, transform) => Resampler.ResampleLabels(volume, transform, header.Grid, kind), cancellation);
        }
        else if (isWide && kind is Interpolation.Label or Interpolation.Nearest)
        {
            Write<double>(target, (volume, transform) => Resampler.PullDiscrete(volume, transform, header.Grid, kind, outside), cancellation);
        }
        else
        {
            Write<float>(target, ResampleImage, cancellation);
        }
    }

    /// <summary>The way back is only a guide to how much is lost, so the transform's linear part serves for it.</summary>
    private static void RequireOverlap(Grid given, Transform transform, Grid grid) =>
        Overlap.Require(given, transform.Apply, transform.LinearPart().Inverse().Apply, grid, "the input, after the transforms,");

    private Volume<float> ResampleImage(Volume<float> volume, Transform transform)
    {
        Volume<float> moved = Resampler.Resample(volume, transform, header.Grid, kind, outside);
        if (!moved.Data.AsSpan().ContainsAnyExcept(0, outside) && volume.Data.AsSpan().ContainsAnyExcept(0, outside))
        {
            InputWarnings.Raise(source, "none of its signal lands on the result's grid, so the result is blank; check the transforms' direction.");
        }

        return moved;
    }

    private void Write<T>(string target, Func<Volume<T>, Transform, Volume<T>> resample, CancellationToken cancellation)
        where T : unmanaged, INumber<T>
    {
        // A long chain is followed once, not once for each volume.
        IReadOnlyList<Transform> each = header.Frames > 2 && transforms is [not AffineTransform]
            ? [DisplacementField.Sample(transforms[0], header.Grid)]
            : transforms;
        using ImageSource image = ImageFormats.Open(source);
        IEnumerable<Volume<T>> moved = image.Volumes<T>(cancellation).Select((volume, i) => resample(volume, each[i % each.Count]));
        ImageFormats.Write(target, header with { Type = VoxelTypes.Of<T>() }, moved);
    }

    private ImageHeader Describe(ImageHeader given, Grid grid)
    {
        GradientTable? gradients = given.Volumes > 1 ? DiffusionFile.FindGradients(source, given) : null;
        if (gradients is not null && transforms.Any(transform => transform is not AffineTransform))
        {
            Warnings.Add("The diffusion gradients are turned by the transform's overall rotation only, not by its local deformation.");
        }

        if (given.Components > 1)
        {
            Warnings.Add($"{source} holds vectors or tensors; their components are resampled, but not reoriented.");
        }

        return new ImageHeader(grid, VoxelType.Float32)
        {
            Frames = given.Volumes,
            Components = given.Components,
            Intent = given.Intent,
            VectorsToRas = given.VectorsToRas,
            FrameSeconds = given.FrameSeconds,
            Gradients = gradients?.Rotated(i => transforms[i % transforms.Count].LinearPart().Inverse()),
        };
    }
}
