using System.CommandLine;
using Gyrus.Cli.Hosting;
using Gyrus.Fetal;
using Gyrus.Formats;
using Gyrus.Imaging;
using Gyrus.Numerics;
using Gyrus.Pipelines;

namespace Gyrus.Cli.Commands.Fetal;

/// <summary>The stacks, masks and settings of a reconstruction.</summary>
internal sealed class StackOptions : IOptionSet
{
    private static readonly ReconstructionOptions Defaults = new();

    private readonly Option<InputPath[]> stacks = Declare.Inputs("--input", "A stack of thick slices; repeat for each.", "-i");

    private readonly Option<InputPath[]> masks = Declare.Inputs(
        "--mask", "A brain mask: one for each stack in the same order, or a single one, or none to use the stacks' intersection.", "-m");

    private readonly Option<double> resolution = Declare.Number(
        "--resolution", "Voxel size of the volume in mm.", Defaults.Resolution, FetalReconstruction.FinestResolution,
        FetalReconstruction.CoarsestResolution);

    private readonly Option<double?> thickness = Declare.OptionalNumber(
        "--thickness", "Slice thickness in mm; by default the sidecar's SliceThickness, or else the slice spacing.", 0.1, 20.0);

    private readonly Option<int> packages = Declare.Number(
        "--packages", "Interleave of stacks whose sidecar has no SliceTiming; 1 is sequential.", Defaults.Packages, 1, 16);

    private readonly Option<int?> reference = Declare.OptionalNumber(
        "--reference", "The stack, counted from 1, that registration starts from; by default the stillest.", 1, 64);

    private readonly Option<ReconstructionMethod> method = Declare.Choice("--method", "How the aligned slices become a volume.", Defaults.Method);

    private readonly Option<double> smoothing = Declare.Number(
        "--smoothing", "Factor on the penalty against noise.", Defaults.Smoothing, FetalReconstruction.LeastSmoothing,
        FetalReconstruction.MostSmoothing);

    private readonly Option<bool> denoise = Declare.Flag("--denoise", "Filter each stack by non-local means first.");

    public StackOptions() => stacks.Required = true;

    public IEnumerable<Option> Options => [stacks, masks, resolution, thickness, packages, reference, method, smoothing, denoise];

    public string FirstPath(Invocation run) => run.Get(stacks)[0];

    /// <summary>What the report calls the stacks.</summary>
    public string[] Names(Invocation run) => [.. run.Get(stacks).Select(path => Path.GetFileName(path.Path))];

    public ReconstructionOptions Settings(Invocation run) => new()
    {
        Resolution = run.Get(resolution),
        Packages = run.Get(packages),
        Reference = run.Get(reference) - 1,
        Method = run.Get(method),
        Smoothing = run.Get(smoothing),
        Denoise = run.Get(denoise),
    };

    /// <summary>Reads the stacks, once their headers show that they fit in memory, with the diffusion scan if there is one.</summary>
    public FetalStack[] Read(Invocation run, string? dwi)
    {
        MemoryLimit.Current.Require(MemoryEstimate.Fetal(
            [.. run.Get(stacks).Select(path => ImageFile.ReadGrid(path))], run.Get(resolution), dwi is null ? null : ImageFile.ReadHeader(dwi)));
        return [.. Read(run, run.Get(stacks), run.Get(masks) ?? [], run.Get(reference))
            .Select(stack => stack with { Thickness = run.Get(thickness) ?? stack.Thickness })];
    }

    /// <summary>Reads stacks with their masks. The reference is counted from 1.</summary>
    public static FetalStack[] Read(Invocation run, InputPath[] stackPaths, InputPath[] maskPaths, int? reference = null)
    {
        StackPreparation.RequireMaskCount(maskPaths.Length, stackPaths.Length);
        run.Progress.Report("Reading stacks");
        FetalStack[] read = Parallelism.Map(stackPaths.Length, i => FetalStack.Read(stackPaths[i]), run.Cancellation);
        Volume<byte>[] brains = Parallelism.Map(maskPaths.Length, i => ReadMask(maskPaths[i]), run.Cancellation);
        for (int i = 0; i < brains.Length; i++)
        {
            int owner = brains.Length > 1 ? i : reference is { } number && number <= read.Length ? number - 1 : OwnerOf(brains[0], read);
            read[owner] = read[owner] with { Mask = brains[i] };
        }

        return read;
    }

    /// <summary>A single mask belongs to the stack whose voxels it shares, in any axis order, or else to the first.</summary>
    private static int OwnerOf(Volume<byte> mask, FetalStack[] candidates) =>
        Math.Max(0, Array.FindIndex(candidates, stack => stack.Image.Grid.Reoriented().Matches(mask.Grid.Reoriented())));

    public static Volume<byte> ReadMask(string path) => ImageFile.ReadMask(path) is var mask && mask.CountInside() > 0
        ? mask
        : throw new InputException(path, "the mask is empty; draw the brain in it, or leave it out.");
}
