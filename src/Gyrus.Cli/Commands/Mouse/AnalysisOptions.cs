using System.CommandLine;
using Gyrus.Cli.Hosting;
using Gyrus.Functional;
using Gyrus.Pipelines.Mouse;

namespace Gyrus.Cli.Commands.Mouse;

/// <summary>The settings of a mouse's T2, diffusion and functional scans that users most often change. The single commands have all.</summary>
internal sealed class AnalysisOptions : IOptionSet
{
    private static readonly MousePipelineOptions Defaults = new();

    private readonly Option<int> skipEchoes =
        Declare.Number("--skip-echoes", "How many of the earliest echoes to leave out of T2's fit.", 0, 0, 100);
    private readonly Option<int> streamlines =
        Declare.Number("--streamlines", "How many streamlines to count connections from.", 1_000_000, 1, int.MaxValue);
    private readonly Option<double?> faThreshold =
        Declare.OptionalNumber("--fa-threshold", "FA at which streamlines end; by default from FA's histogram.", 0.0, 1);
    private readonly Option<int> seed = Declare.Seed();
    private readonly Option<double?> repetition = Declare.OptionalNumber(
        "--tr", "Seconds between the fMRI's volumes; by default from its sidecar or header.", 0.001, ScanTiming.LongestRepetitionSeconds);
    private readonly Option<int> discard = Declare.Number("--discard", "Volumes to drop from the start of the fMRI.", 0, 0, 100_000);
    private readonly Option<bool> sliceTiming = Declare.Flag("--slice-timing", "Interpolate the fMRI's slices to one time.");
    private readonly Option<SliceOrder> sliceOrder =
        Declare.Choice("--slice-order", "Their order, in place of the sidecar's times.", SliceOrder.Unknown);
    private readonly Option<double> fwhm =
        Declare.Number("--fwhm", "In-plane smoothing of the fMRI in true mm.", Defaults.Cleaning.SmoothingFwhm, 0, 10);

    public Option<bool> SaveTracts { get; } = Declare.Flag("--save-tracts", "Also write the streamlines; a million take up to a gigabyte.");

    public Option<bool> DetailedNodes { get; } = Declare.Flag("--detailed-connectivity", "Also compute matrices between the detailed regions.");

    public IEnumerable<Option> Options =>
        [skipEchoes, streamlines, faThreshold, seed, SaveTracts, repetition, discard, sliceTiming, sliceOrder, fwhm, DetailedNodes];

    public MousePipelineOptions Read(Invocation run) => new()
    {
        Decay = Defaults.Decay with { SkippedEchoes = run.Get(skipEchoes) },
        Tracking = Defaults.Tracking with { Count = run.Get(streamlines), FaThreshold = run.Get(faThreshold), Seed = run.Get(seed) },
        Cleaning = Defaults.Cleaning with
        {
            Timing = new ScanTiming { RepetitionSeconds = run.Get(repetition), SliceOrder = run.Get(sliceOrder) },
            DiscardVolumes = run.Get(discard),
            CorrectSliceTiming = run.Get(sliceTiming),
            SmoothingFwhm = run.Get(fwhm),
        },
    };
}
