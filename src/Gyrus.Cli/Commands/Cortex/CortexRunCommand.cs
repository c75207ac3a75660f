using System.CommandLine;
using Gyrus.Cli.Commands.Laminar;
using Gyrus.Atlases;
using Gyrus.Cli.Hosting;
using Gyrus.Formats;
using Gyrus.Laminar;
using Gyrus.Numerics;
using Gyrus.Pipelines;
using Gyrus.Segmentation;

namespace Gyrus.Cli.Commands.Cortex;

internal sealed class CortexRunCommand : GyrusCommand
{
    private readonly HeadScanOptions scan = new();
    private readonly AtlasOption atlas = new();
    private readonly Option<InputPath?> mask = Declare.OptionalInput("--mask", "A brain mask to use instead of stripping the skull.");
    private readonly Option<InputPath?> segmentation = Declare.OptionalInput(
        "--segmentation", "A segmentation with the atlas's labels, to use instead of computing one.");
    private readonly SurfaceOptions surfaces = new();
    private readonly Option<int> layers = CortexInput.LayersOption();
    private readonly FolderOutput output = new();

    public CortexRunCommand()
        : base("run", "Strip, segment, and find the surfaces, thickness and layers of both hemispheres.") =>
        Takes(scan, atlas, mask, segmentation, surfaces, layers, output);

    public override string Example => "gyrus cortex run --inv2 inv2.nii.gz --uni uni.nii.gz -o results --name sub-01";

    public override string Writes =>
        "strip-mask, the masked scan, the files of 'cortex segment', measures.tsv and report.html; "
        + "after hemi-L_ and hemi-R_, the files of 'cortex cruise', layering-depth and layering-layers.";

    public override IReadOnlyList<string> Citations => ["Bazin 2014", "Han 2004", "Waehnert 2014"];

    public override bool TakesOneVisit => true;

    public override void Execute(Invocation run)
    {
        string main = scan.MainInput(run);
        OutputFolder folder = output.Open(run, main);
        var steps = new CortexRun(run, folder, () => Read(run))
        {
            MaskUses = run.AllExcept(segmentation, surfaces, layers),
            SegmentationUses = segmentation,
            SurfaceUses = surfaces,
            LayerUses = layers,
            EditedMask = folder.Edited("strip-mask", run.WasGiven(mask) ? mask.Name : null),
            EditedSegmentation = folder.Edited("mgdm-seg", run.WasGiven(segmentation) ? segmentation.Name : null),
        };
        steps.Execute(Path.GetFileName(main));
    }

    private (HeadScan Scan, CortexOptions Options) Read(Invocation run)
    {
        scan.RequireMemory(run);
        (HeadScan head, BrainAtlas chosen) = Parallelism.Both(() => scan.Read(run), () => atlas.Read(run));
        return (head, new CortexOptions
        {
            Atlas = chosen,
            Mask = run.Get(mask) is { } maskPath ? ImageFile.ReadMask(maskPath) : null,
            Segmentation = run.Get(segmentation) is { } labelPath ? ImageFile.ReadLabels(labelPath) : null,
            Surfaces = surfaces.Read(run),
            Layering = new LayeringOptions { Layers = run.Get(layers) },
        });
    }
}
