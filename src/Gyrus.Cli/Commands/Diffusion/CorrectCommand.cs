using System.CommandLine;
using Gyrus.Cli.Hosting;
using Gyrus.Diffusion.Correction;
using Gyrus.Diffusion.Models;
using Gyrus.Formats;
using Gyrus.Imaging;
using Gyrus.Pipelines;
using Gyrus.Reports;
using Gyrus.Reports.Diffusion;

namespace Gyrus.Cli.Commands.Diffusion;

internal sealed class CorrectCommand : GyrusCommand
{
    private static readonly CorrectionOptions Defaults = new();
    private readonly ScanInput scan = new("The brain, on any grid; by default it is found from the data, which fails in a fetus.");
    private readonly Option<CorrectionMethod> method =
        Declare.Choice("--method", "Slices move in 3D and the scan is rebuilt, or they only move within their planes.", Defaults.Method);

    private readonly SliceAxisOption sliceAxis = new();
    private readonly Option<int> rounds =
        Declare.Number("--rounds", "Rounds of slice registration; 0 moves only odd and even slices as wholes.", Defaults.Rounds, 0, 100);
    private readonly Option<bool> noEddy = Declare.Flag("--no-eddy", "Do not estimate stretch and shear from eddy currents.");
    private readonly Option<double> outliers =
        Declare.Number(
            "--outlier-threshold", "Standard deviations beyond which a slice is replaced; 0 keeps all.", Defaults.OutlierThreshold, 0, 100);

    private readonly Option<double> regularisation =
        Declare.Number("--regularisation", "Weight of the prediction from other directions; more is smoother.", Defaults.Regularisation, 0.001, 100);

    private readonly Option<double?> resolution =
        Declare.OptionalNumber("--resolution", "Voxel size in mm; by default the in-plane size.", 0.005, 20);
    private readonly Option<bool> keepGrid = Declare.Flag("--keep-grid", "Reconstruct on the scan's own grid instead of an isotropic one.");
    private readonly Option<InputPath?> transforms =
        Declare.OptionalInput("--transforms", "The transforms folder of an earlier run, to reconstruct only.");
    private readonly FolderOutput output = new();

    public CorrectCommand()
        : base("correct", "Correct motion, eddy currents and outlier slices, and rebuild the scan.") =>
        Takes(scan.Image, scan, method, sliceAxis, rounds, noEddy, outliers, regularisation, resolution, keepGrid, transforms, output);

    public override string Example => "gyrus dwi correct dwi.nii.gz --mask brain.nii.gz -o out";

    public override string Writes =>
        "corrected with its .bval and .bvec, corrected-mask, motion.tsv, transforms/ (ITK, a file a volume) and correct-report.html.";

    public override IReadOnlyList<string> Citations => ["Oubel 2012", "Andersson 2016"];

    public override void Execute(Invocation run)
    {
        Option[] groupwiseOnly = [rounds, noEddy, outliers, regularisation, resolution, transforms];
        if (run.Get(method) == CorrectionMethod.InPlane && Array.Find(groupwiseOnly, run.WasGiven) is { } unused)
        {
            throw new InputException(unused.Name, "this option belongs to --method groupwise.");
        }

        if (run.Get(keepGrid) && run.WasGiven(resolution))
        {
            throw new InputException("--keep-grid", "give either this or --resolution.");
        }

        OutputFolder folder = output.Open(run, run.Get(scan.Image));
        MemoryLimit.Current.Require(MemoryEstimate.DiffusionCorrection(ImageFile.ReadHeader(run.Get(scan.Image))), MemoryLimit.UncertainShare);
        var (acquired, result) = scan.Process(run, (dwi, mask) => Correct(run, dwi.Acquired(), mask));
        run.Warn(result.Warnings);
        folder.WriteCorrection(result);
        TensorResult tensors = TensorModel.Fit(result.Scan, new TensorOptions { Mask = result.Mask }, null, run.Cancellation);
        new HtmlReport("Diffusion correction", Path.GetFileName(run.Get(scan.Image))).Warnings(run.Log.Warnings).Correction(acquired, result)
            .ColourFa(tensors, result.Mask).Steps(run.Log).Save(folder.PathOf("correct-report.html"));
    }

    private (DiffusionScan Acquired, CorrectionResult Result) Correct(Invocation run, DiffusionScan dwi, Volume<byte>? mask) =>
        (dwi, DiffusionCorrection.Correct(dwi, Settings(run, dwi, mask), run.Progress, run.Cancellation));

    private CorrectionOptions Settings(Invocation run, DiffusionScan dwi, Volume<byte>? mask) => new()
    {
        Method = run.Get(method),
        Mask = mask,
        SliceAxis = sliceAxis.Get(run, run.Get(scan.Image)),
        Rounds = run.Get(rounds),
        EddyCurrents = !run.Get(noEddy),
        OutlierThreshold = run.Get(outliers),
        Regularisation = run.Get(regularisation),
        Resolution = run.Get(resolution),
        KeepGrid = run.Get(keepGrid),
        Poses = run.Get(transforms) is { } saved ? SliceTransforms.Read(saved, dwi.Gradients.Count) : null,
    };
}
