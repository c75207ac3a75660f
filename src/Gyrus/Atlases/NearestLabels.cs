using System.Numerics;
using Gyrus.Imaging;
using Gyrus.Numerics;
using Gyrus.Registration;

namespace Gyrus.Atlases;

/// <summary>Gives voxels that land just beside an atlas's labels the nearest of them.</summary>
internal static class NearestLabels
{
    private const int MostSteps = 8;

    /// <summary>Fills the zeros of <paramref name="labels"/> under a mask, from at most <paramref name="reach"/> millimetres away.</summary>
    public static void Fill(Volume<int> labels, Volume<byte> mask, Volume<int> atlas, Transform toAtlas, double reach)
    {
        IEnumerable<int> steps = Enumerable.Range(-MostSteps, 2 * MostSteps + 1);
        Vector3[] offsets =
        [
            .. from x in steps
               from y in steps
               from z in steps
               let distance = atlas.Grid.VoxelToWorld.ApplyToDirection(new Vector3D(x, y, z)).Length
               where distance <= reach
               orderby distance
               select new Vector3(x, y, z),
        ];
        Transform toVoxel = toAtlas.Then(new AffineTransform(atlas.Grid.WorldToVoxel));
        Parallelism.For(labels.Grid.SizeZ, z =>
        {
            var points = new Vector3[labels.Grid.SizeX];
            for (int y = 0; y < labels.Grid.SizeY; y++)
            {
                toVoxel.MapRow(labels.Grid, y, z, points);
                for (int x = 0; x < points.Length; x++)
                {
                    if (mask[x, y, z] != 0 && labels[x, y, z] == 0)
                    {
                        labels[x, y, z] = Nearest(atlas, Vector3.Round(points[x]), offsets);
                    }
                }
            }
        });
    }

    private static int Nearest(Volume<int> atlas, Vector3 voxel, Vector3[] offsets)
    {
        foreach (Vector3 offset in offsets)
        {
            (int x, int y, int z) = ((int)(voxel.X + offset.X), (int)(voxel.Y + offset.Y), (int)(voxel.Z + offset.Z));
            if (atlas.Grid.Contains(x, y, z) && atlas[x, y, z] != 0)
            {
                return atlas[x, y, z];
            }
        }

        return 0;
    }
}
