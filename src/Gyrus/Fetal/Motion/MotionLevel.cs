using Gyrus.Fetal.Model;
using Gyrus.Imaging;
using Gyrus.Numerics;

namespace Gyrus.Fetal.Motion;

/// <summary>
/// Motion correction at one voxel size. Each stack in turn is compared with a volume solved from the other stacks:
/// a volume that held the slice itself would confirm its present pose and hide its faults.
/// </summary>
internal sealed class MotionLevel
{
    /// <summary>The weight left to the stack under test, which then fills only what no other stack covers.</summary>
    private const float OwnShare = 0.02f;

    /// <summary>Beyond this many stacks, several are left out together and share a target, or time would grow with their square.</summary>
    private const int MostTargets = 6;

    /// <summary>Each stack keeps its target from round to round, so later rounds only bring it up to date.</summary>
    private const int FirstIterations = 4, LaterIterations = 2;

    /// <summary>In the measure of progress, no slice counts for more than this multiple of the median misfit.</summary>
    private const float CappedMisfit = 3;

    private readonly IReadOnlyList<MovingStack> stacks;
    private readonly AcquisitionModel model;
    private readonly VolumeSolver solver;
    private readonly Smoothness smoothness;
    private readonly Volume<float>?[] targets;
    private readonly Volume<float> sharpened;
    private readonly CancellationToken cancellation;

    public MotionLevel(IReadOnlyList<MovingStack> stacks, LevelOfDetail detail, CancellationToken cancellation)
    {
        foreach (MovingStack stack in stacks)
        {
            stack.Sample(detail.PixelSpacing);
        }

        (this.stacks, this.cancellation, targets) = (stacks, cancellation, new Volume<float>?[Math.Min(stacks.Count, MostTargets)]);
        model = new AcquisitionModel(stacks, BrainGrid.Around(stacks, detail.VoxelSpacing));
        (solver, smoothness, sharpened) = (new VolumeSolver(model, cancellation), new Smoothness(model.Grid, detail.Tension), new(model.Grid));
    }

    private IEnumerable<float> Misfits =>
        stacks.SelectMany(stack => stack.Slices).Where(slice => slice.BrainCount > 0).Select(slice => slice.Misfit);

    /// <summary>Aligns, matches and weighs each stack once, and returns the mean misfit of the slices, outliers capped.</summary>
    public double Round(Action<SliceAlignment> align)
    {
        for (int group = 0; group < targets.Length; group++)
        {
            int[] members = [.. Enumerable.Range(0, stacks.Count).Where(index => index % targets.Length == group)];
            Volume<float> others = SolveWithout(group, members);
            foreach (int index in members)
            {
                Volume<float> target = SharpnessMatching.Sharpen(others, model, index, stacks[index], sharpened);
                align(new SliceAlignment(stacks[index], target, cancellation));
                Assess(index, target);
                model.Place(index);
            }
        }

        if (ParallelStacks.AreAll(stacks))
        {
            ParallelStacks.Unstretch(stacks);
        }

        IntensityMatching.RemoveCommonTrend(stacks);
        model.PlaceAll();
        float[] misfits = [.. Misfits];
        float cap = CappedMisfit * OutlierWeights.Typical(misfits);
        return misfits.Average(misfit => misfit < cap ? misfit : cap);
    }

    private Volume<float> SolveWithout(int group, int[] members)
    {
        Array.ForEach(members, index => model.Shares[index] = OwnShare);
        int iterations = targets[group] is null ? FirstIterations : LaterIterations;
        Volume<float> target = targets[group] ??= model.Inject(new Blend(Value: 1));
        solver.Improve(target, smoothness, iterations);
        Array.Fill(model.Shares, 1);
        return target;
    }

    private void Assess(int index, Volume<float> target)
    {
        Slice[] slices = [.. stacks[index].Slices.Where(slice => slice.Points.Length > 0)];

        // Among parallel stacks alone, a slice's gain cannot be told from anatomy that changes across the slices.
        bool crossed = stacks.Any(stacks[index].Crosses);
        float[][] predicted = Parallelism.Map(slices.Length, i =>
        {
            float[] prediction = model.Predict(index, slices[i], target.Data);
            if (crossed)
            {
                IntensityMatching.Match(slices[i], prediction, stacks[index].PixelVolume);
            }

            slices[i].Misfit = OutlierWeights.Misfit(slices[i], prediction);
            return prediction;
        });
        float typical = OutlierWeights.Typical(Misfits);
        Parallelism.For(slices.Length, i =>
        {
            slices[i].Weight = OutlierWeights.OfSlice(slices[i], typical);
            OutlierWeights.WeighPixels(slices[i], predicted[i], typical);
        });
    }
}
