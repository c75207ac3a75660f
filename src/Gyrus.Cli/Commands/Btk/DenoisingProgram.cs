using System.CommandLine;
using System.Numerics.Tensors;
using Gyrus.Cli.Hosting;
using Gyrus.Formats;
using Gyrus.Imaging;
using Gyrus.Intensity;

namespace Gyrus.Cli.Commands.Btk;

internal sealed class DenoisingProgram : BtkProgram
{
    private readonly Option<InputPath> input = Declare.Input("--image_file", "The image.", "-i");
    private readonly Option<string> output = Output("The filtered image.", "--output_file");
    private readonly Option<InputPath?> mask = Declare.OptionalInput("--mask_file", "The voxels to filter; the others keep their values.", "-m");

    private readonly Option<float?> padding =
        Declare.OptionalNumber("--pad", "Without a mask, voxels up to this value are left alone.", -1e9f, 1e9f).Also("-p");

    private readonly Option<double> beta = Declare.Number("--beta", "Larger values smooth more.", 1, 0.01, 100).Also("-b");
    private readonly Option<int?> radius = Declare.OptionalNumber("--hwvs", "How far to look for similar patches, in voxels.", 1, 1000);
    private readonly Option<string?> difference = OptionalOutput("--difference_file", "The input less the result.", "-d");

    public DenoisingProgram(string name, string description)
        : base(name, description)
    {
        Takes(input, output, mask, padding, beta, radius, difference);
        Ignores<string>("patches are three voxels wide, and the filter weighs them itself", "--hwn", "--block", "--center|-c");
        Ignores<string>("all patches within reach are compared", "--opt", "--lmt", "--lvt");
    }

    public override string Example => $"gyrus btk {Name} -i noisy.nii.gz -o filtered.nii.gz";

    public override IReadOnlyList<string> Citations => ["Coupé 2008"];

    protected override void Translate(Invocation run)
    {
        string path = ClaimImage(run, run.Get(output));
        string? differencePath = run.Get(difference) is { } named ? ClaimImage(run, named) : null;
        Series<float> series = ImageFile.ReadSeries(run.Get(input));
        DenoisingOptions options = Settings(run, series.Grid);
        DenoisingResult[] results =
        [
            .. series.Frames.Select(frame => Denoising.Denoise(
                frame, options with { Mask = options.Mask ?? (run.Get(padding) is { } level ? frame.Above(level) : null) }, run.Progress,
                run.Cancellation)),
        ];
        run.Warn(results.SelectMany(result => result.Warnings).Distinct());
        ImageFile.Write(path, new Series<float>(results.Select(result => result.Image)) { FrameSeconds = series.FrameSeconds });
        if (differencePath is not null)
        {
            foreach ((Volume<float> frame, DenoisingResult result) in series.Frames.Zip(results))
            {
                TensorPrimitives.Subtract(frame.Data, result.Image.Data, frame.Data);
            }

            ImageFile.Write(differencePath, series);
        }
    }

    private DenoisingOptions Settings(Invocation run, Grid grid)
    {
        const int Largest = DenoisingOptions.LargestSearchRadius;
        run.Warn(run.Get(radius) > Largest ? [$"--hwvs is lowered to the limit of {Largest}."] : []);

        // Beta scales the square of the filter's width, and strength the width itself.
        var options = new DenoisingOptions
        {
            Strength = Math.Sqrt(run.Get(beta)),
            Mask = run.Get(mask) is { } path ? Blame.On(path, () => Foreground.Placed(ImageFile.ReadMask(path), grid)) : null,
        };
        return run.Get(radius) is { } given ? options with { SearchRadius = Math.Min(given, Largest) } : options;
    }
}
