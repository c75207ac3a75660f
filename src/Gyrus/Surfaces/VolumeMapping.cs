using System.Numerics;
using System.Numerics.Tensors;
using Gyrus.Imaging;
using Gyrus.Numerics;

namespace Gyrus.Surfaces;

/// <summary>Carries values from volumes to the vertices of a mesh, through world space. <see cref="VoxelProjection"/> goes the other way.</summary>
public static class VolumeMapping
{
    private const int SamplesAcross = 7;

    /// <summary>The linearly interpolated value at each vertex; NaN where the volume does not reach, and in the zeros that pad a slab.</summary>
    public static float[] Sample(Volume<float> volume, Mesh mesh) => Interpolate(Screened(volume, mesh), mesh);

    /// <summary>The mean along the line from each vertex of an inner surface to the same vertex of an outer one, without missing values.</summary>
    public static float[] Sample(Volume<float> volume, Mesh inner, Mesh outer) => Mean(volume, Across(inner, outer));

    /// <summary>The label of the voxel that holds each vertex; 0 where the volume does not reach.</summary>
    public static int[] SampleLabels(Volume<int> labels, Mesh mesh) => Array.ConvertAll(mesh.Vertices, vertex =>
    {
        Vector3D voxel = labels.Grid.WorldToVoxel.Apply(vertex);
        (int x, int y, int z) = ((int)Math.Floor(voxel.X + 0.5), (int)Math.Floor(voxel.Y + 0.5), (int)Math.Floor(voxel.Z + 0.5));
        return labels.Grid.Contains(x, y, z) ? labels[x, y, z] : 0;
    });

    /// <summary>The commonest label other than 0 along the line from each vertex of an inner surface to the same vertex of an outer one.</summary>
    public static int[] SampleLabels(Volume<int> labels, Mesh inner, Mesh outer)
    {
        int[][] sheets = [.. Across(inner, outer).Select(sheet => SampleLabels(labels, sheet))];
        var chosen = new int[inner.Vertices.Length];
        Span<int> line = stackalloc int[SamplesAcross];
        for (int vertex = 0; vertex < chosen.Length; vertex++)
        {
            for (int k = 0, most = 0; k < line.Length; k++)
            {
                line[k] = sheets[k][vertex];
                int votes = line[k] == 0 ? 0 : line[..(k + 1)].Count(line[k]);
                (chosen[vertex], most) = votes > most ? (line[k], votes) : (chosen[vertex], most);
            }
        }

        return chosen;
    }

    /// <summary>Samples every volume of a series, on one surface or between two.</summary>
    internal static float[][] Sample(Series<float> series, Mesh inner, Mesh? outer)
    {
        Mesh[] sheets = outer is null ? [inner] : Across(inner, outer);
        return Parallelism.Map(series.Frames.Count, frame => Mean(series.Frames[frame], sheets));
    }

    /// <summary>The plain values at the vertices, for a volume that is known to hold no padding.</summary>
    internal static float[] Interpolate(Volume<float> volume, Mesh mesh)
    {
        var values = new float[mesh.Vertices.Length];
        Parallelism.ForRanges(values.Length, (start, end) =>
        {
            var sampler = new LinearSampler(volume);
            for (int i = start; i < end; i++)
            {
                var voxel = (Vector3)volume.Grid.WorldToVoxel.Apply(mesh.Vertices[i]);
                values[i] = sampler.Covers(voxel) ? sampler.At(voxel) : float.NaN;
            }
        });
        return values;
    }

    private static Volume<float> Screened(Volume<float> volume, Mesh mesh) => volume.Screened(mesh.Vertices.Length, vertex => mesh.Vertices[vertex]);

    private static float[] Mean(Volume<float> volume, Mesh[] sheets)
    {
        Volume<float> signal = Screened(volume, sheets[sheets.Length / 2]);
        float[] sums = new float[sheets[0].Vertices.Length], counts = new float[sums.Length];
        foreach (float[] values in sheets.Select(sheet => Interpolate(signal, sheet)))
        {
            for (int i = 0; i < values.Length; i++)
            {
                (sums[i], counts[i]) = float.IsFinite(values[i]) ? (sums[i] + values[i], counts[i] + 1) : (sums[i], counts[i]);
            }
        }

        TensorPrimitives.Divide(sums, counts, sums);
        return sums;
    }

    private static Mesh[] Across(Mesh inner, Mesh outer) =>
        [.. Enumerable.Range(0, SamplesAcross).Select(k => inner.Towards(outer, (k + 0.5f) / SamplesAcross))];
}
