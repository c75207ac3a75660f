using System.Numerics;
using System.Numerics.Tensors;
using Gyrus.Formats.Nrrd;
using Gyrus.Imaging;

namespace Gyrus.Formats;

/// <summary>
/// Reads and writes images. On reading, the content tells the format; on writing, the name's ending does.
/// Faults in a file raise <see cref="InputException"/>, and a file is never left half written.
/// </summary>
public static class ImageFile
{
    /// <summary>Reads a 2D or 3D image, with the header's scaling applied. Missing voxels stay NaN.</summary>
    public static Volume<float> Read(string path) => ReadSingle<float>(path);

    /// <summary>Reads a label image. Values stored as floats are rounded, and NaN is 0. Fractions, which interpolation leaves, are refused.</summary>
    public static Volume<int> ReadLabels(string path)
    {
        using ImageSource image = ImageFormats.Open(path);
        return LabelChecks.Examined(Only<int>(image), path, image.Header);
    }

    /// <summary>Reads a mask: 1 where the voxel is positive, or above one half in an image of probabilities.</summary>
    public static Volume<byte> ReadMask(string path)
    {
        Volume<float> values = Read(path).WithoutMissing();
        float largest = TensorPrimitives.Max<float>(values.Data);

        // Masks of 0 and 255 are common, and interpolation gives them a fringe of lower values.
        bool isBytes = largest == byte.MaxValue && 2 * values.Data.AsSpan().Count(largest) > values.Above(0f).CountInside()
            && values.Data.Any(value => !float.IsInteger(value));
        Volume<byte> mask = values.Above((isBytes ? largest : Math.Clamp(largest, 0, 1)) / 2);
        if (largest > 1 && !isBytes)
        {
            LabelChecks.ExamineMask(values, mask, path);
        }

        return mask;
    }

    /// <summary>Reads an image of any number of volumes. Colour channels and complex parts become volumes.</summary>
    public static Series<float> ReadSeries(string path) => ReadSeries<float>(path);

    /// <summary>Reads an image's geometry without its voxels.</summary>
    public static Grid ReadGrid(string path) => ReadHeader(path).Grid;

    /// <summary>Writes a volume in its own voxel type.</summary>
    public static void Write<T>(string path, Volume<T> volume)
        where T : unmanaged, INumber<T> => ImageFormats.Write(path, new ImageHeader(volume.Grid, VoxelTypes.Of<T>()), [volume]);

    /// <summary>Writes a series in its own voxel type.</summary>
    public static void Write<T>(string path, Series<T> series)
        where T : unmanaged, INumber<T>
    {
        var header = new ImageHeader(series.Grid, VoxelTypes.Of<T>())
        {
            Frames = series.Frames.Count,
            Components = series.Components,
            FrameSeconds = series.FrameSeconds,
        };
        ImageFormats.Write(path, header, series.Frames);
    }

    /// <summary>Rewrites an image in another format, one volume at a time, keeping its voxel type where it can, and its gradients.</summary>
    /// <param name="source">An image file, a folder of DICOM files or a Bruker scan.</param>
    /// <param name="target">The file to write.</param>
    /// <param name="encoding">How to store the voxels if the target is NRRD.</param>
    /// <returns>Doubts about the source's header or gradients.</returns>
    public static IReadOnlyList<string> Convert(string source, string target, NrrdEncoding encoding = NrrdEncoding.Gzip)
    {
        using ImageSource image = ImageFormats.Open(source);
        var copy = new ImageCopy(image) { Encoding = encoding };
        copy.Write(target, new InputGuard([source]).Check);
        return [.. image.Header.Warnings, .. copy.Warnings];
    }

    internal static ImageHeader ReadHeader(string path)
    {
        using ImageSource image = ImageFormats.Open(path);
        return image.Header;
    }

    internal static Series<T> ReadSeries<T>(string path)
        where T : unmanaged, INumber<T>
    {
        using ImageSource image = ImageFormats.Open(path);
        return new Series<T>(image.Volumes<T>()) { FrameSeconds = image.Header.FrameSeconds, Components = image.Header.Components };
    }

    /// <summary>Writes volumes that are computed one at a time, so that only one is in memory.</summary>
    internal static void WriteFrames<T>(string path, Grid grid, int count, Func<int, Volume<T>> frame)
        where T : unmanaged, INumber<T> =>
        ImageFormats.Write(path, new ImageHeader(grid, VoxelTypes.Of<T>()) { Frames = count }, Enumerable.Range(0, count).Select(frame));

    /// <summary>Writes labels in the smallest integer type that holds them.</summary>
    internal static void WriteLabels(string path, Volume<int> labels)
    {
        switch (TensorPrimitives.Min<int>(labels.Data), TensorPrimitives.Max<int>(labels.Data))
        {
            case ( >= 0, <= byte.MaxValue):
                Write(path, labels.As<int, byte>());
                break;
            case ( >= short.MinValue, <= short.MaxValue):
                Write(path, labels.As<int, short>());
                break;
            default:
                Write(path, labels);
                break;
        }
    }

    internal static Volume<T> ReadSingle<T>(string path)
        where T : unmanaged, INumber<T>
    {
        using ImageSource image = ImageFormats.Open(path);
        return Only<T>(image);
    }

    private static Volume<T> Only<T>(ImageSource image)
        where T : unmanaged, INumber<T> => image.Header.Volumes == 1
        ? image.Volumes<T>().First()
        : throw new InputException(
            image.Path, $"this is a series of {image.Header.Volumes} volumes, but one 3D image is needed; extract the volume you mean.");
}
