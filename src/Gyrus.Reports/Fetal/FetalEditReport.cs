using Gyrus.Imaging;

namespace Gyrus.Reports.Fetal;

/// <summary>Shows the edits that a fetal run used, since its other pictures are of what was computed.</summary>
internal static class FetalEditReport
{
    public static HtmlReport EditedMask(this HtmlReport report, string name, Volume<float> image, Volume<byte> mask) =>
        report.Edit(name, new SliceFigure(image) { Region = mask, Overlays = [new MaskOutline(mask, Palette.Red)] });

    public static HtmlReport EditedLabels(this HtmlReport report, string name, Volume<float> image, Volume<int> labels, IEnumerable<Label> names) =>
        report.Edit(name, new SliceFigure(image) { Overlays = [new LabelOverlay(labels, names)] });

    private static HtmlReport Edit(this HtmlReport report, string name, SliceFigure figure) =>
        report.Section($"Edited: {name}").Figure(figure.Render(PictureFormat.Jpeg), "The edit, which was used in place of the computed file.");
}
