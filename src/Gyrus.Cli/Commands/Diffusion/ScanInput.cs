using System.CommandLine;
using Gyrus.Cli.Hosting;
using Gyrus.Formats;
using Gyrus.Imaging;
using Gyrus.Pipelines;

namespace Gyrus.Cli.Commands.Diffusion;

/// <summary>A diffusion scan with its gradient files and mask, as every dwi command takes them.</summary>
internal sealed class ScanInput(string maskDescription = "The brain, on any grid; by default it is found from the data.") : IOptionSet
{
    private readonly Option<InputPath?> bval = Declare.OptionalInput("--bval", "The b-values; by default those in or beside the scan.");
    private readonly Option<InputPath?> bvec =
        Declare.OptionalInput("--bvec", "The directions in FSL's convention; by default those in or beside the scan.");
    private readonly Option<InputPath?> mask = Declare.OptionalInput("--mask", maskDescription, "-m");

    public Argument<InputPath> Image { get; } = Declare.InputArgument("dwi", "The diffusion-weighted series.");

    public IEnumerable<Option> Options => [bval, bvec, mask];

    /// <summary>Reads the scan and works on it, so that a fault found in its content is reported with its name.</summary>
    public T Process<T>(Invocation run, Func<DiffusionScan, Volume<byte>?, T> work)
    {
        MemoryLimit.Current.Require(MemoryEstimate.Diffusion(ImageFile.ReadHeader(run.Get(Image))));
        run.Progress.Report("Reading");
        DiffusionScan scan = DiffusionFile.Read(run.Get(Image), run.Get(bval)?.Path, run.Get(bvec)?.Path);
        Volume<byte>? brain = run.Get(mask) is { } path ? ImageFile.ReadMask(path) : null;
        T result = InputFile.Guard(run.Get(Image), () => work(scan, brain));
        run.Progress.Report("Writing");
        return result;
    }
}
