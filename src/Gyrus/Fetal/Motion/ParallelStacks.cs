using Gyrus.Fetal.Model;
using Gyrus.Numerics;

namespace Gyrus.Fetal.Motion;

/// <summary>
/// Stacks that all lie in one plane agree just as well after any stretch across their slices, and the blur of the registration target
/// drives them into one. The scanner's own spacing is the only measure left, so what the stacks' shifts have in common is taken back.
/// </summary>
internal static class ParallelStacks
{
    /// <summary>Shifts are averaged over neighbouring heights by a Gaussian of this many slices, so that staggered stacks meet.</summary>
    private const double SigmaSlices = 0.5;

    /// <summary>What a rejected slice still counts, so that a height at which all are rejected is held too.</summary>
    private const double LeastWeight = 0.01;

    public static bool AreAll(IReadOnlyList<MovingStack> stacks) => !stacks.Any(stack => stacks.Any(stack.Crosses));

    public static void Unstretch(IReadOnlyList<MovingStack> stacks)
    {
        Vector3D normal = stacks[0].MeanPose.ApplyToDirection(stacks[0].Slices[0].Normal);
        double sigma = SigmaSlices * stacks.Max(stack => stack.Grid.Spacing.Z);
        List<(Slice Slice, double Height, double Shift)> placed = [];
        foreach (MovingStack stack in stacks)
        {
            Affine usual = stack.MeanPose;
            foreach (Slice slice in stack.Slices.Where(slice => slice.BrainCount > 0))
            {
                Vector3D middle = stack.RegionOf(slice).Centre;
                placed.Add((slice, normal.Dot(usual.Apply(middle)), normal.Dot(slice.Pose.Apply(middle) - usual.Apply(middle))));
            }
        }

        foreach ((Slice slice, double height, _) in placed)
        {
            double[] weights =
                [.. placed.Select(other => (other.Slice.Weight + LeastWeight) * Math.Exp(-0.5 * Math.Pow((other.Height - height) / sigma, 2)))];
            double common = placed.Zip(weights, (other, weight) => other.Shift * weight).Sum() / weights.Sum();
            slice.Pose = Affine.Translation(normal * -common) * slice.Pose;
        }
    }
}
