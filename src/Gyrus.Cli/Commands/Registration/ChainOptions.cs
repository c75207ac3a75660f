using System.CommandLine;
using Gyrus.Cli.Hosting;
using Gyrus.Formats;
using Gyrus.Imaging;
using Gyrus.Registration;

namespace Gyrus.Cli.Commands.Registration;

/// <summary>The options that name a chain of transforms and the grid at its fixed end.</summary>
internal sealed class ChainOptions : IOptionSet
{
    private readonly Option<InputPath[]> files = Declare.Inputs(
        "--transform",
        "An ITK transform, or a field of ITK, NiftyReg or SPM. Repeat it in ANTs' order, the one nearest the reference first.",
        "-t");

    private readonly Option<InputPath?> reference = Declare.OptionalInput(
        "--reference", "The image whose grid the result takes; by default that of a displacement field at the start of the chain.", "-r");

    private readonly Option<bool> invert = Declare.Flag("--invert", "Use the inverse of the whole chain.");
    private readonly Option<int[]> invertSteps =
        new("--invert-step") { Description = "Invert only this --transform, counting from 1. Repeatable.", HelpName = "number" };

    public IEnumerable<Option> Options => [files, invert, invertSteps, reference];

    /// <summary>One chain, or one for each volume if a file lists exactly that many transforms.</summary>
    public Transform[] Read(Invocation run, int volumes = 1)
    {
        (InputPath[] paths, int[] inverted) = (run.Get(files) ?? [], run.Get(invertSteps) ?? []);
        if (inverted.Any(step => step < 1 || step > paths.Length))
        {
            throw new InputException("--invert-step", $"there are {paths.Length} transforms, counted from 1.");
        }

        Transform[][] steps = [.. paths.Select((path, i) => ReadStep(run, path, volumes, inverted.Contains(i + 1) != run.Get(invert)))];
        Array.Reverse(run.Get(invert) ? steps : []);
        int chains = steps.Any(step => step.Length > 1) ? volumes : 1;
        return [.. Enumerable.Range(0, chains).Select(i => TransformChain.Of(steps.Select(step => step[i % step.Length])))];
    }

    /// <summary>The reference grid, if one is named or implied.</summary>
    public Grid? Grid(Invocation run, Transform chain) =>
        run.Get(reference) is { } path ? ImageFile.ReadGrid(path) : (chain.Steps[0] as DisplacementField)?.Displacements.Grid;

    private static Transform[] ReadStep(Invocation run, string path, int volumes, bool inverted)
    {
        IReadOnlyList<Transform> listed = TransformFile.ReadList(path);
        if (listed.Count > 1 && listed.Count != volumes)
        {
            run.Warn(volumes == 1
                ? $"{path} lists {listed.Count} transforms; they are chained in that order, like repeated --transform options."
                : throw new InputException(
                    path, $"the file lists {listed.Count} transforms for {volumes} volumes; give one for each, or join them with 'gyrus compose'."));
            listed = [TransformChain.Of(listed)];
        }

        return InputFile.Guard<Transform[]>(path, () => [.. listed.Select(transform => inverted ? transform.Inverse() : transform)]);
    }
}
