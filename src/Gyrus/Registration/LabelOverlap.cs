using System.Runtime.InteropServices;
using Gyrus.Imaging;
using Gyrus.LevelSets;
using Gyrus.Numerics;

namespace Gyrus.Registration;

/// <summary>Dice and surface distances of two label images on one grid, each label within its own box.</summary>
internal static class LabelOverlap
{
    private const int MostLabels = 20_000;

    public static LabelAgreement[] Measure(Volume<int> reference, Volume<int> other, CancellationToken cancellation)
    {
        var boxes = new Dictionary<int, Box>();
        Enclose(reference, boxes);
        Enclose(other, boxes);
        int[] labels = [.. boxes.Keys.Order()];
        return Parallelism.Map(labels.Length, i =>
        {
            Box box = boxes[labels[i]].Grow(1);
            return Measure(labels[i], reference.Crop(box).AnyOf(labels[i]), other.Crop(box).AnyOf(labels[i]));
        }, cancellation);
    }

    /// <summary>A look-up table for labels that came without one.</summary>
    public static IEnumerable<Label> Unnamed(Volume<int> labels)
    {
        var boxes = new Dictionary<int, Box>();
        Enclose(labels, boxes);
        return boxes.Keys.Order().Select(id => Label.Numbered(id));
    }

    private static LabelAgreement Measure(int label, Volume<byte> first, Volume<byte> second)
    {
        (double firstCount, double secondCount) = (first.CountInside(), second.CountInside());
        (Volume<byte> firstBorder, Volume<byte> secondBorder) = (Border(first), Border(second));
        float[] distances = firstCount * secondCount == 0 ? [] : [.. Distances(firstBorder, secondBorder), .. Distances(secondBorder, firstBorder)];
        Quantiles sorted = Quantiles.Of(distances);
        return new LabelAgreement
        {
            Label = label,
            ReferenceVolume = firstCount * first.Grid.VoxelVolume,
            OtherVolume = secondCount * first.Grid.VoxelVolume,
            Dice = 2.0 * first.And(second).CountInside() / (firstCount + secondCount),
            MeanDistance = distances.Length > 0 ? distances.Average() : double.NaN,
            Hausdorff95 = sorted[0.95],
            Hausdorff = sorted[1],
        };
    }

    private static List<float> Distances(Volume<byte> from, Volume<byte> to)
    {
        (float[] distances, var found) = (DistanceTransform.ToMask(to).Data, new List<float>());
        for (int i = 0; i < distances.Length; i++)
        {
            if (from.Data[i] != 0)
            {
                found.Add(distances[i]);
            }
        }

        return found;
    }

    /// <summary>The voxels of a padded mask that share a face with the outside. A single slice has no faces above and below.</summary>
    private static Volume<byte> Border(Volume<byte> mask)
    {
        var border = new Volume<byte>(mask.Grid);
        (byte[] inside, int row, int slice) = (mask.Data, mask.Grid.SizeX, mask.Grid.SizeZ > 3 ? mask.Grid.SliceLength : 0);
        for (int i = mask.Grid.SliceLength; i < inside.Length - mask.Grid.SliceLength; i++)
        {
            border.Data[i] = (byte)(
                inside[i] & ~(inside[i - 1] & inside[i + 1] & inside[i - row] & inside[i + row] & inside[i - slice] & inside[i + slice]));
        }

        return border;
    }

    private static void Enclose(Volume<int> labels, Dictionary<int, Box> boxes)
    {
        Grid grid = labels.Grid;
        for (int line = 0; line < grid.SizeY * grid.SizeZ; line++)
        {
            (int z, int y) = Math.DivRem(line, grid.SizeY);
            ReadOnlySpan<int> row = labels.Row(y, z);
            for (int x = 0, end; x < row.Length; x = end)
            {
                end = row[x..].IndexOfAnyExcept(row[x]) is >= 0 and var length ? x + length : row.Length;
                if (row[x] != 0)
                {
                    ref Box box = ref CollectionsMarshal.GetValueRefOrAddDefault(boxes, row[x], out bool known);
                    box = !known ? new Box(x, y, z, end, y + 1, z + 1) : new Box(
                        Math.Min(box.StartX, x), Math.Min(box.StartY, y), Math.Min(box.StartZ, z),
                        Math.Max(box.EndX, end), Math.Max(box.EndY, y + 1), Math.Max(box.EndZ, z + 1));
                }
            }

            if (boxes.Count > MostLabels)
            {
                throw new InputException($"there are more than {MostLabels} different labels, which is the limit; is this a label image?");
            }
        }
    }
}
