using System.CommandLine;
using Gyrus.Cli.Commands.Files;
using Gyrus.Cli.Hosting;
using Gyrus.Formats;
using Gyrus.Imaging;

namespace Gyrus.Cli.Commands.Btk;

internal sealed class CropProgram : BtkProgram
{
    private readonly Option<InputPath> input = Declare.Input("--image_file", "A 3D or 4D image.", "-i");
    private readonly Option<InputPath> mask = Declare.Input("--mask_file", "A 3D mask.", "-m");
    private readonly Option<string> output = Output("The box around the mask.", "--output_file");
    private readonly DimensionOption dimension = new();

    public CropProgram()
        : base("btkCropImageUsingMask", "Cut an image down to the box around a mask, as 'image crop' does.") =>
        Takes(input, mask, output, dimension);

    public override string Example => "gyrus btk btkCropImageUsingMask -i dwi.nii.gz -m mask.nii.gz -o cropped.nii.gz -d 4";

    public override string Writes => $"The image in its own voxel type. {ImageCopying.Companions}";

    protected override void Translate(Invocation run)
    {
        string path = ClaimImage(run, run.Get(output));
        using ImageSource image = ImageCopying.Open(run, run.Get(input));
        dimension.Check(run, image.Header);
        Grid grid = image.Header.Grid.Crop(VolumeEditing.BoxAround(ImageFile.ReadMask(run.Get(mask)), image.Header.Grid, 0));
        ImageCopying.Write(run, new ImageCopy(image) { Grid = grid }, run.Get(input), path, file => Claim(run, file));
    }
}
