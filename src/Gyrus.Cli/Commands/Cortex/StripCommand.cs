using Gyrus.Cli.Hosting;
using Gyrus.Imaging;
using Gyrus.Pipelines;
using Gyrus.Reports.Cortex;
using Gyrus.Segmentation;

namespace Gyrus.Cli.Commands.Cortex;

internal sealed class StripCommand : GyrusCommand
{
    private readonly HeadScanOptions scan = new();
    private readonly AtlasOption atlas = new();
    private readonly FolderOutput output = new();

    public StripCommand()
        : base("strip", "Make a brain mask from a T1w or an MP2RAGE.") => Takes(scan, atlas, output);

    public override string Example => "gyrus cortex strip --t1w t1w.nii.gz -o results";

    public override string Writes => "strip-mask, the masked strip-t1w, strip-t1map and strip-inv2, and the picture strip.png.";

    public override void Execute(Invocation run)
    {
        OutputFolder folder = output.Open(run, scan.MainInput(run));
        HeadScan head = scan.Read(run);
        SkullStrippingResult result = CortexRun.ShowingMisfit(
            folder,
            () => SkullStripping.Strip(
                head, new SkullStrippingOptions { Atlas = atlas.Read(run) }, run.Progress.Begin("Stripping the skull"), run.Cancellation));
        run.Warn(result.Warnings);
        run.Progress.Report("Writing results");
        Volume<byte> mask = folder.Edited("strip-mask")?.ReadMask(head.Grid) ?? result.Mask;
        CortexFiles.Write(folder, head, mask, insists: true);
        if (head.SecondInversion is { } second)
        {
            folder.Write("strip-inv2", second.Masked(mask));
        }

        CortexReport.MaskPicture(head.Contrasts[0].Image, mask).Save(folder.PathOf("strip.png"));
        run.Output.WriteLine($"Atlas fit score {result.FitScore:F2}{(result.WasStripped ? "; the scan was stripped already" : "")}");
    }
}
