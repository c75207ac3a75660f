using System.CommandLine;
using Gyrus.Cli.Hosting;
using Gyrus.Formats;
using Gyrus.Formats.Landmarks;
using Gyrus.Formats.Meshes;
using Gyrus.Formats.Tables;
using Gyrus.Formats.Tracts;
using Gyrus.Imaging;
using Gyrus.Registration;

namespace Gyrus.Cli.Commands.Registration;

internal sealed class ApplyCommand : GyrusCommand
{
    private readonly Argument<InputPath> input = Declare.InputArgument(
        "input", "An image, series, label image, mesh, tractogram, landmark file, or table of points with columns x, y and z in RAS mm.");

    private readonly ChainOptions chain = new();
    private readonly Option<Interpolation> interpolation = Declare.Choice(
        "--interpolation", "How to find values between voxels. Unless this is given, images that look like labels get 'label'.",
        Interpolation.Linear);

    private readonly Option<float> outside = Declare.Number("--outside", "The value beyond the input's field of view.", 0f, -1e9f, 1e9f);
    private readonly FileOutput output = new("The file to write; its ending chooses the format.");

    public ApplyCommand()
        : base("apply", "Carry an image, labels, a mesh or points from moving to fixed space, through a chain of transforms in one step.") =>
        Takes(input, chain, interpolation, outside, output);

    public override string Example => "gyrus apply atlas_dseg.nii.gz -t t1w-to-bold.tfm -t atlas_warp.nii.gz -r bold.nii.gz -o bold_dseg.nii.gz";

    public override string Writes => "The moved input; beside it the turned .bvec of a diffusion series, and the .tsv of a label image.";

    public override void Execute(Invocation run)
    {
        string source = run.Get(input);
        if (LandmarkFile.HasEnding(source))
        {
            TransformedFiles.Landmarks(source, output.Open(run), PointMap(run));
        }
        else if (Path.GetExtension(source).ToUpperInvariant() is ".CSV" or ".TSV" or ".TXT")
        {
            TransformedFiles.Points(source, output.Open(run), PointMap(run));
        }
        else if (TractogramFile.Recognises(source))
        {
            TransformedFiles.Streamlines(source, output.Open(run), PointMap(run), chain.Grid(run, Transform.Identity));
        }
        else if (SurfaceFiles.Recognises(source))
        {
            run.Warn(TransformedFiles.Mesh(source, output.Open(run), PointMap(run), chain.Grid(run, Transform.Identity)));
        }
        else
        {
            MoveImage(run, source, output.OpenImage(run));
        }
    }

    /// <summary>A transform pulls voxels from moving space, so points that are to follow them need its inverse.</summary>
    private Transform PointMap(Invocation run) => chain.Read(run)[0].Inverse();

    private void MoveImage(Invocation run, string source, string target)
    {
        ImageHeader header = ImageFile.ReadHeader(source);
        Transform[] transforms = chain.Read(run, header.Volumes);
        Grid grid = chain.Grid(run, transforms[0]) ?? throw new InputException("--reference", "name the image whose grid the result should take.");
        var file = new ResampledFile(source, grid, transforms, run.WasGiven(interpolation) ? run.Get(interpolation) : null, run.Get(outside));

        // The ledger was opened for the main output, so its --overwrite holds here too.
        string Beside(string ending) => FileOutput.Claim(run, ImageFormats.WithEnding(target, ending), overwrite: false);
        string? table = file.IsLabels ? ImageFormats.Companion(source, ".tsv") : null, tableCopy = table is null ? null : Beside(".tsv");
        Array.ForEach(file.HasGradients ? [".bval", ".bvec"] : Array.Empty<string>(), ending => Beside(ending));
        run.Warn(file.Warnings);
        run.Progress.Report("Resampling");
        file.Write(target, run.Cancellation);
        if (table is not null)
        {
            AtomicFile.WriteBytes(tableCopy!, InputFile.Guard(table, () => WholeFile.Read(table, TextFile.MostBytes)));
        }
    }
}
