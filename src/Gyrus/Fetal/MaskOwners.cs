using Gyrus.Imaging;
using Gyrus.Registration.InPlane;

namespace Gyrus.Fetal;

/// <summary>Finds the stack that a mask was drawn on: one whose voxels it shares and, among several such, whose brain it outlines best.</summary>
internal static class MaskOwners
{
    /// <summary>Another stack on the same voxels takes a mask only if its signal falls this many times as much across the mask's outline.</summary>
    private const double ClearGain = 1.15;

    /// <summary>The signal does not fall across a loose mask, which takes in the skull; so a smaller fall than this tells no owner.</summary>
    private const double LeastFall = 0.15;

    /// <summary>The fall is measured between the pixels this far inside and outside the outline.</summary>
    private const int ReachPixels = 1;

    /// <summary>The stack that a mask belongs to, which is the expected one unless there is reason to think otherwise.</summary>
    public static int OwnerOf(Volume<byte> mask, IReadOnlyList<FetalStack> stacks, int expected)
    {
        int[] sharing = [.. Enumerable.Range(0, stacks.Count).Where(i => SharesVoxels(mask, stacks[i]))];
        return sharing.Length <= 1
            ? sharing.FirstOrDefault(expected)
            : sharing.MaxBy(i => Outline(mask, stacks[i].Image) is var fall && i == expected ? Math.Max(ClearGain * fall, LeastFall) : fall);
    }

    /// <summary>The stacks, each with its own mask if the masks were given in another order. A single mask stays where it is.</summary>
    public static IReadOnlyList<FetalStack> Sorted(IReadOnlyList<FetalStack> stacks, ICollection<string> warnings)
    {
        if (stacks.Any(stack => stack.Mask is null))
        {
            return stacks;
        }

        int[] owners = [.. stacks.Select((stack, i) => OwnerOf(stack.Mask!, stacks, i))];
        string Name(int i) => stacks[i].Name ?? $"stack {i + 1}";

        // Masks are exchanged only in closed rings, so that each stack still has one.
        bool IsInRing(int start) => Enumerable.Range(0, owners.Length).Aggregate(
            owners[start], (at, _) => at == start ? at : owners[at]) == start;
        FetalStack[] sorted = [.. stacks];
        foreach (int i in Enumerable.Range(0, stacks.Count).Where(i => owners[i] != i))
        {
            if (IsInRing(i))
            {
                sorted[owners[i]] = stacks[owners[i]] with { Mask = stacks[i].Mask };
                warnings.Add($"the masks are not in the stacks' order: the one given for {Name(i)} fits {Name(owners[i])}, and was used there.");
            }
            else if (!SharesVoxels(stacks[i].Mask!, stacks[i]))
            {
                warnings.Add($"{Name(i)}: its mask was drawn on {Name(owners[i])}, and is wrong if the head moved between them. "
                    + "Give each stack its own mask, in the same order, or give only one.");
            }
        }

        return sorted;
    }

    private static bool SharesVoxels(Volume<byte> mask, FetalStack stack) => stack.Image.Grid.Reoriented().Matches(mask.Grid.Reoriented());

    /// <summary>Fluid around the brain is bright and the skull dark: the fall across the outline within the slices, over the signal there.</summary>
    private static double Outline(Volume<byte> mask, Volume<float> image)
    {
        Grid grid = image.Grid.SlicesLast(axis: null);
        byte[] inside = mask.NearestOn(grid).Data;
        float[] values = image.NearestOn(grid).WithoutMissing().Data;
        double fall = 0, total = double.Epsilon;
        foreach (int step in (int[])[1, -1, grid.SizeX, -grid.SizeX])
        {
            int margin = (ReachPixels + 1) * Math.Abs(step);
            for (int i = margin; i < values.Length - margin; i++)
            {
                if (inside[i] != 0 && inside[i + step] == 0)
                {
                    fall += values[i - ReachPixels * step] - values[i + ReachPixels * step];
                    total += Math.Abs(values[i - ReachPixels * step]) + Math.Abs(values[i + ReachPixels * step]);
                }
            }
        }

        return fall / total;
    }
}
