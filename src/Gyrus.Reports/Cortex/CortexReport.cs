using Gyrus.Cortex;
using Gyrus.Imaging;
using Gyrus.LevelSets;
using Gyrus.Pipelines;
using Gyrus.Segmentation;

namespace Gyrus.Reports.Cortex;

/// <summary>The pictures and numbers by which a user judges a run of the cortex pipeline.</summary>
internal static class CortexReport
{
    private const int DetailTile = 360;

    public static HtmlReport Of(string subject, HeadScan scan, CortexResult result)
    {
        Volume<float> brain = result.Segmentation.TissueScale;
        Picture Slices(params Overlay[] overlays) =>
            new SliceFigure(brain) { Region = result.Mask, Window = (0, 2.5f), SlicesPerPlane = 4, TileSize = DetailTile, Overlays = overlays }
                .Render(PictureFormat.Jpeg);

        var report = new HtmlReport("Cortex and layers", subject);
        Summarise(report, scan, result).Warnings(result.Warnings);
        report.Section("Verdict", "These checks find a cortex that has failed as a whole. Only the outlines below show a local fault.")
            .Table(["Check", "Value", "Good", "Result"], result.Checks.Select(Row));
        report.Section(
            "Brain mask",
            "The outline should hold all of the cortex and the cerebellum, and no scalp or eyes. To mend it, edit strip-mask and run again.")
            .Figure(MaskPicture(scan.Contrasts[0].Image, result.Mask, PictureFormat.Jpeg), MaskCaption(result));
        report.Section("Segmentation", "To mend it, edit mgdm-seg and run again.")
            .Figure(Slices(Structures(result.Segmentation)), "Structures over the image with its bias removed.");
        report.Section("Surfaces", "The white surface should follow every gyrus, and the pial surface should enter the sulci and leave out the dura.")
            .Figure(Slices([.. result.Hemispheres.SelectMany(Outlines)]), "White and pial surfaces.");
        AddThickness(report.Section("Thickness", "The medial wall has no cortex, and is left out of every figure."), result);
        report.Section("Depth and layers")
            .Figure(
                Slices([.. result.Hemispheres.Select(side => new ScalarOverlay(side.Layers.Depth, 0, 1, "depth") { Colours = ColourMap.Spectrum })]),
                "Depth, from 0 at white matter to 1 at the pial surface.");
        report.Section("Structure volumes", "Partial voxels count by their share. The same numbers are in mgdm-volumes.tsv.")
            .Table(
                ["Label", "Structure", "Volume (mm³)"],
                result.Segmentation.Volumes()
                    .Select(row => new object[] { row.Structure.Label.Id, row.Structure.Label.Name, (long)Math.Round(row.Volume) }));
        return report;
    }

    public static Picture MaskPicture(Volume<float> head, Volume<byte> mask, PictureFormat format = PictureFormat.Png) =>
        new SliceFigure(head) { Region = mask.CountInside() > 0 ? mask : null, Overlays = [new MaskOutline(mask, Palette.Red)] }.Render(format);

    public static Picture SegmentationPicture(MgdmResult result) =>
        new SliceFigure(result.TissueScale) { Window = (0, 2.5f), Overlays = [Structures(result)] }.Render(PictureFormat.Png);

    private static LabelOverlay Structures(MgdmResult result)
    {
        Volume<byte> labels = result.Segmentation;
        return new LabelOverlay(
            labels.Masked(labels.AnyOf(result.Background).Not()).As<byte, int>(), result.Memberships.Structures.Select(s => s.Label));
    }

    private static Overlay[] Outlines(Hemisphere side, int position) =>
    [
        new MeshSection(side.Surfaces.WhiteSurface, Palette.Blue) { Name = position == 0 ? "white" : null },
        new MeshSection(side.Surfaces.PialSurface, Palette.Red) { Name = position == 0 ? "pial" : null },
    ];

    private static object[] Row(CortexVerdict.Check check)
    {
        string range = (check.Least, check.Most) switch
        {
            (null, _) => $"at most {check.Most}",
            (_, null) => $"at least {check.Least}",
            _ => $"{check.Least} to {check.Most}",
        };
        return [check.Title, $"{check.Value:F2}", range, check.Holds ? "good" : "fails"];
    }

    private static string MaskCaption(CortexResult result) => result.Stripping switch
    {
        null => "The mask that was given or edited.",
        { WasStripped: true } => "The scan was stripped already, so the mask is its content.",
        _ => "The brain mask over the scan.",
    };

    private static HtmlReport Summarise(HtmlReport report, HeadScan scan, CortexResult result)
    {
        report.Fact("Verdict", result.Warnings.Count == 0 ? "plausible" : "needs a look");
        report.Fact("Scan", scan.Grid.ToString()).Fact("Brain mask", $"{result.Mask.CountInside() * scan.Grid.VoxelVolume / 1000:F0} ml");
        string brainFit = $"{result.Segmentation.FitScore:F2}";
        report.Fact("Atlas fit", result.Stripping is { } head ? $"head {head.FitScore:F2}, brain {brainFit}" : brainFit);
        foreach (Hemisphere side in result.Hemispheres)
        {
            report.Fact($"Median thickness, {side.Name}", $"{side.Thickness.Median:F2} mm");
        }

        return report;
    }

    private static void AddThickness(HtmlReport report, CortexResult result)
    {
        foreach (Hemisphere side in result.Hemispheres)
        {
            var figure = new MeshFigure(side.Surfaces.WhiteSurface)
            {
                Values = side.Surfaces.VertexThickness,
                Range = (0, side.Thickness[0.99]),
                Unit = "mm",
                Views = [MeshView.Left, MeshView.Right],
            };
            report.Figure(figure.Render(), $"Thickness on the {side.Name} white surface, seen from both sides.")
                .Figure(
                    new MeshFigure(side.Surfaces.PialSurface) { Views = [MeshView.Left, MeshView.Right] }.Render(), $"The {side.Name} pial surface, seen from both sides.");
        }

        IEnumerable<float> thickness = result.Hemispheres.SelectMany(side => side.Surfaces.OffTheWall);
        report.Figure(Plots.Histogram(thickness, "Thickness (mm)", "Vertices"), "Thickness over both hemispheres.");
    }
}
