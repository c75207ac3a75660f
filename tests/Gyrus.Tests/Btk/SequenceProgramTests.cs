using Gyrus.Diffusion.Models;
using Gyrus.Formats;
using Gyrus.Formats.Landmarks;
using Gyrus.Formats.Transforms;
using Gyrus.Imaging;
using Gyrus.Numerics;
using Gyrus.Registration;
using Gyrus.Tests.Diffusion;
using Gyrus.Tests.Fetal;
using Gyrus.Tests.Support;

namespace Gyrus.Tests.Btk;

/// <summary>As in BTK's manual, the tables have other names than their images, and there are no b-values.</summary>
public sealed class SequenceProgramTests : IDisposable
{
    private static readonly GradientTable Table = DiffusionPhantom.Table(9);
    private static readonly DiffusionScan Still = MovingHead.Still(Table);
    private static readonly Volume<byte> Brain = Phantom.Mask(MovingHead.Grid, point => MovingHead.Depth(point) > 0);
    private static readonly Affine Turn = Affine.Rotation(new Vector3D(0.4, -0.3, 1.2));
    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void CorrectionAndInterpolationUndoMotion()
    {
        Affine jump = Affine.Translation(new Vector3D(2, -1.5, 0)) * Affine.Rotation(new Vector3D(0, 0, 0.12));
        Write(MovingHead.Acquire(MovingHead.Grid, Table, (volume, _) => volume == 4 ? jump : Affine.Identity), "gradients_in.bvec", "gradients.bvec");
        ImageFile.Write(scratch["mask.nii"], Brain);
        string notes = scratch.Run(
            "btkGroupwiseS2SDistortionCorrection -i input.nii -g gradients_in.bvec -o output.nii -c gradients_out.bvec -t pathToTransforms");

        Assert.Contains("one shell", notes);
        Assert.False(File.Exists(scratch["output.bval"]));
        Images.AssertNear(jump.Offset, ItkTransformFile.ReadAffines(scratch["pathToTransforms/4.txt"])[9].Offset, 0.5);
        AssertStill("gradients_out.bvec");

        File.Move(scratch["pathToTransforms/3.txt"], scratch["3.txt"]);
        string refusal = scratch.Refuses("btkRBFInterpolationS2S -i output.nii -m mask.nii -o twice.nii -t pathToTransforms");
        Assert.Contains("no 3.txt", refusal);
        Assert.Contains("corrected already", refusal);
        File.Move(scratch["3.txt"], scratch["pathToTransforms/3.txt"]);

        // BTK's own folders have no file for the first volume.
        File.Delete(scratch["pathToTransforms/0.txt"]);
        File.Delete(scratch["output.nii"]);
        scratch.Run("btkRBFInterpolationS2S -i input.nii -g gradients.bvec -m mask.nii -o output.nii -t pathToTransforms");
        AssertStill("output.bvec");

        void AssertStill(string table)
        {
            DiffusionScan result = Read("output.nii", table);
            Volume<float> acquired = ImageFile.ReadSeries(scratch["input.nii"]).Frames[4];
            Assert.InRange(Comparison.Images(Still.Series.Frames[4], acquired, Brain).Correlation, 0, 0.7);
            Assert.InRange(Comparison.Images(Still.Series.Frames[4], result.Series.Frames[4], Brain).Correlation, 0.95, 1);
            Assert.InRange(DiffusionPhantom.DegreesBetween(jump.ApplyToDirection(Table.Directions[4]), result.Gradients.Directions[4]), 0, 1.5);
        }
    }

    [Fact]
    public void InterpolationTakesTheGridThatIsAskedFor()
    {
        const string Line = "btkRBFInterpolationS2S -i input.nii -g gradients.bvec -m mask.nii -o output.nii -t moves";
        Write(Still, "gradients.bvec");
        ImageFile.Write(scratch["mask.nii"], Brain);
        ImageFile.Write(scratch["reference.nii"], Brain.Moved(Turn));
        ItkTransformFile.Write(scratch["back.txt"], [Turn.Inverse()]);
        for (int volume = 1; volume < Table.Count; volume++)
        {
            ItkTransformFile.Write(scratch[$"moves/{volume}.txt"], [.. Enumerable.Repeat(Affine.Identity, Brain.Grid.SizeZ)]);
        }

        Assert.Contains("--rspa has no effect", scratch.Run($"{Line} --resampling-factor 0.5 --rspa 2"));
        Images.AssertNear(new Vector3D(4, 4, 4), ImageFile.ReadGrid(scratch["output.nii"]).Spacing);
        scratch.Run($"{Line} --reference-space -r reference.nii --tref back.txt");
        DiffusionScan result = Read("output.nii", "output.bvec");
        Images.AssertNear(Table.Rotated(Turn), result.Gradients);
        Assert.InRange(Comparison.Images(Still.MeanWeighted().Moved(Turn), result.MeanWeighted()).Correlation, 0.98, 1);
    }

    [Theory]
    [InlineData("btkRegisterDiffusionToAnatomicalData")]
    [InlineData("btkReorientDiffusionSequenceToStandard")]
    public void RegistrationReachesTheAnatomysGrid(string program)
    {
        WriteTurned("gradients_in.bvec");
        ImageFile.Write(scratch["mask.nii"], Brain.Moved(Turn));
        Grid anatomy = Phantom.Cube(36, 1.6);
        ImageFile.Write(scratch["reference.nii"], Phantom.Of(anatomy, point => MathF.Sqrt(MovingHead.Signal(point, default, 0))));
        scratch.Run($"{program} -i input.nii -g gradients_in.bvec -r reference.nii -o output.nii -c gradients_out.bvec --mask mask.nii");

        DiffusionScan result = Read("output.nii", "gradients_out.bvec");
        Assert.True(anatomy.Matches(result.Series.Grid));
        AssertUpright(result);
    }

    [Fact]
    public void LandmarksTurnASequenceUpright()
    {
        WriteTurned("gradients.bvec");
        LandmarkFile.Write(scratch["landmarks.fcsv"], OrientationTests.Landmarks(Turn, "l", "r", "p", "a"));
        scratch.Run("btkReorientDiffusionSequenceToStandard -i input.nii -g gradients.bvec -l landmarks.fcsv -o output.nii -c gradients_corr.bvec");

        AssertUpright(Read("output.nii", "gradients_corr.bvec"));
        Assert.Contains("give either", scratch.Refuses("btkReorientDiffusionSequenceToStandard -i input.nii -g gradients.bvec -o output.nii"));
    }

    [Fact]
    public void TheStandardSystemTurnsTheTableWithTheImage()
    {
        Affine tilt = Affine.Translation(new Vector3D(9, 0, 4)) * Affine.Rotation(new Vector3D(0.3, 0.1, -0.2));
        Write(new DiffusionScan(VolumeEditing.Reorient(Moved(tilt).Series, "LSA"), Table.Rotated(tilt)), "gradients.bvec", "input.bvec");
        scratch.Run("btkSetStandardCoorSystem -i input.nii -o output.nii -d 4 -g gradients.bvec -c outputGradients.bvec");

        DiffusionScan result = Read("output.nii", "outputGradients.bvec");
        Assert.Equal(Still.Series.Values(), result.Series.Values());
        Images.AssertNear(Table, result.Gradients);

        string before = File.ReadAllText(scratch["input.bvec"]);
        Assert.Contains("would replace", scratch.Refuses("btkSetStandardCoorSystem -i input.nii -o input.nii.gz -d 4"));
        scratch.Run("btkSetStandardCoorSystem -i input.nii -o input.nii.gz -d 4 -c other.bvec");
        Assert.Equal(before, File.ReadAllText(scratch["input.bvec"]));
    }

    [Fact]
    public void ASequenceGoesToNrrdAndBack()
    {
        WriteTurned("gradients.bvec");
        Assert.Contains("give them with -b", scratch.Refuses("btkNiftiToNrrd -i input.nii -g gradients.bvec -o output.nhdr"));
        GradientFile.WriteBValues(scratch["bvalues.bval"], Table);
        scratch.Run("btkNiftiToNrrd -i input.nii -b bvalues.bval -g gradients.bvec -o output.nhdr");
        Images.AssertNear(Table.Rotated(Turn), DiffusionFile.Read(scratch["output.nhdr"]).Gradients);

        File.Move(scratch["output.nhdr"], scratch["input.nhdr"]);
        File.Delete(scratch["gradients.bvec"]);
        scratch.Run("btkNrrdToNifti -i input.nhdr -o output.nii.gz -g gradients.bvec -d");
        DiffusionScan result = DiffusionFile.Read(scratch["output.nii.gz"], null, scratch["gradients.bvec"]);
        Images.AssertNear(Table.Rotated(Turn), result.Gradients);
        Assert.Equal(Still.Series.Values(), result.Series.Values());
    }

    private static DiffusionScan Moved(Affine move) =>
        new(new Series<float>(Still.Series.Frames.Select(frame => frame.Moved(move))), Table.Rotated(move));

    private static void AssertUpright(DiffusionScan result)
    {
        Assert.InRange(Comparison.Images(Still.Series.Frames[2], result.Series.Frames[2], Brain).Correlation, 0.9, 1);
        Assert.All(Enumerable.Range(1, Table.Count - 1), volume =>
            Assert.InRange(DiffusionPhantom.DegreesBetween(Table.Directions[volume], result.Gradients.Directions[volume]), 0, 2));
    }

    private void WriteTurned(string table) => Write(Moved(Turn), table);

    private void Write(DiffusionScan scan, params string[] tables)
    {
        ImageFile.Write(scratch["input.nii"], scan.Series);
        Array.ForEach(tables, table => GradientFile.WriteDirections(scratch[table], scan.Gradients, scan.Series.Grid));
    }

    private DiffusionScan Read(string image, string table) =>
        new(ImageFile.ReadSeries(scratch[image]), GradientFile.ReadOneShell(scratch[table], 1000, ImageFile.ReadGrid(scratch[image])));
}
