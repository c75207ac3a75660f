using System.CommandLine;
using Gyrus.Cli.Hosting;
using Gyrus.Formats;
using Gyrus.Imaging;
using Gyrus.Numerics;
using Gyrus.Pipelines;
using Gyrus.Segmentation;

namespace Gyrus.Cli.Commands.Cortex;

/// <summary>The images of a head: a T1w, or the parts of an MP2RAGE.</summary>
internal sealed class HeadScanOptions : IOptionSet
{
    private readonly Option<InputPath?> t1w = Declare.OptionalInput("--t1w", "An ordinary T1-weighted scan, with or without its skull.");
    private readonly Option<InputPath?> inv2 = Declare.OptionalInput("--inv2", "The second inversion of an MP2RAGE.");
    private readonly Option<InputPath?> uni = Declare.OptionalInput("--uni", "The uniform image of an MP2RAGE, with or without --inv2.");
    private readonly Option<InputPath?> t1map = Declare.OptionalInput("--t1map", "The T1 map of an MP2RAGE.");

    public IEnumerable<Option> Options => [t1w, inv2, uni, t1map];

    public string MainInput(Invocation run) => (run.Get(t1w), run.Get(inv2), run.Get(uni) ?? run.Get(t1map)) switch
    {
        ({ } plain, null, null) => plain,
        (null, not null, { } mp2rage) => mp2rage,
        (null, null, { } uniform) when run.Get(t1map) is null => uniform,
        _ => throw new InputException("give either --t1w, or --uni alone, or --inv2 with --uni, --t1map or both."),
    };

    /// <summary>Refuses, from the headers, a scan that the whole pipeline has no room for.</summary>
    public void RequireMemory(Invocation run) => MemoryLimit.Current.Require(
        MemoryEstimate.Cortex(ImageFile.ReadGrid(MainInput(run)), Options.Count(run.WasGiven)), MemoryLimit.CortexShare);

    public HeadScan Read(Invocation run)
    {
        if (run.Get(inv2) is null)
        {
            return HeadScan.FromT1Weighted(ImageFile.Read(MainInput(run)));
        }

        InputPath?[] paths = [run.Get(inv2), run.Get(uni), run.Get(t1map)];
        Volume<float>?[] images = Parallelism.Map(paths.Length, i => paths[i] is { } path ? ImageFile.Read(path) : null);
        return Blame.On(paths[0]!.Path, () => HeadScan.FromMp2Rage(images[0]!, images[1], images[2]));
    }
}
