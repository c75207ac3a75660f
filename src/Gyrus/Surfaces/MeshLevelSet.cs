using System.Numerics;
using Gyrus.Imaging;
using Gyrus.LevelSets;
using Gyrus.Numerics;

namespace Gyrus.Surfaces;

/// <summary>Turns a watertight mesh into a level set.</summary>
public static class MeshLevelSet
{
    /// <summary>Distances are measured to the triangles up to this many voxels away, and continued from there.</summary>
    private const double ExactVoxels = 1.8;

    /// <summary>The value, in voxels, of a sheet between touching banks.</summary>
    private const float SheetVoxels = 1e-3f;

    private const float LeastDistance = 1e-20f;

    /// <summary>The signed distance from a mesh in millimetres, negative inside. An open mesh is refused with its diagnosis.</summary>
    public static Volume<float> From(Mesh mesh, Grid grid, MeshLevelSetOptions? options = null, CancellationToken cancellation = default)
    {
        options ??= new();
        Volume<float> near = Near(Closed(mesh, out bool isOriented), grid, options.OpenSulci, isOriented, cancellation);
        if (near.Below(0f).CountInside() == 0)
        {
            throw new InputException(
                $"the surface encloses no voxel of the grid ({grid}); they may be in different spaces, or the voxels too large.");
        }

        Volume<float> levelSet = LevelSet.Redistance(near, new LevelSetOptions { Band = options.Band }, cancellation);
        float exact = (float)Math.Min(grid.Spacing.Largest, options.Band);
        Parallelism.ForRanges(grid.Count, (start, end) =>
        {
            for (int i = start; i < end; i++)
            {
                levelSet.Data[i] = Math.Abs(near.Data[i]) < exact ? near.Data[i] : levelSet.Data[i];
            }
        }, cancellation: cancellation);
        return levelSet;
    }

    /// <summary>A grid along the world's axes that holds some meshes, with a margin of a twentieth of their size.</summary>
    public static Grid GridAround(IEnumerable<Mesh> meshes, double spacing)
    {
        (Vector3 low, Vector3 high) =
            meshes.Select(mesh => mesh.Bounds()).Aggregate((a, b) => (Vector3.Min(a.Low, b.Low), Vector3.Max(a.High, b.High)));
        double margin = Math.Max(((Vector3D)(high - low)).Largest / 20, 3 * spacing);
        double Start(int axis) => Math.Floor((low[axis] - margin) / spacing);
        int Size(int axis) => (int)(Math.Ceiling((high[axis] + margin) / spacing) - Start(axis) + 1);
        return new Grid(
            Size(0), Size(1), Size(2), Affine.Scaling(new(spacing, spacing, spacing)) * Affine.Translation(new(Start(0), Start(1), Start(2))));
    }

    /// <summary>The mask of voxels inside a watertight mesh.</summary>
    internal static Volume<byte> Inside(Mesh mesh, Grid grid, CancellationToken cancellation)
    {
        var raster = new MeshRaster(Closed(mesh, out bool isOriented), grid, 0);
        var mask = new Volume<byte>(grid);
        Parallelism.For(grid.SizeZ, z =>
        {
            int[] windings = raster.Windings(z);
            for (int i = 0; i < windings.Length; i++)
            {
                mask.Data[z * windings.Length + i] = IsInside(windings[i], isOriented) ? (byte)1 : (byte)0;
            }
        }, cancellation);
        return mask;
    }

    /// <summary>The signed distance close to a closed, outward-facing mesh, clamped beyond.</summary>
    internal static Volume<float> Near(
        Mesh mesh, Grid grid, bool openSulci, bool isOriented, CancellationToken cancellation, double reachVoxels = ExactVoxels)
    {
        var raster = new MeshRaster(mesh, grid, reachVoxels * grid.Spacing.Largest);
        var distances = new Volume<float>(grid);
        Parallelism.For(grid.SizeZ, z =>
        {
            Span<float> slice = distances.Slice(z);
            raster.Measure(z, slice, new int[slice.Length]);
            int[] windings = raster.Windings(z);
            for (int i = 0; i < slice.Length; i++)
            {
                slice[i] = IsInside(windings[i], isOriented) ? -Math.Max(slice[i], LeastDistance) : slice[i];
            }
        }, cancellation);
        List<int>[] sheets = Parallelism.Map(openSulci ? 3 : 0, axis => raster.BetweenBanks(distances.Data, axis), cancellation);
        foreach (int index in sheets.SelectMany(sheet => sheet))
        {
            distances.Data[index] = SheetVoxels * (float)grid.Spacing.Smallest;
        }

        return distances;
    }

    private static bool IsInside(int winding, bool isOriented) => isOriented ? winding > 0 : winding % 2 != 0;

    private static Mesh Closed(Mesh mesh, out bool isOriented)
    {
        var diagnosis = MeshDiagnosis.Of(mesh);
        if (!diagnosis.IsWatertight)
        {
            diagnosis = MeshDiagnosis.Of(mesh = mesh.Welded());
        }

        isOriented = diagnosis.MisorientedEdges == 0;
        return !diagnosis.IsWatertight
            ? throw new InputException($"the mesh is not watertight, so it has no inside: {diagnosis.OpenEdges} edges are open and "
                + $"{diagnosis.NonManifoldEdges} have more than two triangles. Mend it in a mesh editor, or start from a mask.")
            : mesh.SignedVolume() < 0 ? mesh.Reversed() : mesh;
    }
}
