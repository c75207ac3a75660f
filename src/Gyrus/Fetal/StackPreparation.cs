using System.Numerics;
using Gyrus.Fetal.Model;
using Gyrus.Imaging;
using Gyrus.Numerics;
using Gyrus.Registration.InPlane;
using Gyrus.Registration.Slices;

namespace Gyrus.Fetal;

/// <summary>Checks the stacks and brings them into the form that the reconstruction works on.</summary>
internal static class StackPreparation
{
    private const int MostStacks = 64, MostSlices = 4096, FewestPixelsAcross = 8;
    private const double ThinnestSlice = 0.1, ThickestSlice = 20, SmallestBrainMillilitres = 0.5;

    /// <summary>Stacks overlap if at least this share of one's brain is in the other's field of view.</summary>
    private const double LeastOverlap = 0.02;

    /// <summary>Ringing takes a tenth of a magnitude image less than this share of its bright values below zero.</summary>
    private const double MostUndershoot = 0.25;

    /// <summary>Without masks, the stack at <paramref name="boxOwner"/> gets the intersection of all fields of view as its mask.</summary>
    public static MovingStack[] Prepare(IReadOnlyList<FetalStack> inputs, int packages, int boxOwner, List<string> warnings)
    {
        if (inputs.Count is < 1 or > MostStacks)
        {
            throw new InputException($"{inputs.Count} stacks were given; reconstruction takes from 1 to {MostStacks}.");
        }

        foreach ((int index, FetalStack input) in inputs.Index())
        {
            RequireScan(input, index);
        }

        inputs = MaskOwners.Sorted(inputs, warnings);
        int masks = inputs.Count(input => input.Mask is not null);
        RequireMaskCount(masks, inputs.Count);
        MovingStack[] stacks =
            [.. inputs.Select((input, i) => Convert(input, i, packages, masks == 0 ? i == boxOwner : input.Mask is not null, warnings))];
        Parallelism.For(stacks.Length, i =>
        {
            if (stacks[i].HasOwnMask)
            {
                stacks[i].SetMask(inputs[i].Mask is { } mask ? OwnMask(stacks[i], mask) : Intersection(stacks[i], stacks));
            }
        });
        RequireOverlap(stacks);
        return stacks;
    }

    public static void RequireMaskCount(int masks, int stacks)
    {
        if (masks > 1 && masks != stacks)
        {
            throw new InputException($"{masks} masks do not fit {stacks} stacks; give one for each stack, in the same order, or only one, or none.");
        }
    }

    /// <summary>Refuses the masks, labels and phase images that a wildcard brings in among the stacks.</summary>
    public static void RequireScan(FetalStack input, int index)
    {
        string? kind = input.Image.IsMaskOrLabels() ? "a mask or a label image"
            : Quantiles.Sample(input.Image.Data) is var values && values[0.1] < -MostUndershoot * values[0.99] ? "a phase image"
            : null;
        if (kind is not null)
        {
            throw new InputException(
                input.Name ?? $"stack {index + 1}", $"this is {kind}, not a stack; give only scans as stacks (-i), and their masks as masks (-m).");
        }
    }

    private static MovingStack Convert(FetalStack input, int index, int packages, bool hasOwnMask, List<string> warnings)
    {
        string name = input.Name ?? $"stack {index + 1}";
        Grid grid = input.Image.Grid.SlicesLast(axis: null);
        if (Math.Min(grid.SizeX, grid.SizeY) < FewestPixelsAcross || grid.SizeZ > MostSlices)
        {
            throw new InputException(
                name, $"a stack has up to {MostSlices} slices of at least {FewestPixelsAcross} pixels a side, but this has {grid}.");
        }

        double thickness = input.Thickness ?? grid.Spacing.Z;
        if (!(thickness is >= ThinnestSlice and <= ThickestSlice))
        {
            throw new InputException(
                name, $"a slice thickness of {thickness:G4} mm is outside {ThinnestSlice} to {ThickestSlice} mm; mend the header or sidecar.");
        }

        IReadOnlyList<double>? times = input.SliceTimes;
        if (times is not null && times.Count != grid.SizeZ)
        {
            warnings.Add($"{name}: {times.Count} slice times do not fit {grid.SizeZ} slices, so {packages} interleaved packages are assumed.");
            times = null;
        }

        int[][] order = times is null ? AcquisitionOrder.Interleaved(grid.SizeZ, packages) : AcquisitionOrder.FromTimes(times);
        return new MovingStack(name, input.Image.WithoutExtremes().NearestOn(grid), thickness, order) { HasOwnMask = hasOwnMask };
    }

    private static Volume<byte> OwnMask(MovingStack stack, Volume<byte> given)
    {
        if (given.CountInside() == 0)
        {
            throw new InputException(stack.Name, "its mask is empty; draw the brain in it, or leave this stack out.");
        }

        Volume<byte> mask = given.NearestOn(stack.Grid).Above((byte)0);
        double millilitres = mask.CountInside() * stack.Grid.VoxelVolume / 1000;
        return millilitres >= SmallestBrainMillilitres
            ? mask
            : throw new InputException(
                stack.Name, $"its mask covers only {millilitres:G2} ml of it; check that masks and stacks are in the same order.");
    }

    private static Volume<byte> Intersection(MovingStack owner, MovingStack[] stacks)
    {
        var mask = new Volume<byte>(owner.Grid);
        Array.Fill(mask.Data, (byte)1);
        foreach (MovingStack other in stacks)
        {
            mask = mask.Masked(other.Image.Above(float.NegativeInfinity).NearestOn(owner.Grid));
            if (mask.CountInside() * owner.Grid.VoxelVolume / 1000 < SmallestBrainMillilitres)
            {
                throw NoOverlap(other);
            }
        }

        return mask;
    }

    /// <summary>The stack to blame is the one that meets the fewest others.</summary>
    private static void RequireOverlap(MovingStack[] stacks)
    {
        const int Stride = 4;
        Vector3[][] brains =
            [.. stacks.Select(stack => SliceSamples.Of(stack.Image, stack.Mask, Enumerable.Range(0, stack.Grid.SizeZ), Stride).Points)];
        bool Sees(int viewer, int owner)
        {
            (var sampler, Matrix4x4 toVoxel) = (new LinearSampler(stacks[viewer].Image), stacks[viewer].Grid.WorldToVoxel.ToMatrix());
            return brains[owner].Count(point => sampler.Covers(Vector3.Transform(point, toVoxel))) > LeastOverlap * brains[owner].Length;
        }

        List<int> joined = [Array.FindIndex(stacks, stack => stack.HasOwnMask)];
        for (int next = 0; next < joined.Count; next++)
        {
            joined.AddRange([.. Enumerable.Range(0, stacks.Length).Except(joined).Where(i => Sees(i, joined[next]) || Sees(joined[next], i))]);
        }

        if (joined.Count < stacks.Length)
        {
            bool firstIsOdd = 2 * joined.Count < stacks.Length && stacks.All(stack => stack.HasOwnMask);
            throw NoOverlap(stacks[firstIsOdd ? joined[0] : Enumerable.Range(0, stacks.Length).Except(joined).First()]);
        }
    }

    private static InputException NoOverlap(MovingStack stack) =>
        new(stack.Name, "this stack does not overlap the others at the brain; check that all come from one examination and kept their headers.");
}
