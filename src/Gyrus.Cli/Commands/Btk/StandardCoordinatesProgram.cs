using Gyrus.Cli.Commands.Files;
using Gyrus.Cli.Hosting;
using Gyrus.Fetal;
using Gyrus.Formats;
using Gyrus.Imaging;
using Gyrus.Pipelines.Btk;

namespace Gyrus.Cli.Commands.Btk;

internal sealed class StandardCoordinatesProgram : BtkProgram
{
    private readonly SequenceInput input = new(Declare.Input("--input", "A 3D image or a sequence.", "-i"));
    private readonly SequenceOutput output;
    private readonly DimensionOption dimension = new();

    public StandardCoordinatesProgram()
        : base("btkSetStandardCoorSystem", "Lay the voxel axes along the world's, about the image's centre, as 'fetal standardise' does.") =>
        Takes(input, output = new SequenceOutput(input), dimension);

    public override string Example => "gyrus btk btkSetStandardCoorSystem -i ana3D.nii.gz -o ana3D_standard.nii.gz -d 3";

    public override string Writes => "The same voxels, without interpolation; for a diffusion sequence also -c, and .bvec and .bval beside it.";

    protected override void Translate(Invocation run)
    {
        using ImageSource image = ImageCopying.Open(run, input.Path(run));
        dimension.Check(run, image.Header);
        Grid ordered = image.Header.Grid.Reoriented();
        var copy = new ImageCopy(image) { Grid = ordered, Placement = ordered.Moved(StandardOrientation.FromGrid(ordered)) };
        bool hasTable = image.Header.Gradients is not null || ImageFormats.Companion(input.Path(run), ".bvec", ".bvecs") is not null;
        if (input.NamesTable(run) || output.NamesTable(run) || (hasTable && image.Header.Volumes > 1))
        {
            BtkSequence sequence = input.Read(run);
            output.Open(run, sequence).Write(copy with { Gradients = sequence.Scan.Gradients });
        }
        else
        {
            ImageCopying.Write(run, copy, input.Path(run), ClaimImage(run, output.Path(run)), file => Claim(run, file));
        }
    }
}
