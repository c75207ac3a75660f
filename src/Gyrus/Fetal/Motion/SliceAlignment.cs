using Gyrus.Fetal.Model;
using Gyrus.Imaging;
using Gyrus.Numerics;
using Gyrus.Registration.Slices;

namespace Gyrus.Fetal.Motion;

/// <summary>Registers one stack to a volume: in runs of slices acquired one after another, or slice by slice.</summary>
internal sealed class SliceAlignment(MovingStack stack, Volume<float> target, CancellationToken cancellation)
{
    /// <summary>A slice with less brain and rim than this, in square millimetres, cannot be registered and follows its neighbours.</summary>
    private const double LeastArea = 120;

    /// <summary>The spread of a run's pose about that of the longer run that it was part of.</summary>
    private const double RunDegrees = 10, RunMillimetres = 5;

    /// <summary>Further starts for a doubtful slice: tilts in radians and shifts across the slice in millimetres.</summary>
    private const double TrialTilt = 0.15, TrialShift = 3;

    /// <summary>Residuals within this many cubic millimetres are alike, and count as one observation against the prior.</summary>
    private const double ObservationVolume = 40;

    /// <summary>A run is also tried from turns of this size, on a few of its pixels.</summary>
    private const int RunTrialDegrees = 20, MostTrialSamples = 1500;

    /// <summary>No slice is moved more than this many millimetres from its stack's mean pose.</summary>
    private const double FurthestShift = 22;

    private const double ToleranceInVoxels = 0.03;
    private const float DoubtfulWeight = 0.95f;

    private readonly Affine usualPose = stack.MeanPose;

    private readonly SliceRegistrationOptions options = new()
    {
        ProfileSigma = stack.ProfileSigma,
        Tolerance = ToleranceInVoxels * target.Grid.Spacing.X,
        MostIterations = 12,
        SamplesPerObservation = ObservationVolume / stack.PixelVolume,
    };

    public void AlignWhole() => AlignRuns([[.. stack.Slices.Where(IsLargeEnough)]]);

    /// <summary>Cuts each package into runs of about <paramref name="length"/> slices, each of which moves as one.</summary>
    public void AlignRuns(int length) => AlignRuns([.. stack.Packages.SelectMany(package =>
    {
        Slice[] usable = [.. package.Where(IsLargeEnough)];
        int runs = (int)Math.Max(1, Math.Round((double)usable.Length / length));
        return usable.Index().GroupBy(entry => entry.Index * runs / usable.Length, entry => entry.Item).Select(run => run.ToArray());
    })]);

    /// <param name="searchWidely">Whether every slice also starts from its neighbours' poses; doubtful ones always do.</param>
    public void AlignSlices(bool searchWidely)
    {
        (Slice[] Package, int Place)[] work = [.. stack.Packages.SelectMany(package =>
            Enumerable.Range(0, package.Length).Where(place => IsLargeEnough(package[place])).Select(place => (package, place)))];
        SliceFit[] fits = Parallelism.Map(work.Length, i => Fit(work[i].Package, work[i].Place, searchWidely), cancellation);
        foreach (((Slice[] package, int place), SliceFit fit) in work.Zip(fits))
        {
            (package[place].Pose, package[place].Correlation) = (fit.Pose, fit.Correlation);
        }

        FollowNeighbours();
    }

    private bool IsLargeEnough(Slice slice) => slice.RigidCount * stack.PixelVolume / stack.Grid.Spacing.Z >= LeastArea;

    private void AlignRuns(Slice[][] runs)
    {
        Parallelism.For(runs.Length, i => AlignRun(runs[i]), cancellation);
        FollowNeighbours();
    }

    private void AlignRun(Slice[] run)
    {
        if (run.Length > 0)
        {
            Affine start = run[run.Length / 2].Pose;
            Slice[] trusted = [.. run.Where(slice => slice.IsTrusted).DefaultIfEmpty(run[run.Length / 2])];
            SliceSamples samples = Slice.RigidSamples(trusted), few = samples.Thinned(MostTrialSamples);
            SliceRegistrationOptions withPrior = options with { Prior = start, PriorDegrees = RunDegrees, PriorMillimetres = RunMillimetres };
            SliceRegistrationOptions quick = options with { ProfileSigma = 0, Tolerance = 0.3 };
            Affine[] trials = [.. PoseSearch.Turns(RunTrialDegrees, 1).Select(turn => RigidPose.Moved(start, turn, default, few.Centre))];
            Affine best = Parallelism.Map(trials.Length, i => SliceRegistration.Align(few, target, trials[i], quick), cancellation)
                .MinBy(trial => trial.Cost).Pose;
            SliceFit fit = SliceRegistration.Align(samples, target, best, withPrior);
            Array.ForEach(run, slice => slice.Pose = fit.Pose);
        }
    }

    private SliceFit Fit(Slice[] package, int place, bool searchWidely)
    {
        Slice slice = package[place];
        SliceSamples samples = Slice.RigidSamples(slice);
        (Affine Pose, double Weight)[] neighbours = [.. package.Index()
            .Where(other => Math.Abs(other.Index - place) is 1 or 2 && IsLargeEnough(other.Item))
            .Select(other => (other.Item.Pose, (other.Item.Weight + 0.01) * other.Item.RigidCount / Math.Pow(other.Index - place, 4)))];
        Affine expected = neighbours.Length > 0 ? RigidPose.Mean(neighbours, samples.Centre) : slice.Pose;
        List<Affine> starts = [slice.Pose];
        if (searchWidely || slice.Weight < DoubtfulWeight)
        {
            starts.AddRange(neighbours.OrderByDescending(neighbour => neighbour.Weight).Take(2).Select(neighbour => neighbour.Pose));
        }

        if (searchWidely && slice.Weight < DoubtfulWeight)
        {
            starts.AddRange(Trials(slice, expected, samples.Centre));
        }

        SliceRegistrationOptions withPrior = options with { Prior = expected };

        // Far from the brain the target holds only this stack's own pixels, with which a stray slice agrees perfectly.
        return starts.Distinct().Select(start => SliceRegistration.Align(samples, target, start, withPrior))
            .Where(fit => RigidPose.Between(usualPose, fit.Pose, samples.Centre).Shift.Length < FurthestShift)
            .DefaultIfEmpty(new SliceFit(usualPose, 0, 0)).MinBy(fit => fit.Cost);
    }

    private IEnumerable<Affine> Trials(Slice slice, Affine expected, Vector3D centre)
    {
        Affine axes = expected * stack.Grid.VoxelToWorld;
        foreach (int sign in (int[])[-1, 1])
        {
            yield return stack.Slices[Math.Clamp(slice.Index + sign, 0, stack.Slices.Length - 1)].Pose;
            yield return RigidPose.Moved(expected, default, axes.Z.Normalised() * (sign * TrialShift), centre);
            for (int axis = 0; axis < 3; axis++)
            {
                yield return RigidPose.Moved(expected, axes.Column(axis).Normalised() * (sign * TrialTilt), default, centre);
            }
        }
    }

    private void FollowNeighbours()
    {
        foreach (Slice[] package in stack.Packages)
        {
            Slice[] leaders = [.. (package.Any(IsLargeEnough) ? package : stack.Slices).Where(IsLargeEnough)];
            foreach (Slice slice in package.Where(slice => !IsLargeEnough(slice)))
            {
                slice.Pose = leaders.MinBy(leader => Math.Abs(leader.Index - slice.Index))?.Pose ?? slice.Pose;
            }
        }
    }
}
