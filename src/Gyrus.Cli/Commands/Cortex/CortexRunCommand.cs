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
    private readonly Option<InputPath?> t2w = Declare.OptionalInput("--t2w", "A T2-weighted scan of the same head, to keep out dura and vessels.");
    private readonly Option<InputPath?> flair = Declare.OptionalInput("--flair", "A FLAIR of the same head, which does that too and shows lesions.");
    private readonly Option<double?> resolution = Declare.OptionalNumber(
        "--resolution", "The voxel size to work at, in mm; by default that of the scan's true detail.", 0.05, 5);
    private readonly SurfaceOptions surfaces = new();
    private readonly Option<int> layers = CortexInput.LayersOption();
    private readonly FolderOutput output = new();

    public CortexRunCommand()
        : base("run", "Strip, segment, and find the surfaces, thickness and layers of both hemispheres.") =>
        Takes(scan, t2w, flair, atlas, mask, segmentation, resolution, surfaces, layers, output);

    public override string Example => "gyrus cortex run --inv2 inv2.nii.gz --uni uni.nii.gz -o results --name sub-01";

    public override string Writes =>
        "strip-mask, the masked scan, the files of 'cortex segment', measures.tsv and report.html; "
        + "after hemi-L_ and hemi-R_, the files of 'cortex cruise', medial-wall.shape.gii, layering-depth and layering-layers.";

    public override IReadOnlyList<string> Citations => ["Bazin 2014", "Fischl 2000", "Waehnert 2014"];

    public override bool TakesOneVisit => true;

    public override void Execute(Invocation run)
    {
        string main = scan.MainInput(run);
        OutputFolder folder = output.Open(run, main);
        var steps = new CortexRun(run, folder, () => Read(run))
        {
            MaskUses = run.AllExcept(segmentation, resolution, t2w, flair, surfaces, layers),
            SegmentationUses = new object[] { segmentation, resolution },
            SurfaceUses = new object[] { surfaces, t2w, flair },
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
            T2Weighted = run.Get(t2w) is { } t2wPath ? ImageFile.Read(t2wPath) : null,
            Flair = run.Get(flair) is { } flairPath ? ImageFile.Read(flairPath) : null,
            Resolution = run.Get(resolution),
            Surfaces = surfaces.Read(run),
            Layering = new LayeringOptions { Layers = run.Get(layers) },
        });
    }
}
