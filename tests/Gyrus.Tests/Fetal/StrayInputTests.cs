using Gyrus.Fetal;
using Gyrus.Formats;
using Gyrus.Imaging;
using Gyrus.Intensity;
using Gyrus.Numerics;
using Gyrus.Tests.Intensity;
using Gyrus.Tests.Support;

namespace Gyrus.Tests.Fetal;

public sealed class StrayInputTests
{
    private static readonly ReconstructionOptions Coarse = new() { Resolution = 2.5, Method = ReconstructionMethod.Injection };

    [Fact]
    public void MasksInAnotherOrderGoToTheirStacks()
    {
        FetalStack[] stacks = SmallFetus.Stacks;
        List<string> warnings = [];

        Assert.Equal(stacks, MaskOwners.Sorted(stacks, warnings));
        Assert.Empty(warnings);
        Assert.Equal(stacks, MaskOwners.Sorted([.. stacks.Select((stack, i) => stack with { Mask = stacks[(i + 1) % 3].Mask })], warnings));
        Assert.Equal(3, warnings.Count(warning => warning.Contains("not in the stacks' order")));
    }

    [Fact]
    public void AmongStacksOnOneGridTheOutlineTellsTheOwner()
    {
        FetalStack still = SmallFetus.Stacks[0];
        Grid grid = still.Image.Grid;
        Grid slid = grid.Moved(Affine.Translation(grid.VoxelToWorld.X * 3));
        var moved = new FetalStack(new(grid, still.Image.NearestOn(slid).Data)) { Mask = new(grid, still.Mask!.NearestOn(slid).Data) };

        Assert.Equal([still, moved], MaskOwners.Sorted([still with { Mask = moved.Mask }, moved with { Mask = still.Mask }], []));
        Assert.Equal(1, MaskOwners.OwnerOf(moved.Mask, [still, moved], expected: 0));
    }

    [Fact]
    public void AMaskAmongTheStacksIsRefused()
    {
        FetalStack[] stacks = [.. SmallFetus.Stacks, new(SmallFetus.Stacks[0].Mask!.ToFloat()) { Name = "run1_mask" }];

        InputException fault = Assert.Throws<InputException>(() => FetalReconstruction.Reconstruct(stacks));

        Assert.Equal("run1_mask", fault.File);
        Assert.Contains("not a stack", fault.Message);
    }

    [Fact]
    public void EachDynamicIsAStackAndExtremeVoxelsStayOut()
    {
        using var scratch = new Scratch();
        FetalStack[] stacks = SmallFetus.Stacks;
        ImageFile.Write(scratch["twice.nii"], new Series<float>([stacks[0].Image, stacks[0].Image.WithSpecks()]));

        CommandLine.Succeeds(
            "fetal", "reconstruct", "-i", scratch["twice.nii"], "-i", stacks[1].Image.Saved(scratch["once.nii"]),
            "-m", stacks[0].Mask!.Saved(scratch["m0.nii"]), "-m", stacks[1].Mask!.Saved(scratch["m1.nii"]),
            "--resolution", 2.5, "-o", scratch["brain.nii"]);

        Assert.Equal(2 * stacks[0].Image.Grid.SizeZ + stacks[1].Image.Grid.SizeZ, File.ReadAllLines(scratch["brain_slices.tsv"]).Length - 1);
        Assert.InRange(ImageFile.Read(scratch["brain.nii"]).Data.Max() / stacks[0].Image.Data.Max(), 0.5, 2);
    }

    [Fact]
    public void RepeatsOfAStillStackAreNotStretched()
    {
        Grid grid = SmallFetus.Brain.Image.Grid.WithSpacing(new Vector3D(1.4, 1.4, 3));
        Volume<float> image = Gaussian.Downsample(SmallFetus.Brain.Image, grid);
        Volume<byte> mask = SmallFetus.Brain.Mask.NearestOn(grid);
        double noise = 0.03 * image.Under(mask).Average();

        ReconstructionResult result = FetalReconstruction.Reconstruct(
            [.. Enumerable.Range(1, 3).Select(seed => new FetalStack(image.WithNoise(noise, seed: seed)) { Mask = mask })], Coarse);

        double[] shifts = [.. result.Slices.Where(slice => slice is { Stack: 0, HasBrain: true }).Select(slice => slice.Translation.Z)];
        Assert.Equal(0, shifts[^4..].Average() - shifts[..4].Average(), 0.5);
        Assert.Contains(result.Warnings, warning => warning.Contains("same plane"));
    }
}
