using System.Numerics;
using Gyrus.Imaging;
using Gyrus.Numerics;

namespace Gyrus.Segmentation;

/// <summary>
/// Brings memberships onto voxels that lie between theirs, by a linear vote of the eight around. The nearest voxel would shift
/// every structure by a quarter of a slice where slices were split in two.
/// </summary>
internal static class MembershipRegridding
{
    /// <summary>A voxel's own label counts this much beside its shares, so that the shares decide only close votes.</summary>
    private const float OwnLabelWeight = 1;

    public static StructureMemberships Vote(StructureMemberships source, Grid grid, byte background)
    {
        Volume<byte>[] labels = [new(grid), new(grid)];
        Volume<float>[] shares = [new(grid), new(grid)];
        Affine toSource = source.Labels.Grid.WorldToVoxel * grid.VoxelToWorld;
        Parallelism.For(grid.SizeZ, z =>
        {
            var ballot = new Ballot(source, background);
            for (int y = 0, i = z * grid.SliceLength; y < grid.SizeY; y++)
            {
                for (int x = 0; x < grid.SizeX; x++, i++)
                {
                    (labels[0].Data[i], labels[1].Data[i], float minority) = ballot.At((Vector3)toSource.Apply(new Vector3D(x, y, z)));
                    (shares[0].Data[i], shares[1].Data[i]) = (1 - minority, minority);
                }
            }
        });
        return new StructureMemberships(source.Structures, new(labels), new(shares));
    }

    private sealed class Ballot(StructureMemberships source, byte background)
    {
        private readonly Grid grid = source.Labels.Grid;
        private readonly byte[] own = source.Labels.Frames[0].Data, other = source.Labels.Frames[1].Data;
        private readonly float[] otherShare = source.Shares.Frames[1].Data, shares = new float[256], votes = new float[256];
        private readonly List<byte> seen = [];

        public (byte Own, byte Other, float OtherShare) At(Vector3 point)
        {
            (int x, int y, int z) = ((int)MathF.Floor(point.X), (int)MathF.Floor(point.Y), (int)MathF.Floor(point.Z));
            if (!grid.Contains(x, y, z) || !grid.Contains(x + 1, y + 1, z + 1))
            {
                return (background, background, 0);
            }

            Vector3 t = point - new Vector3(x, y, z);
            for (int corner = 0; corner < 8; corner++)
            {
                float weight = ((corner & 1) != 0 ? t.X : 1 - t.X) * ((corner & 2) != 0 ? t.Y : 1 - t.Y) * ((corner & 4) != 0 ? t.Z : 1 - t.Z);
                int at = grid.Index(x + (corner & 1), y + (corner >> 1 & 1), z + (corner >> 2));
                Add(own[at], weight * (1 - otherShare[at]), weight * OwnLabelWeight);
                Add(other[at], weight * otherShare[at], 0);
            }

            return Count();
        }

        private void Add(byte id, float share, float bonus)
        {
            if (votes[id] == 0 && share + bonus > 0)
            {
                seen.Add(id);
            }

            (shares[id], votes[id]) = (shares[id] + share, votes[id] + share + bonus);
        }

        private (byte, byte, float) Count()
        {
            byte first = seen[0];
            foreach (byte id in seen)
            {
                first = votes[id] > votes[first] ? id : first;
            }

            (byte second, float share, float firstShare) = (first, 0, shares[first]);
            foreach (byte id in seen)
            {
                (second, share) = id != first && shares[id] > share ? (id, shares[id]) : (second, share);
                shares[id] = votes[id] = 0;
            }

            seen.Clear();
            return (first, second, share > 0 ? MultiObject.Memberships.Quantised(share / (share + firstShare)) : 0);
        }
    }
}
