using System.Numerics;
using Gyrus.Imaging;
using Gyrus.LevelSets;
using Gyrus.Numerics;
using Gyrus.Registration;

namespace Gyrus.Rodent.Simulation;

/// <summary>Straight bundles between some regions of a simulated mouse, and groups of regions whose activity rises and falls together.</summary>
internal sealed class PlantedNetworks
{
    /// <summary>Lengths in millimetres.</summary>
    public const double BundleRadius = 0.35;

    private const double LeastDepth = 0.45, HalfSlab = 3.2, Shortest = 2, Longest = 7, Clearance = 1.2;
    private const int MostBundles = 8, Groups = 3, MostMembers = 4, Checkpoints = 24;

    public PlantedNetworks(SimulatedMouse mouse, int seed)
    {
        var random = new Random(seed);
        (int Id, Vector3D Core)[] cores = [.. Cores(mouse)];
        (float[] depth, var locator) = (DistanceTransform.ToBackground(mouse.Brain).Data, new VoxelLocator(mouse.Brain.Grid));
        Candidates = [.. cores.Select(core => core.Id)];
        random.Shuffle(cores);
        foreach (Bundle bundle in cores.SelectMany((one, i) => cores.Skip(i + 1).Select(next => new Bundle(one.Id, next.Id, one.Core, next.Core))))
        {
            (Vector3D from, Vector3D to) = (bundle.From, bundle.To);
            Vector3D[] line = [.. Enumerable.Range(0, Checkpoints + 1).Select(step => from + (to - from) * step / Checkpoints)];
            if (Bundles.Count < MostBundles && (to - from).Length is > Shortest and < Longest
                && line.All(point => depth[locator.IndexAt((Vector3)point)] > LeastDepth
                    && Bundles.All(other => other.DistanceTo(point) > Clearance)))
            {
                Bundles.Add(bundle);
            }
        }

        random.Shuffle(cores);
        Networks = [.. cores.Select(core => core.Id).Chunk(Math.Clamp(cores.Length / Groups, 2, MostMembers)).Take(Groups)];
    }

    /// <summary>
    /// The regions that are thick enough to be told from their neighbours in an echo-planar scan. All that is planted lies in these.
    /// </summary>
    public int[] Candidates { get; }

    public List<Bundle> Bundles { get; } = [];

    /// <summary>The ids of each functional network's regions.</summary>
    public int[][] Networks { get; }

    /// <summary>The deepest healthy point, within the echo-planar slab, of each region that is thick enough to hold a bundle's end.</summary>
    private static IEnumerable<(int Id, Vector3D Core)> Cores(SimulatedMouse mouse)
    {
        Grid grid = mouse.Brain.Grid;
        int[] ids = mouse.Nodes.Draw(grid, Transform.Identity).Masked(mouse.Lesion.Not()).Data;
        var border = new Volume<byte>(grid);
        for (int i = 0; i < ids.Length - grid.SliceLength; i++)
        {
            border.Data[i] =
                (byte)(ids[i] == 0 || ids[i] != ids[i + 1] || ids[i] != ids[i + grid.SizeX] || ids[i] != ids[i + grid.SliceLength] ? 1 : 0);
        }

        float[] depth = DistanceTransform.ToMask(border).Data;
        return Enumerable.Range(0, ids.Length)
            .Where(i => depth[i] > LeastDepth && ids[i] != 0 && Math.Abs(grid.World(i).Y - mouse.Centre.Y) < HalfSlab)
            .GroupBy(i => ids[i]).Select(region => (region.Key, grid.World(region.MaxBy(i => depth[i]))));
    }

    /// <summary>A tube whose round ends reach the cores of two regions, in the atlas's space.</summary>
    internal sealed record Bundle(int First, int Second, Vector3D From, Vector3D To)
    {
        public double DistanceTo(Vector3D point)
        {
            Vector3D along = (To - From).Normalised();
            return (point - From - along * Math.Clamp((point - From).Dot(along), BundleRadius, (To - From).Length - BundleRadius)).Length;
        }
    }
}
