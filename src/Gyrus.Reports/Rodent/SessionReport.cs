using Gyrus.Atlases;
using Gyrus.Imaging;
using Gyrus.Pipelines.Mouse;
using Gyrus.Reports.Diffusion;
using Gyrus.Reports.Functional;
using Gyrus.Rodent;
using Gyrus.Rodent.Lesions;
using Gyrus.Rodent.Tables;

namespace Gyrus.Reports.Rodent;

/// <summary>The parts of the report of a mouse's session. Each step draws its own.</summary>
internal static class SessionReport
{
    private const int DrawnStreamlines = 2900, MostRows = 120;

    public static HtmlReport Anatomy(FittedAnatomy anatomy, RegionSet regions, Volume<int> labels)
    {
        (MouseStripResult brain, HeaderCorrection header) = (anatomy.Brain, anatomy.Brain.Header);
        return new HtmlReport("")
            .Fact("Anatomical scan", header.Corrected)
            .Fact("Header", header.IsNeeded ? $"axes {header.StoredAxes} read as {header.ActualAxes}, lengths × {header.Scale:G3}" : "as stored")
            .Fact("Brain (mm³)", brain.Mask.CountInside() * anatomy.Grid.VoxelVolume)
            .Fact("Share of the atlas in view", $"{brain.Coverage:P0}")
            .Fact("Fit score, affine", brain.FitScore).Fact("Fit score, deformed", anatomy.FitScore).Fact("SNR", anatomy.Snr.Ratio)
            .Section("Atlas", $"{anatomy.Name}, corrected for its bias field.")
            .Figure(
                SessionFigures.Outlines(brain.Corrected, brain.Mask, labels, regions.Labels, brain.Lesion),
                "The outlines should follow the brain's surface, the corpus callosum and the ventricles.");
    }

    public static HtmlReport Lesion(this HtmlReport report, MouseStripResult brain, LesionVolume lesion, RegionTable regions)
    {
        report.Fact("Lesion (mm³)", lesion.Raw).Fact("Lesion without oedema (mm³)", lesion.Corrected)
            .Section("Lesion", $"It lies in the {(lesion.IsLeft ? "left" : "right")} hemisphere.")
            .Table(["Volume", "mm³"], SessionTables.Volumes(lesion).Select(volume => new object[] { volume.Name.Replace('_', ' '), volume.Value }));
        return lesion.Raw == 0 ? report
            : report.Figure(SessionFigures.Lesion(brain.Corrected, brain.Lesion!), "The given mask.").Regions(regions.Affected());
    }

    public static HtmlReport Scan(ScanResult scan, string tag, RegionSet regions, Volume<int> labels)
    {
        AlignedScan aligned = scan.Aligned;
        string kind = scan switch { DiffusionScanResult => "Diffusion", FunctionalScanResult => "fMRI", _ => "T2 map" };
        string title = char.IsDigit(tag[^1]) ? $"{kind} ({tag})" : kind;
        HtmlReport report = new HtmlReport("")
            .Section(title, $"{scan.Scan.Name}: {aligned.Reference.Grid}.")
            .Table(["Fit to the anatomical scan", "SNR", "Mean motion (mm)"], [[aligned.FitScore, scan.Snr?.Ratio, SessionMeasures.Motion(scan)]])
            .Figure(
                SessionFigures.Outlines(aligned.Reference, aligned.Mask, labels, regions.Labels, aligned.Lesion),
                "The atlas on this scan's own grid.");
        return scan switch
        {
            DiffusionScanResult diffusion => report.Diffusion(diffusion, title),
            FunctionalScanResult functional => functional.Connectivity.Aggregate(
                report.Cleaning(functional.Cleaning, $"{title}: motion and breathing"),
                (sections, nodes) => sections.Connectivity(nodes.Value, $"{title}: connectivity of {nodes.Key}")),
            _ => report.Figure(SessionFigures.Map(aligned.Reference, aligned.Mask, scan.Maps[0].Map, "ms"), "T2."),
        };
    }

    public static HtmlReport Regions(this HtmlReport report, RegionTable table) =>
        table.Regions.Count <= MostRows ? report.Table(SessionTables.Headings(table), SessionTables.Rows(table))
            : report.Paragraph($"The {table.Regions.Count} regions are too many to show here.");

    public static HtmlReport Unused(this HtmlReport report, IReadOnlyList<UnusedScan> scans) => scans.Count == 0 ? report
        : report.Section("Scans that were not used").Table(["Scan", "Reason"], scans.Select(scan => new object[] { scan.Name, scan.Reason }));

    private static HtmlReport Diffusion(this HtmlReport report, DiffusionScanResult scan, string title)
    {
        var fibres = new TractFigure(scan.Tracts.Tensors.Fa);
        _ = fibres.Watch(scan.Tracts.Tractogram).Streamlines.Take(DrawnStreamlines).Count();
        report.Figure(FunctionalFigures.Motion(scan.Shifts), "In-plane motion: the mean and spread over each volume's slices.")
            .ColourFa(scan.Tracts.Tensors, scan.Aligned.Mask)
            .Figure(fibres.Render(), $"Some of the {scan.Tracts.Count} streamlines; {scan.Tracts.Limits}.");
        return scan.Connectomes.Aggregate(report, (sections, nodes) => sections
            .Section($"{title}: connectivity of {nodes.Key}", $"{nodes.Value.Assigned} streamlines have both ends in the regions.")
            .Figure(ConnectomeFigure.Render(nodes.Value, nodes.Value.Ending), "Streamlines that end in both regions.")
            .Figure(ConnectomeFigure.Render(nodes.Value, nodes.Value.Passing), "Streamlines that pass through both regions.")
            .Figure(CircleGraph.Render(nodes.Value.Ending.Count, nodes.Value.Regions, "streamlines"), "The strongest connections, by their ends."));
    }
}
