using System.CommandLine;
using Gyrus.Imaging;

namespace Gyrus.Cli.Hosting;

/// <summary>The flag by which the commands that sample, average or smooth an image are told that its zeros are not signal.</summary>
internal sealed class ZerosOption : IOptionSet
{
    private readonly Option<bool> ignore =
        Declare.Flag("--ignore-zeros", "Take every voxel that is exactly 0 as missing. The padding around a flat slab always is.");

    public IEnumerable<Option> Options => [ignore];

    public IEnumerable<Volume<float>> Apply(Invocation run, IEnumerable<Volume<float>> frames) =>
        run.Get(ignore) ? frames.Select(SampledSignal.WithoutZeros) : frames;

    public Series<float> Apply(Invocation run, Series<float> series) => new(Apply(run, series.Frames)) { FrameSeconds = series.FrameSeconds };
}
