using Gyrus.Diffusion.Models;
using Gyrus.Formats;
using Gyrus.Formats.Landmarks;
using Gyrus.Formats.Tracts;
using Gyrus.Imaging;
using Gyrus.Intensity;
using Gyrus.Numerics;
using Gyrus.Registration;
using Gyrus.Tests.Fetal;
using Gyrus.Tests.Pipelines;
using Gyrus.Tests.Support;
using static Gyrus.Tests.Diffusion.DiffusionPhantom;

namespace Gyrus.Tests.Diffusion;

public sealed class FetalDiffusionTests
{
    private static readonly Vector3D Fibre = new Vector3D(1, 2, 0.5).Normalised();

    [Fact]
    public void ABrainThatTurnedBetweenTheScansIsTrackedInTheAnatomysFrame()
    {
        using var scratch = new Scratch();
        List<object> words = ["fetal", "run", "-l", scratch["points.fcsv"], "--resolution", 2, "-o", scratch.Folder, "--name", "x"];
        LandmarkFile.Write(scratch["points.fcsv"], OrientationTests.Landmarks(Affine.Identity, "l", "r", "p", "a"));
        for (int i = 0; i < 3; i++)
        {
            ImageFile.Write(scratch[$"s{i}.nii"], SmallFetus.Stacks[i].Image);
            ImageFile.Write(scratch[$"m{i}.nii"], SmallFetus.Stacks[i].Mask!);
            words.AddRange("-i", scratch[$"s{i}.nii"], "-m", scratch[$"m{i}.nii"]);
        }

        Assert.Contains("give --dwi too", CommandLine.Refuses([.. words, "--streamlines", 5]));
        WriteTurnedScan(scratch, Affine.Rotation(new Vector3D(0.9, 0.2, -0.8)));
        words.AddRange("--dwi", scratch["dwi.nii"], "--dwi-mask", scratch["mask.nii"], "--streamlines", 20);
        CommandLine.Succeeds([.. words]);

        // Tracking and the report are done again from what the earlier steps stored.
        string[] fresh = Folders.Contents(scratch.Folder);
        Array.ForEach(["x_dwi-tracts.tck", "x_report.html"], name => File.Delete(scratch[name]));
        Assert.DoesNotContain("x_dwi-registered.nii.gz", Folders.WrittenBy(scratch.Folder, () => CommandLine.Succeeds([.. words])));
        Assert.Equal(fresh, Folders.Contents(scratch.Folder));

        Assert.All(TractogramFile.Read(scratch["x_dwi-tracts.tck"]).Streamlines.OrderByDescending(line => line.Length).Take(10), line =>
            Assert.InRange(DegreesBetween(line[^1] - line[0], Fibre), 0, 25));
        Volume<float> unweighted = DiffusionFile.Read(scratch["x_dwi-registered.nii.gz"]).MeanUnweighted();
        Volume<byte> brain = ImageFile.ReadMask(scratch["x_dwi-registered-mask.nii.gz"]);
        Assert.InRange(Comparison.Images(unweighted, ImageFile.Read(scratch["x_standard.nii.gz"]), brain).Correlation, 0.8, 1);
        Assert.Contains("20 streamlines", File.ReadAllText(scratch["x_report.html"]));
    }

    private static void WriteTurnedScan(Scratch scratch, Affine toBrain)
    {
        (Grid grid, GradientTable table, AffineTransform pose) = (Phantom.Cube(28, 2.4), Table(8, 700), new(toBrain));
        Volume<float> image = Resampler.Resample(Gaussian.Smooth(SmallFetus.Brain.Image, 0.8), pose, grid);
        float Attenuation(int volume) => (float)(Signal([Fibre], toBrain.Apply(table.Directions[volume]), table.BValues[volume]) / Unweighted);
        var frames = Enumerable.Range(0, table.Count).Select(Attenuation)
            .Select(share => new Volume<float>(grid, Array.ConvertAll(image.Data, value => value * share)));
        DiffusionFile.Write(scratch["dwi.nii"], new DiffusionScan(new Series<float>(frames), table));
        ImageFile.Write(scratch["mask.nii"], Resampler.ResampleMask(SmallFetus.Brain.Mask, pose, grid));
    }
}
