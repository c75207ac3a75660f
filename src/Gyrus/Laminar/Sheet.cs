using System.Numerics;
using Gyrus.Imaging;
using Gyrus.Numerics;

namespace Gyrus.Laminar;

/// <summary>
/// The surface at one depth as linked points in world space, one for each grey voxel beside it. Unlike a mesh, it also exists in a
/// single slice. Every voxel of the cortex has a footing on it, where its trajectory passes that depth.
/// </summary>
internal sealed class Sheet
{
    /// <summary>The depth by which a trajectory may fall short of the sheet and still stand on it.</summary>
    private const float MostShortfall = 0.25f;

    private readonly Ribbon ribbon;
    private readonly DepthField field;
    private readonly float level;
    private readonly int[] nodes, pointOfNode;

    public Sheet(LayeringResult layering, double depth, CancellationToken cancellation)
    {
        (Layering, ribbon, field) = (layering, layering.Ribbon, layering.Field);
        level = depth is >= 0 and <= 1 ? (float)depth : throw new InputException($"a depth lies between 0 and 1, but {depth} was given.");
        nodes = [.. Enumerable.Range(0, ribbon.Count).Where(IsBesideLevel)];
        (Points, Normals, pointOfNode) = (new Vector3[nodes.Length], new Vector3[nodes.Length], new int[ribbon.Count]);
        Array.Fill(pointOfNode, -1);
        Parallelism.ForRanges(nodes.Length, (start, end) =>
        {
            for (int point = start; point < end; point++)
            {
                Vector3 place = Project(nodes[point], out _), direction = field.Direction(nodes[point]) / ribbon.Spacing;
                Points[point] = (Vector3)ribbon.Grid.VoxelToWorld.Apply(place);
                Normals[point] = DepthField.Unit((Vector3)(ribbon.Grid.VoxelToWorld.Apply(direction) - ribbon.Grid.VoxelToWorld.Offset));
                pointOfNode[nodes[point]] = point;
            }
        }, cancellation: cancellation);
        Links = new Links(nodes.Length, FindLinks, cancellation);
    }

    public LayeringResult Layering { get; }

    public int Count => nodes.Length;

    public Vector3[] Points { get; }

    /// <summary>The unit direction towards the pial surface at each point.</summary>
    public Vector3[] Normals { get; }

    public Links Links { get; }

    /// <summary>The nearest point to where a node's trajectory passes the sheet, or −1, and that place itself.</summary>
    public int Footing(int node, out Vector3 world)
    {
        Vector3 place = Project(node, out bool arrived);
        world = (Vector3)ribbon.Grid.VoxelToWorld.Apply(place);
        (int x, int y, int z) = ((int)MathF.Round(place.X), (int)MathF.Round(place.Y), (int)MathF.Round(place.Z));
        if (!arrived || field.Nodes[x, y, z] < 0)
        {
            return pointOfNode[node];
        }

        int own = field.Nodes[x, y, z], best = pointOfNode[own];
        foreach (int other in best >= 0 ? [] : field.Nodes.Around(ribbon.Voxels[own], stackalloc int[Links.MostOfOne]))
        {
            int point = pointOfNode[other];
            best = point >= 0 && (best < 0 || Vector3.DistanceSquared(Points[point], world) < Vector3.DistanceSquared(Points[best], world))
                ? point
                : best;
        }

        return best;
    }

    /// <summary>The points on which the cortical voxels of a mask, on any grid, stand.</summary>
    public int[] Under(Volume<byte> mask)
    {
        Overlap.Require(mask, Layering.Grid, "the mask");
        byte[] inside = mask.NearestOn(ribbon.Grid).Data;
        int[] points = [.. Enumerable.Range(0, ribbon.Count).Where(node => Layering.HasLayer(node) && inside[ribbon.Voxels[node]] != 0)
            .Select(node => Footing(node, out _)).Where(point => point >= 0).Distinct()];
        return points.Length > 0
            ? points
            : throw new InputException("the mask holds no voxel of the cortex; check that both lie in the same world space.");
    }

    /// <summary>The point on which the grey voxel nearest to a place in the world stands.</summary>
    public int Under(Vector3D place)
    {
        int node = Enumerable.Range(0, ribbon.Count).Where(ribbon.IsGrey).MinBy(node => Vector3.DistanceSquared(ribbon.World(node), (Vector3)place));
        double gap = (place - ribbon.World(node)).Length;
        if (!(gap <= Layering.Distances.MeanThickness + ribbon.Grid.Spacing.Largest))
        {
            throw new InputException($"{place} is {gap:G3} mm from the cortex; give a place in it, in RAS millimetres.");
        }

        return Footing(node, out _) is >= 0 and var point
            ? point
            : Enumerable.Range(0, Count).MinBy(other => Vector3.DistanceSquared(Points[other], (Vector3)place));
    }

    private Vector3 Project(int node, out bool arrived)
    {
        Span<Vector3> place = stackalloc Vector3[1];
        (float least, float most) = field.Trace(ribbon.Position(node), [level], place);
        arrived = level >= least - MostShortfall && level <= most + MostShortfall;
        return place[0];
    }

    private bool IsBesideLevel(int node)
    {
        float[] depths = Layering.NodeDepths;
        foreach (int other in ribbon.Neighbours[node])
        {
            if (ribbon.IsGrey(node) && other >= 0 && float.IsFinite(depths[other]) && depths[other] < level != depths[node] < level)
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>Points that face opposite ways lie on different banks, however near they are.</summary>
    private int FindLinks(int point, Span<int> found)
    {
        int count = 0;
        foreach (int node in field.Nodes.Around(ribbon.Voxels[nodes[point]], found))
        {
            int other = found[count] = pointOfNode[node];
            count += other >= 0 && Vector3.Dot(Normals[point], Normals[other]) > 0 ? 1 : 0;
        }

        return count;
    }
}
