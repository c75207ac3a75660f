using Gyrus.Formats;
using Gyrus.Imaging;
using Gyrus.Tests.Support;

namespace Gyrus.Tests.Btk;

public sealed class UtilityProgramTests : IDisposable
{
    private static readonly Grid Grid = Phantom.Cube(20);
    private static readonly Volume<float> Ball = Phantom.Of(Grid, point => point.Length < 7 ? 300f : 150f);
    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Theory]
    [InlineData("btkNLMDenoising", 1)]
    [InlineData("btkNLMDenoising4DImage", 3)]
    public void DenoisingHalvesTheError(string program, int volumes)
    {
        ImageFile.Write(scratch["input.nii"], new Series<float>(Enumerable.Range(0, volumes).Select(Noisy)));
        Assert.Empty(scratch.Run($"{program} -i input.nii -o output.nii"));

        Assert.Equal(volumes, Read("output.nii").Frames.Count);
        Assert.All(Read("output.nii").Frames, frame => Assert.InRange(Error(frame), 0, Error(Noisy(0)) / 2));
    }

    [Fact]
    public void DenoisingKeepsThePaddingAndNotesWhatItIgnores()
    {
        Volume<float> noisy = Noisy(0);
        ImageFile.Write(scratch["input.nii"], noisy);
        string notes = scratch.Run("btkNLMDenoising -i input.nii -o output.nii -p 200 -b 2 --hwvs 3 --hwn 2 -c -1 -d difference.nii");

        Assert.Contains("--hwn has no effect", notes);
        Assert.Contains("--center has no effect", notes);
        (float[] output, float[] difference) = (Read("output.nii").Values(), Read("difference.nii").Values());
        Assert.Equal(noisy.Data.Zip(output, (before, after) => before - after), difference);
        Assert.Equal(noisy.Data.Select(value => value > 200), difference.Select(value => value != 0));
    }

    [Fact]
    public void ARerunReplacesItsOutputEvenInPlace()
    {
        ImageFile.Write(scratch["input.nii"], Ball);
        File.WriteAllText(scratch["table.txt"], "300 7\n");
        scratch.Run("btkModifyImageUsingLookUpTable -i input.nii -t table.txt -o output.nii");
        Assert.Equal(Ball.Data.Select(value => value == 300 ? 7f : 150), Read("output.nii").Values());

        File.WriteAllText(scratch["table.txt"], "150 0\n");
        scratch.Run("btkModifyImageUsingLookUpTable -i output.nii -t table.txt -o output.nii");
        Assert.Equal(Ball.Data.Select(value => value == 300 ? 7f : 0), Read("output.nii").Values());
        Assert.Equal(
            Ball.Data.Select(value => value == 300 ? 7f : 150),
            ImageFile.Read(Assert.Single(Directory.GetFiles(scratch.Folder, "output_earlier-*.nii"))).Data);
    }

    [Fact]
    public void OneVolumeIsExtracted()
    {
        Series<float> series = Images.Counting(Images.Oblique, 3);
        ImageFile.Write(scratch["input.nii"], series);
        scratch.Run("btkExtractOneImageFromSequence -i input.nii --o output.nii --image_index 2");

        Assert.Equal(series.Frames[2].Data, Read("output.nii").Values());
        Assert.Contains("0 to 2", scratch.Refuses("btkExtractOneImageFromSequence -i input.nii -o output.nii --image_index 3"));
    }

    [Theory]
    [InlineData(3, 1)]
    [InlineData(4, 2)]
    [InlineData(3, 2)]
    public void CroppingKeepsTheMasksBox(int dimension, int volumes)
    {
        Series<float> series = Images.Counting(Grid, volumes);
        ImageFile.Write(scratch["input.nii"], series);
        ImageFile.Write(scratch["mask.nii"], Ball.Above(200f));
        string notes = scratch.Run($"btkCropImageUsingMask -i input.nii -m mask.nii -o output.nii -d {dimension}");

        Assert.Equal(dimension == 3 && volumes > 1, notes.Contains("all of them are taken"));
        Assert.Equal(series.Frames.SelectMany(frame => frame.Crop(new Box(3, 3, 3, 17, 17, 17)).Data), Read("output.nii").Values());
    }

    [Fact]
    public void APlainNrrdBecomesNifti()
    {
        ImageFile.Write(scratch["input.nhdr"], Images.Counting(Images.Oblique));
        scratch.Run("btkNrrdToNifti -i input.nhdr -o output.nii.gz");

        Assert.Equal(Images.Counting(Images.Oblique).Values(), Read("output.nii.gz").Values());
        Assert.True(Images.Oblique.Matches(Read("output.nii.gz").Grid));
        Assert.Contains("no gradients", scratch.Refuses("btkNrrdToNifti -i input.nhdr -o output.nii.gz -d"));
    }

    private static Volume<float> Noisy(int seed)
    {
        var random = new Random(seed);
        return new Volume<float>(Grid, Array.ConvertAll(Ball.Data, value => value + 40 * (random.NextSingle() - random.NextSingle())));
    }

    private static double Error(Volume<float> image) => image.Data.Zip(Ball.Data, (value, truth) => Math.Abs(value - truth)).Average();

    private Series<float> Read(string name) => ImageFile.ReadSeries(scratch[name]);
}
