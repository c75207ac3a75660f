using System.Numerics.Tensors;
using Gyrus.Formats.Tables;
using Gyrus.Imaging;

namespace Gyrus.Formats;

/// <summary>Finds what happens to labels and masks on their way through programs that take them for images, and scans given in their place.</summary>
internal static class LabelChecks
{
    /// <summary>Single precision holds every whole number up to this one.</summary>
    public const int LargestExactFloat = 1 << 24;

    /// <summary>How far from a whole number rounding alone may leave a label.</summary>
    public const double Slack = 0.1;

    /// <summary>Integers are said to have passed through single precision if this many ids all fit it, as most large ones do not.</summary>
    private const int FewestTellingIds = 3;

    /// <summary>Small negative ids are in use, as for "unknown".</summary>
    private const int LowestShortLabel = -10_000;

    /// <summary>A thresholded statistic also has a scan's texture, but fills less of its image than this.</summary>
    private const double LeastScanShare = 0.05;

    /// <summary>Warns of doubtful labels. Ids that single precision rounded are restored from the table beside the image.</summary>
    public static Volume<int> Examined(Volume<int> labels, string path, ImageHeader header)
    {
        var patches = Patches.Of(labels);
        if (patches.LookLikeAScan)
        {
            InputWarnings.Raise(path, "this looks like a scan, not like labels, as few voxels equal their neighbours; were two arguments swapped?");
            return labels;
        }

        if (patches.LookAveraged)
        {
            InputWarnings.Raise(
                path,
                "these labels look interpolated: most borders hold an id between those of their two sides, which makes false regions. "
                    + "Resample the original by nearest neighbour.");
        }

        if (header is { Type: VoxelType.Int16, IsScaled: false } && TensorPrimitives.Min<int>(labels.Data) is < LowestShortLabel and var lowest)
        {
            InputWarnings.Raise(path, $"the label {lowest} suggests that ids overflowed their 16-bit storage; save the original as 32-bit integers.");
        }

        return labels.Data.AsSpan().ContainsAnyInRange(LargestExactFloat + 1, int.MaxValue) ? WithLargeIds(labels, path, header) : labels;
    }

    /// <summary>Warns if what is used as a mask is a scan.</summary>
    public static void ExamineMask(Volume<float> values, Volume<byte> mask, string path)
    {
        if (mask.CountInside() > LeastScanShare * mask.Data.Length && Patches.Of(values).LookLikeAScan)
        {
            InputWarnings.Raise(path, "this looks like a scan, not like a mask, and all of it above 0.5 counts; were two arguments swapped?");
        }
    }

    private static Volume<int> WithLargeIds(Volume<int> labels, string path, ImageHeader header)
    {
        int[] large = [.. labels.Data.Where(id => id > LargestExactFloat).Distinct().Order()];
        bool wasFloat = header.Type == VoxelType.Float32 || (large.Length >= FewestTellingIds && large.All(id => (int)(float)id == id));
        if (!wasFloat)
        {
            return labels;
        }

        ILookup<long, int> candidates = (LabelFile.Beside(path) ?? []).ToLookup(label => (long)(float)label.Id, label => label.Id);
        Dictionary<int, int> restored = large.Where(id => candidates[id].Count() == 1).ToDictionary(id => id, id => candidates[id].Single());
        if (Array.FindAll(large, id => !restored.ContainsKey(id)) is [var first, ..] doubtful)
        {
            InputWarnings.Raise(
                path,
                $"{doubtful.Length} ids, such as {first}, have passed through float32, which rounds those above {LargestExactFloat}; "
                    + "they may name the wrong regions, or several at once. Use the original, stored as integers.");
        }

        return restored.Any(id => id.Key != id.Value) ? VolumeEditing.Relabel(labels, restored) : labels;
    }
}
