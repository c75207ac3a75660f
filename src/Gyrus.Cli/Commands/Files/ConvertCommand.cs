using System.CommandLine;
using Gyrus.Cli.Hosting;
using Gyrus.Formats;
using Gyrus.Formats.Meshes;
using Gyrus.Formats.Nrrd;
using Gyrus.Formats.Tracts;

namespace Gyrus.Cli.Commands.Files;

internal sealed class ConvertCommand : GyrusCommand
{
    private readonly Argument<InputPath> input = Declare.InputArgument(
        "input", "The file to read, or the folder of a DICOM series or a Bruker scan.");
    private readonly Argument<string> output = new("output") { Description = "The file to write; its ending chooses the format." };
    private readonly Option<NrrdEncoding> encoding = Declare.Choice("--encoding", "How a NRRD result stores its voxels.", NrrdEncoding.Gzip);
    private readonly Option<InputPath?> bval = Declare.OptionalInput("--bval", "The image's b-values, if they do not lie beside it under its name.");
    private readonly Option<InputPath?> bvec = Declare.OptionalInput("--bvec", "The image's gradient directions, likewise.");
    private readonly Option<bool> columns = Declare.Flag("--gradient-columns", "Write .bval and .bvec with a line for each volume.");
    private readonly Option<InputPath?> like = Declare.OptionalInput(
        "--like", "For a surface with FreeSurfer's volume geometry: its scan, which tells whether it is in scanner space already.");
    private readonly Option<bool> overwrite = FileOutput.OverwriteOption();

    public ConvertCommand()
        : base("convert", "Rewrite a file in another format, with everything at the same place in the world.") =>
        Takes(input, output, encoding, bval, bvec, columns, like, overwrite);

    public override string Example => "gyrus convert orig.mgz t1w.nii.gz";

    public override string Writes => $"The output, and for DICOM and Bruker a JSON sidecar. {ImageCopying.Companions}";

    public override void Execute(Invocation run)
    {
        (string source, string target) = (run.Get(input), FileOutput.Claim(run, run.Get(output), run.Get(overwrite)));
        if (run.WasGiven(like) && !SurfaceFiles.Recognises(source))
        {
            throw new InputException("--like", "this option is for surfaces; 'gyrus image resample --like' changes an image's grid.");
        }

        if (TractogramFile.Recognises(source) || TractogramFile.IsTractName(target))
        {
            TractogramFile.Write(target, TractogramFile.Read(source));
        }
        else if (SurfaceFiles.Recognises(source) || SurfaceFormat.Of(target) is not null)
        {
            run.Warn(MeshFile.Convert(source, target, run.Get(like) is { } image ? new SurfacesOfImage(image) : null));
        }
        else
        {
            ConvertImage(run, source, target);
        }
    }

    private void ConvertImage(Invocation run, string source, string target)
    {
        ImageFormats.RequireEnding(target);
        if (run.WasGiven(encoding) && !ImageFormats.IsNrrd(target))
        {
            throw new InputException(target, "--encoding is for .nrrd and .nhdr results; other formats are compressed by their ending.");
        }

        using ImageSource image = ImageCopying.Open(run, source);
        var copy =
            new ImageCopy(image, run.Get(bval)?.Path, run.Get(bvec)?.Path) { Encoding = run.Get(encoding), GradientsAsColumns = run.Get(columns) };
        ImageCopying.Write(run, copy, source, target, path => FileOutput.Claim(run, path, run.Get(overwrite)));
    }
}
