using System.CommandLine;
using Gyrus.Cli.Hosting;
using Gyrus.Imaging;
using Gyrus.Laminar;

namespace Gyrus.Cli.Commands.Laminar;

internal sealed class SmoothCommand : GyrusCommand
{
    private readonly Argument<InputPath> image = Declare.InputArgument("image", "An image or 4D series, on any grid in the cortex's world space.");
    private readonly CortexInput cortex = new();
    private readonly Option<int> layers = CortexInput.LayersOption();
    private readonly Option<double?> fwhm = Declare.OptionalNumber("--fwhm", "Full width at half maximum along the cortex, in mm.", 1e-4, 1000.0);
    private readonly ZerosOption zeros = new();
    private readonly FileOutput output = new("The smoothed image to write.");

    public SmoothCommand()
        : base("smooth", "Smooth an image within layers, without leaking across layers or sulci.")
    {
        fwhm.Required = true;
        Takes(image, cortex, layers, fwhm, zeros, output);
    }

    public override string Example => "gyrus laminar smooth vaso.nii.gz --rim rim.nii.gz --layers 6 --fwhm 1.5 -o vaso-smooth.nii.gz";

    public override string Writes => "The image on the cortex's grid, smoothed in the cortex and unchanged elsewhere.";

    public override void Execute(Invocation run)
    {
        (string source, string target) = (run.Get(image), output.OpenImage(run));
        LayeringResult layering = cortex.Layer(run, run.Get(layers));
        run.Progress.Report("Smoothing");
        LayerSmoother smoother = Blame.On("--fwhm", () => new LayerSmoother(layering, run.Get(fwhm)!.Value, run.Cancellation));
        run.Warn(smoother.Warnings);
        IEnumerable<Volume<float>> frames = zeros.Apply(run, Frames.Read(source));
        Frames.Write(target, source, frames.Select(frame => Blame.On(source, () => smoother.Smooth(frame, run.Cancellation))));
    }
}
