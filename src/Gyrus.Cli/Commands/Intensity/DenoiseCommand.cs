using System.CommandLine;
using Gyrus.Cli.Hosting;
using Gyrus.Formats;
using Gyrus.Imaging;
using Gyrus.Intensity;
using Gyrus.Pipelines;

namespace Gyrus.Cli.Commands.Intensity;

internal sealed class DenoiseCommand : GyrusCommand
{
    private static readonly DenoisingOptions Defaults = new();
    private readonly Argument<InputPath> input = Declare.InputArgument("input", "A 3D image, or a 4D one whose volumes are filtered one by one.");
    private readonly MaskOption mask = new("The voxels to filter; the others keep their values.");
    private readonly Option<float?> padding = Declare.OptionalNumber("--padding", "A value that marks voxels to leave alone.", -1e9f, 1e9f);
    private readonly Option<double?> sigma = Declare.OptionalNumber(
        "--sigma", "The noise's standard deviation; by default it is estimated.", 0, 1e12);
    private readonly Option<double> strength = Declare.Number("--strength", "Larger values smooth more.", Defaults.Strength, 0.1, 10);
    private readonly Option<int> radius = Declare.Number(
        "--search-radius", "How far to look for similar patches, in voxels.", Defaults.SearchRadius, 1, DenoisingOptions.LargestSearchRadius);

    private readonly Option<NoiseModel> noise = Declare.Choice("--noise", "Rician for magnitude images, Gaussian for others.", Defaults.Noise);
    private readonly FileOutput output = new("The filtered image.");

    public DenoiseCommand()
        : base("denoise", "Remove noise by non-local means.") => Takes(input, mask, padding, sigma, strength, radius, noise, output);

    public override string Example => "gyrus denoise t2w.nii.gz --mask brain.nii.gz -o t2w_denoised.nii.gz";

    public override string Writes => "The filtered image, and on standard output the noise level of each volume.";

    public override IReadOnlyList<string> Citations => ["Coupé 2008", "Wiest-Daesslé 2008", "Coupé 2010"];

    public override void Execute(Invocation run)
    {
        string path = output.OpenImage(run);
        MemoryLimit.Current.Require(MemoryEstimate.Denoising(ImageFile.ReadHeader(run.Get(input))));
        Series<float> series = ImageFile.ReadSeries(run.Get(input));
        var options = new DenoisingOptions
        {
            Mask = mask.Read(run, series.Grid),
            Padding = run.Get(padding),
            Sigma = run.Get(sigma),
            Strength = run.Get(strength),
            SearchRadius = run.Get(radius),
            Noise = run.Get(noise),
        };
        IReadOnlyList<DenoisingResult> results = Denoising.Denoise(series, options, run.Progress, run.Cancellation);
        run.Warn(results.SelectMany(result => result.Warnings).Distinct());
        run.Progress.Report("Writing");
        ImageFile.Write(
            path, new Series<float>(results.Select(result => result.Image)) { FrameSeconds = series.FrameSeconds, Components = series.Components });
        run.Output.WriteLine("sigma: " + string.Join(' ', results.Select(result => FormattableString.Invariant($"{result.Sigma:G4}"))));
    }
}
