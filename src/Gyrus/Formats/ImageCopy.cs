using System.Numerics;
using Gyrus.Formats.Nrrd;
using Gyrus.Imaging;

namespace Gyrus.Formats;

/// <summary>
/// Writes an open image again, one volume at a time and without interpolation, so that its voxel type, timing and gradients stay.
/// The properties say what changes on the way.
/// </summary>
internal sealed record ImageCopy
{
    private readonly ImageSource image;
    private readonly bool gradientsLieBeside;

    /// <summary>Gradient files that are named must fit the image; those that merely lie beside it are left behind if they do not.</summary>
    public ImageCopy(ImageSource image, string? bvalPath = null, string? bvecPath = null)
    {
        (this.image, Grid) = (image, image.Header.Grid);
        gradientsLieBeside = bvalPath is null && bvecPath is null && image.Header.Gradients is null;
        Volumes = [.. Enumerable.Range(0, image.Header.Volumes)];
        try
        {
            Gradients = DiffusionFile.FindGradients(image.Path, image.Header, bvalPath, bvecPath);
        }
        catch (InputException fault) when (bvalPath is null && bvecPath is null)
        {
            Warnings = [$"the gradients are left behind: {fault.Message}"];
        }
    }

    public IReadOnlyList<string> Warnings { get; } = [];

    /// <summary>A grid of the same voxel centres, in another order or extent.</summary>
    public Grid Grid { get; init; }

    /// <summary>Where the voxels of <see cref="Grid"/> really lie, if the header is wrong.</summary>
    public Grid? Placement { get; init; }

    /// <summary>The volumes to keep, counted from 0, in the order to write them.</summary>
    public IReadOnlyList<int> Volumes { get; init; }

    /// <summary>A mask on <see cref="Grid"/>, outside which voxels become 0.</summary>
    public Volume<byte>? Mask { get; init; }

    /// <summary>The gradients of all the source's volumes.</summary>
    public GradientTable? Gradients { get; init; }

    public NrrdEncoding Encoding { get; init; }

    public bool GradientsAsColumns { get; init; }

    /// <summary>The header that is written.</summary>
    public ImageHeader Header
    {
        get
        {
            ImageHeader source = image.Header;
            bool whole = Volumes.SequenceEqual(Enumerable.Range(0, source.Volumes));
            GradientTable? kept = Volumes.Count > 1 ? Gradients?.Subset(Volumes) : null;
            return new ImageHeader(
                Placement ?? Grid, source.IsScaled && source.Type.Scalar() != VoxelType.Float64 ? VoxelType.Float32 : source.Type.Scalar())
            {
                Frames = Volumes.Count,
                Components = whole ? source.Components : 1,
                Intent = whole || source.Components == 1 ? source.Intent : Intent.None,
                VectorsToRas = whole ? source.VectorsToRas : null,
                FrameSeconds = source.FrameSeconds * EvenStep(),
                Gradients = Placement is null ? kept : kept?.Rotated(Placement.VoxelToWorld * Grid.WorldToVoxel),
                GradientsAsColumns = GradientsAsColumns,
                Acquisition = whole && Grid == source.Grid ? source.Acquisition : null,
            };
        }
    }

    /// <param name="target">The file to write.</param>
    /// <param name="claim">Is told of each file before any is written, and may refuse it.</param>
    /// <param name="cancellation">Stops the copy between volumes.</param>
    public void Write(string target, Func<string, string>? claim = null, CancellationToken cancellation = default)
    {
        ImageHeader header = Header;
        if (header.Gradients is not null && SharesGradientFiles(target))
        {
            header = header with { Gradients = null };
        }

        foreach (string path in ImageFormats.FilesWritten(target, header, Encoding))
        {
            claim?.Invoke(path);
        }

        header.Type.Dispatch(new Writer(this, header, target, cancellation));
    }

    /// <summary>The step between the kept volumes if they rise evenly, and otherwise 0.</summary>
    private int EvenStep() =>
        Volumes.Zip(Volumes.Skip(1), (earlier, later) => later - earlier).Distinct().ToArray() is [> 0 and var step] ? step : 0;

    /// <summary>Whether the .bval and .bvec beside the source describe the target too, as when dwi.nii becomes dwi.nii.gz.</summary>
    private bool SharesGradientFiles(string target) =>
        !ImageFormats.IsNrrd(target) && gradientsLieBeside && !GradientsAsColumns && Grid == image.Header.Grid && Placement is null
        && Volumes.SequenceEqual(Enumerable.Range(0, image.Header.Volumes))
        && ImageFormats.WithEnding(Path.GetFullPath(target), "") == ImageFormats.WithEnding(Path.GetFullPath(image.Path), "")
        && ImageFormats.Companion(target, ".bvec") is not null;

    private IEnumerable<Volume<T>> Frames<T>(CancellationToken cancellation)
        where T : unmanaged, INumber<T>
    {
        // A volume is held only while a later place in the result waits for it.
        Dictionary<int, int> lastUse = Volumes.Index().GroupBy(use => use.Item).ToDictionary(uses => uses.Key, uses => uses.Last().Index);
        Dictionary<int, Volume<T>> held = [];
        int next = 0;
        foreach ((int index, Volume<T> volume) in image.Volumes<T>(cancellation).Index().Where(stored => lastUse.ContainsKey(stored.Index)))
        {
            held[index] = Mask is null ? volume.NearestOn(Grid) : volume.NearestOn(Grid).Masked(Mask);
            for (; next < Volumes.Count && held.TryGetValue(Volumes[next], out Volume<T>? ready); next++)
            {
                yield return ready;
                if (lastUse[Volumes[next]] == next)
                {
                    held.Remove(Volumes[next]);
                }
            }
        }
    }

    private sealed class Writer(ImageCopy copy, ImageHeader header, string target, CancellationToken cancellation) : IVoxelTypeAction
    {
        public void Run<T>()
            where T : unmanaged, INumber<T> => ImageFormats.Write(target, header, copy.Frames<T>(cancellation), copy.Encoding);
    }
}
