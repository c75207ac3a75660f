using Gyrus.Fetal.Simulation;
using Gyrus.Formats;
using Gyrus.Formats.Landmarks;
using Gyrus.Formats.Transforms;
using Gyrus.Imaging;
using Gyrus.Numerics;
using Gyrus.Registration;
using Gyrus.Registration.Slices;
using Gyrus.Tests.Fetal;
using Gyrus.Tests.Support;

namespace Gyrus.Tests.Btk;

/// <summary>The first lines of each test are those of BTK's manual.</summary>
public sealed class AnatomyProgramTests : IDisposable
{
    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void ThePipelineMakesAnUprightBrain()
    {
        Affine lie = Affine.Rotation(new Vector3D(0.5, -1.1, 0.3));
        WriteStacks("ana0{0}.nii.gz", "ana0{0}_mask.nii.gz", SmallFetus.Scans, lie);
        scratch.Run("btkImageReconstruction -i ana01.nii.gz -i ana02.nii.gz -i ana03.nii.gz "
            + "-m ana01_mask.nii.gz -m ana02_mask.nii.gz -m ana03_mask.nii.gz -o ana3D.nii.gz --mask");
        scratch.Run("btkSetStandardCoorSystem -i ana3D.nii.gz -o ana3D_standard.nii.gz -d 3");
        (Volume<float> volume, Volume<float> standard) = (Read("ana3D.nii.gz"), Read("ana3D_standard.nii.gz"));
        Affine move = standard.Grid.VoxelToWorld * volume.Grid.Reoriented().WorldToVoxel;
        LandmarkFile.Write(scratch["landmarks.fcsv"], OrientationTests.Landmarks(move * lie, "l", "r", "p", "a"));
        scratch.Run("btkReorientImageToStandard -i ana3D_standard.nii.gz -o ana3D_oriented.nii.gz -l landmarks.fcsv");

        Images.AssertNear(new Vector3D(1.4, 1.4, 1.4), volume.Grid.Spacing);
        Images.AssertNear(Affine.Identity, standard.Grid.VoxelToWorld.OrthogonalPart() with { Offset = standard.Grid.Centre });
        Assert.InRange(SmallFetus.Correlation(Read("ana3D_oriented.nii.gz"), MeanPose(SmallFetus.Scans[0])), 0.85, 1);
    }

    [Fact]
    public void TheBoxNeedsNoMasksAndEachStackGetsItsFiles()
    {
        SimulatedStack[] scans = (SmallFetus.Scanner with { DegreesBetweenStacks = 8 }).Coarser(1.6).Scan(3);
        WriteStacks("image{0}.nii", "mask{0}.nii", scans, Affine.Identity);
        string notes = scratch.Run("btkImageReconstruction -i image1.nii -i image2.nii -i image3.nii -o output.nii --box "
            + "-t t1.txt -t t2.txt --roi roi1.nii --ir ir1.nii --ir ir2.nii -n 5");

        Assert.Contains("--iter has no effect", notes);
        double oneStack = SmallFetus.Correlation(scans[0].Stack.Image, MeanPose(scans[0]));
        Assert.InRange(SmallFetus.Correlation(Read("output.nii"), MeanPose(scans[0])), Math.Max(oneStack, 0.6), 1);
        Assert.InRange(Comparison.Images(Read("output.nii"), Read("ir2.nii")).Correlation, 0.85, 1);
        Assert.True(Read("roi1.nii").Grid.Matches(Read("image1.nii").Grid));
        IReadOnlyList<Affine> poses = ItkTransformFile.ReadAffines(scratch["t2.txt"]);
        Affine[] truth = scans[1].Poses;
        Assert.Equal(truth.Length, poses.Count);

        // Single coarse slices without masks may be far off. Inverted transforms would give about 20 degrees.
        Assert.InRange(Quantiles.Of(truth.Zip(poses, (real, found) => (float)SmallFetus.Degrees(real, found))).Median, 0, 7);
        Assert.Contains("give the masks with -m", scratch.Refuses("btkImageReconstruction -i image1.nii -o output.nii --mask"));
        Assert.Contains("only one of", scratch.Refuses("btkImageReconstruction -i image1.nii -m mask1.nii -o output.nii --mask --box"));
    }

    [Fact]
    public void LabelsAreTurnedOntoTheirImagesGrid()
    {
        ImageFile.Write(scratch["image.nii"], SmallFetus.Brain.Image);
        ImageFile.Write(scratch["labels.nii"], SmallFetus.Brain.Labels!.AnyOf(2));
        LandmarkFile.Write(scratch["landmarks.fcsv"], OrientationTests.Landmarks(Affine.Rotation(new(0, 0, 0.4)), "l", "r", "p", "a"));
        scratch.Run("btkReorientImageToStandard -i image.nii -o output.nii -l landmarks.fcsv");
        scratch.Run("btkReorientImageToStandard -i labels.nii -o turned.nii -l landmarks.fcsv --nn");

        Assert.True(Read("turned.nii").Grid.Matches(Read("output.nii").Grid));
        Assert.Equal([0f, 1f], Read("turned.nii").Data.Distinct().Order());
    }

    /// <summary>A reconstruction lies at its first stack's mean pose.</summary>
    private static Affine MeanPose(SimulatedStack scan) =>
        RigidPose.Mean([.. scan.Poses.Select((pose, z) => (pose, (double)scan.Stack.Mask!.Slice(z).Count((byte)1)))], default);

    private Volume<float> Read(string name) => ImageFile.Read(scratch[name]);

    private void WriteStacks(string image, string mask, SimulatedStack[] scans, Affine lie)
    {
        foreach (var (index, scan) in scans.Index())
        {
            ImageFile.Write(scratch[image.Replace("{0}", $"{index + 1}")], scan.Stack.Image.Moved(lie));
            ImageFile.Write(scratch[mask.Replace("{0}", $"{index + 1}")], scan.Stack.Mask!.Moved(lie));
        }
    }
}
