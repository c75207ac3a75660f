using System.Text.RegularExpressions;
using Gyrus.Formats;
using Gyrus.Formats.Tables;
using Gyrus.Imaging;
using Gyrus.Numerics;

namespace Gyrus.Reports.Viewer;

/// <summary>One frame of an image, as values, labels or colours.</summary>
internal static partial class VolumeLayer
{
    private const int MostVoxels = 1 << 28, ColourChannels = 3;

    /// <param name="path">The image.</param>
    /// <param name="frame">The volume of a series, from 0.</param>
    /// <param name="mayRead">Whether a file that the image leads to may be read.</param>
    public static LayerPacket Read(string path, int frame, Func<string, bool> mayRead)
    {
        if (!InputFile.Guard(path, () => ImageFormats.FilesRead(path).All(mayRead)))
        {
            throw new InputException(path, "the image's voxels are missing, or lie outside the folder.");
        }

        using ImageSource image = ImageFormats.Open(path);
        (ImageHeader header, string stem) = (image.Header, ImageFormats.Stem(path));
        if (header.Grid.Count > MostVoxels)
        {
            throw new InputException(path, $"the viewer shows at most {MostVoxels:N0} voxels; crop or resample the image.");
        }

        LayerPacket packet = Placed(header.Grid).Fact("frames", header.Volumes);
        if (header.Volumes == ColourChannels && (header.Type.Channels() == ColourChannels || ColourName().IsMatch(stem)))
        {
            return packet.Fact("frames", 1).Array("colours", Colours([.. image.Volumes<float>()], header.Type.Channels() > 1 ? 1 : byte.MaxValue));
        }

        frame = Math.Clamp(frame, 0, header.Volumes - 1);
        return Names(path, stem, header, mayRead) is { } names
            ? packet.Labels(Array.ConvertAll(image.Volumes<double>().ElementAt(frame).Data, id => (int)Math.Round(id)), names, header.Grid)
            : packet.Scalars(image.Volumes<float>().ElementAt(frame).WithoutMissing().Data);
    }

    [GeneratedRegex("(^|[-_])(colour-fa|v1)$")]
    private static partial Regex ColourName();

    [GeneratedRegex(@"(^|[-_+.])(d?seg|aseg|labels?|lbls|layers|columns|rim|ribbon|rois?)$", RegexOptions.IgnoreCase)]
    private static partial Regex LabelName();

    private static LayerPacket Placed(Grid grid) => new LayerPacket()
        .Fact("size", new[] { grid.SizeX, grid.SizeY, grid.SizeZ })
        .Fact("spacing", new[] { grid.Spacing.X, grid.Spacing.Y, grid.Spacing.Z })
        .Fact("columns", Columns(grid.VoxelToWorld))
        .Fact("turn", new { ToDisplay = Columns(Straightening(grid)), ToWorld = Columns(Straightening(grid).Inverse()) });

    private static double[] Columns(Affine affine) => [.. Enumerable.Range(0, 12).Select(i => affine[i % 3, i / 3])];

    /// <summary>
    /// The turn that lays a grid's axes along the world's. NiiVue slices volumes along their voxels but meshes along the world's
    /// planes, so on an oblique background the two agree only after this turn.
    /// </summary>
    private static Affine Straightening(Grid grid)
    {
        Vector3D Along(int axis)
        {
            int code = "RASLPI".IndexOf(AxisCodes.Of(grid)[axis], StringComparison.Ordinal);
            return new Vector3D(code % 3 == 0 ? 1 : 0, code % 3 == 1 ? 1 : 0, code % 3 == 2 ? 1 : 0) * (code < 3 ? 1 : -1) * grid.Spacing[axis];
        }

        return new Affine(Along(0), Along(1), Along(2), default) * (grid.WorldToVoxel with { Offset = default });
    }

    /// <summary>The names of an image's labels, which may be none; null if it does not hold labels.</summary>
    private static IReadOnlyList<Label>? Names(string path, string stem, ImageHeader header, Func<string, bool> mayRead)
    {
        if (ImageFormats.Companion(path, ".tsv") is { } table && mayRead(table))
        {
            try
            {
                return LabelFile.Read(table);
            }
            catch (InputException)
            {
                // A table of measurements may share an image's name.
            }
        }

        bool isWhole = !header.IsScaled && header.Type is not (VoxelType.Float32 or VoxelType.Float64);
        return isWhole && stem.EndsWith("mask", StringComparison.OrdinalIgnoreCase) ? [new Label(1, "inside", Palette.Red)]
            : isWhole && LabelName().IsMatch(stem) ? []
            : null;
    }

    private static byte[] Colours(Volume<float>[] channels, float scale)
    {
        byte[] colours = new byte[channels[0].Data.Length * ColourChannels];
        for (int i = 0; i < colours.Length; i++)
        {
            colours[i] = byte.CreateSaturating(MathF.Abs(channels[i % ColourChannels].Data[i / ColourChannels]) * scale);
        }

        return colours;
    }
}
