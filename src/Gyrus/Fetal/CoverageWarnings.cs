using Gyrus.Fetal.Model;
using Gyrus.Fetal.Motion;
using Gyrus.Numerics;

namespace Gyrus.Fetal;

/// <summary>Tells when too few slices, or slices in too few directions, went into a volume.</summary>
internal static class CoverageWarnings
{
    private const double RejectedShareOfStack = 0.5, RejectedShareOfAll = 0.25, LeastCorrelation = 0.8;

    public static IEnumerable<string> Of(IReadOnlyList<MovingStack> stacks, IReadOnlyList<SliceOutcome> outcomes)
    {
        SliceOutcome[] slices = [.. outcomes.Where(slice => slice.HasBrain)];
        List<MovingStack> kept = [.. stacks];
        foreach (IGrouping<int, SliceOutcome> stack in slices.GroupBy(slice => slice.Stack))
        {
            int rejected = stack.Count(slice => slice.IsRejected);
            if (rejected > RejectedShareOfStack * stack.Count())
            {
                kept.Remove(stacks[stack.Key]);
                yield return $"{stacks[stack.Key].Name}: {rejected} of its {stack.Count()} brain slices were rejected, so it adds little coverage.";
            }
        }

        if (Coverage(stacks.Count, kept) is { } coverage)
        {
            yield return coverage;
        }

        if (slices.Count(slice => slice.IsRejected) is var total && total > RejectedShareOfAll * slices.Length)
        {
            yield return $"{total} of {slices.Length} brain slices were rejected; coverage may have gaps, so look at the report.";
        }

        if (Quantiles.Of(slices.Select(slice => (float)slice.Correlation)).Median is < (float)LeastCorrelation and var correlation)
        {
            yield return $"slices correlate with the other stacks at only {correlation:F2}; motion correction may have failed, so check the masks.";
        }
    }

    private static string? Coverage(int given, List<MovingStack> kept) => (given, kept.Count) switch
    {
        (1, _) => "with only one stack, motion cannot be corrected and coverage is in one direction: the volume stays blurred across its slices.",
        (_, < 2) => "fewer than two stacks are usable, so coverage is poor and motion may remain.",
        _ when ParallelStacks.AreAll(kept) =>
            "all stacks lie in nearly the same plane, so coverage is in one direction: the volume stays blurred across their slices, "
                + "and motion that they share remains as a distortion of its shape.",
        (_, 2) => "with only two usable stacks, coverage is thin and motion correction less certain; three in different planes are recommended.",
        _ => null,
    };
}
