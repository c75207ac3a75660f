using Gyrus.Atlases;
using Gyrus.Cortex;
using Gyrus.Formats;
using Gyrus.Formats.Meshes;
using Gyrus.Formats.Tables;
using Gyrus.Imaging;
using Gyrus.LevelSets;
using Gyrus.Segmentation;

namespace Gyrus.Pipelines;

/// <summary>Writes the results of the cortical steps on the input's grid. Volumes go there one at a time, to save memory.</summary>
internal static class CortexFiles
{
    /// <summary>The reach of a region's level sets, in voxels.</summary>
    private const double RegionBand = 10;
    private static readonly Label[] Tissues = [new(1, "grey matter", 0xd1495b), new(2, "white matter", 0xf2f2ec)];

    public static void Write(OutputFolder folder, CruiseResult[] surfaces, Grid grid)
    {
        foreach ((CruiseResult result, Side side) in surfaces.Zip(CortexPipeline.Sides))
        {
            Write(Of(folder, side), result, grid, $"Cortex{side}");
        }
    }

    public static void WriteLayers(OutputFolder folder, Hemisphere[] hemispheres, Grid grid)
    {
        foreach (Hemisphere hemisphere in hemispheres)
        {
            Scratchwork.Recycle(grid);
            OutputFolder side = Of(folder, hemisphere.Side);
            (Volume<float> depth, Volume<byte> layers) = hemisphere.LayersOn(grid);
            side.Write("layering-depth", depth);
            side.WriteLabels("layering-layers", layers, hemisphere.Layers.LayerNames);
        }
    }

    /// <summary>The mask and the masked scan. Unless <paramref name="insists"/>, a masked scan that another command wrote is left alone.</summary>
    public static void Write(OutputFolder folder, HeadScan scan, Volume<byte> mask, bool insists)
    {
        folder.Write("strip-mask", mask);
        foreach (Contrast contrast in scan.Contrasts)
        {
            string suffix = contrast.Type == ContrastType.T1map ? "strip-t1map" : "strip-t1w";
            if (insists || folder.MayWrite(suffix))
            {
                folder.Write(suffix, contrast.Image.Masked(mask.NearestOn(contrast.Image.Grid)));
            }
        }
    }

    public static void Write(OutputFolder folder, MgdmResult result, Grid grid)
    {
        result = grid.LandsOn(result.Segmentation.Grid) ? result : result.On(grid);
        int ranks = result.Memberships.Labels.Frames.Count;
        folder.WriteLabels("mgdm-seg", result.LabelsOn(grid, 0), result.Memberships.Structures.Select(structure => structure.Label));
        ImageFile.WriteFrames(folder.ImagePath("mgdm-lbls"), grid, ranks, rank => result.LabelsOn(grid, rank));
        ImageFile.WriteFrames(folder.ImagePath("mgdm-mems"), grid, ranks, rank => result.SharesOn(grid, rank));
        WriteAlone(folder, "mgdm-dist", grid, () => result.DistanceOn(grid));
        TableWriter.Write(
            folder.PathOf("mgdm-volumes.tsv"),
            ["index", "name", "volume_mm3"],
            result.Volumes().Select(row => new object[] { row.Structure.Id, row.Structure.Label.Name, Math.Round(row.Volume, 1) }));
    }

    public static void Write(OutputFolder folder, RegionTissues tissues, CancellationToken cancellation)
    {
        Volume<byte> classes = tissues.Classes();
        foreach ((string name, byte value, Volume<float> probability) in
            new[] { ("region", (byte)1, tissues.Region), ("inside", (byte)2, tissues.Inside), ("background", (byte)0, tissues.Background) })
        {
            folder.Write($"xmask-{name}", classes.AnyOf(value));
            folder.Write($"xproba-{name}", probability);
            folder.Write(
                $"xlvl-{name}",
                LevelSet.FromProbability(probability, new LevelSetOptions { Band = RegionBand * probability.Grid.Spacing.Largest }, cancellation));
        }
    }

    public static void Write(OutputFolder folder, CruiseResult result, Grid grid, string? structure = null)
    {
        Volume<byte> cortex = result.CortexOn(grid);
        folder.WriteLabels("cruise-cortex", cortex, Tissues);
        WriteAlone(folder, "cruise-gwb", grid, () => result.White.LinearOn(grid, result.Band));
        WriteAlone(folder, "cruise-avg", grid, () => result.Central.LinearOn(grid, result.Band));
        WriteAlone(folder, "cruise-cgb", grid, () => result.Pial.LinearOn(grid, result.Band));
        WriteAlone(folder, "cruise-thick", grid, () => result.ThicknessOn(cortex));
        var metadata = new MeshMetadata { Structure = structure };
        MeshFile.Write(folder.PathOf("white.surf.gii"), result.WhiteSurface, metadata with { Boundary = "GrayWhite" });
        MeshFile.Write(folder.PathOf("pial.surf.gii"), result.PialSurface, metadata with { Boundary = "Pial" });
        VertexDataFile.Write(folder.PathOf("thickness.shape.gii"), [new VertexMap("thickness", result.VertexThickness)], metadata);
        if (result.MedialWall.Count > 0)
        {
            float[] wall = [.. result.MedialWall.Select(isWall => isWall ? 1f : 0)];
            VertexDataFile.Write(folder.PathOf("medial-wall.shape.gii"), [new VertexMap("medial wall", wall)], metadata);
        }
    }

    /// <summary>Makes a volume only once the one before it is gone.</summary>
    private static void WriteAlone(OutputFolder folder, string suffix, Grid grid, Func<Volume<float>> make)
    {
        Scratchwork.Recycle(grid);
        folder.Write(suffix, make());
    }

    private static OutputFolder Of(OutputFolder folder, Side side) => folder.Under(side == Side.Left ? "hemi-L_" : "hemi-R_");
}
