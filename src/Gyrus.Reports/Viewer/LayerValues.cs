using Gyrus.Imaging;
using Gyrus.Numerics;

namespace Gyrus.Reports.Viewer;

/// <summary>Puts the values of voxels or vertices into a packet, with what the page needs to colour them.</summary>
internal static class LayerValues
{
    /// <summary>The width of a colour table that every graphics card can hold.</summary>
    public const int MostLabels = 4096;

    /// <summary>Adds values, and a window that leaves out the background and the rare extremes.</summary>
    public static LayerPacket Scalars(this LayerPacket packet, float[] values)
    {
        const double Rare = 0.005;
        byte[] isSet = new byte[values.Length];
        for (int i = 0; i < values.Length; i++)
        {
            isSet[i] = values[i] == 0 ? (byte)0 : (byte)1;
        }

        Quantiles levels = Quantiles.Sample(values, isSet);
        float low = levels.Count > 0 ? Math.Min(levels[Rare], 0) : 0, high = levels.Count > 0 ? levels[1 - Rare] : 1;
        return packet.Array("values", values).Fact("window", new[] { low, high > low ? high : Math.Max(low + 1, 0) });
    }

    /// <summary>
    /// Adds labels as positions in a table of those that occur, since a graphics card cannot index by ids as large as Allen's.
    /// Position 0 is no label. Too many labels for a table are added as plain values.
    /// </summary>
    /// <param name="packet">The packet.</param>
    /// <param name="ids">The labels.</param>
    /// <param name="names">The names and colours of any of them.</param>
    /// <param name="grid">The grid of a volume, whose table also gives a point in each label.</param>
    public static LayerPacket Labels(this LayerPacket packet, int[] ids, IEnumerable<Label> names, Grid? grid = null)
    {
        int[] present = [0, .. ids.ToHashSet().Where(id => id != 0).Order()];
        if (present.Length > MostLabels)
        {
            return packet.Scalars(Array.ConvertAll(ids, id => (float)id));
        }

        Dictionary<int, ushort> positions = present.Index().ToDictionary(pair => pair.Item, pair => (ushort)pair.Index);
        ushort[] dense = new ushort[ids.Length];
        for (int i = 0; i < ids.Length; i++)
        {
            dense[i] = i > 0 && ids[i] == ids[i - 1] ? dense[i - 1] : positions[ids[i]];
        }

        Dictionary<int, Label> named = names.DistinctBy(label => label.Id).ToDictionary(label => label.Id);
        Vector3D[]? centres = grid is null ? null : Centres(dense, present.Length, grid);
        return packet.Array("positions", dense).Fact("labels", present
            .Select(id => named.GetValueOrDefault(id) ?? Label.WithDefaultColour(id, id == 0 ? "none" : $"label {id}"))
            .Select((label, i) => new { label.Id, label.Name, label.Colour, At = centres?[i] is { } at ? new[] { at.X, at.Y, at.Z } : null }));
    }

    /// <summary>The voxel of each label that is nearest its centroid, which itself may lie outside the label.</summary>
    private static Vector3D[] Centres(ushort[] dense, int count, Grid grid)
    {
        Vector3D Voxel(int i) => new(i % grid.SizeX, i / grid.SizeX % grid.SizeY, i / (grid.SizeX * grid.SizeY));
        Vector3D[] sums = new Vector3D[count], centres = new Vector3D[count];
        int[] sizes = new int[count];
        double[] nearest = [.. Enumerable.Repeat(double.MaxValue, count)];
        for (int i = 0; i < dense.Length; i++)
        {
            sums[dense[i]] += dense[i] > 0 ? Voxel(i) : default;
            sizes[dense[i]]++;
        }

        for (int i = 0; i < dense.Length; i++)
        {
            if (dense[i] is > 0 and var label && (Voxel(i) - sums[label] / sizes[label]).Length is var distance && distance < nearest[label])
            {
                (nearest[label], centres[label]) = (distance, Voxel(i));
            }
        }

        return Array.ConvertAll(centres, grid.VoxelToWorld.Apply);
    }
}
