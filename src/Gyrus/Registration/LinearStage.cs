using Gyrus.Numerics;

namespace Gyrus.Registration;

/// <summary>Rigid or affine registration: many starts on a very coarse grid, the best few on a finer one, and the winner on the finest.</summary>
internal sealed class LinearStage(PyramidPair pair, double finestShare, RegistrationOptions options, CancellationToken cancellation)
{
    /// <summary>Working voxels across the anatomy at each level.</summary>
    private const double Coarse = 14, Middle = 28, Fine = 56;
    private const int Finalists = 4;

    /// <summary>Sizes within this ratio are left to the optimiser; beyond it the search also starts at the ratio itself.</summary>
    private const double SimilarSize = 1.25;

    private bool Rigid => options.Model == TransformModel.Rigid;

    /// <summary>Works on the grid of the smaller or the masked side, where all the anatomy has a counterpart.</summary>
    public static Affine Run(PyramidPair pair, Affine? initial, double resolution, RegistrationOptions options, CancellationToken cancellation)
    {
        double share = resolution / pair.Fixed.Anatomy.Size;
        return pair.IsBetterSwapped
            ? new LinearStage(pair.Swapped(), share, options, cancellation).Fit(initial?.Inverse()).Inverse()
            : new LinearStage(pair, share, options, cancellation).Fit(initial);
    }

    private Affine Fit(Affine? initial)
    {
        Affine start = initial ?? Affine.Identity;
        Array.ForEach([Fine, Middle], across => Level(Spacing(across), start));
        Affine found = Descend(initial is null ? Search() : [start]);

        // Coarse voxels show too little of a slab to keep it in its place.
        Affine best = Similarity(start) > Similarity(found) ? Polish(start) : found;
        return options.IsJudgedByCaller ? best : Rescue(best, found, start, searches: initial is null);
    }

    /// <summary>
    /// Looks further if a pose lacks agreement in detail: near the start, and by a metric that suits any contrast.
    /// Another pose is taken only if its detail agrees clearly better.
    /// </summary>
    private Affine Rescue(Affine found, Affine runnerUp, Affine start, bool searches)
    {
        var detail = new DetailAgreement(pair, found);
        double reached = detail.Of(found);
        if (reached >= DetailAgreement.Undoubted || double.IsNaN(reached))
        {
            return found;
        }

        var blind = new LinearStage(pair.ForAnyContrast(), finestShare, options, cancellation);
        Affine[] near =
            blind.Improve([.. StartingPoses.Around(start, pair.Fixed.Anatomy)], Spacing(Middle), rigid: true, rounds: 2, evaluations: 15);
        Affine[] far = searches ? blind.Improve(blind.Search(), Spacing(Middle), rigid: true, rounds: 2, evaluations: 15) : [];
        Affine other = blind.Descend([near.Concat(far).MaxBy(pose => detail.Of(pose))]);
        Affine best = new[] { Polish(other), other, Polish(start), runnerUp }.MaxBy(pose => detail.Of(pose));
        return detail.Of(best) > DetailAgreement.ToBeat(reached) ? best : found;
    }

    private double Spacing(double across) => pair.Fixed.Anatomy.Size * Math.Max(finestShare, 1 / across);

    private Affine Descend(Affine[] poses) => Polish(Improve(poses, Spacing(Middle), Rigid, rounds: 2, evaluations: 20)[0]);

    private Affine Polish(Affine pose) => Improve([pose], Spacing(Fine), Rigid, rounds: 1, evaluations: 25)[0];

    private double Similarity(Affine pose) => new LinearFit(Level(Spacing(Fine), pose)).Improve(pose, Rigid, evaluations: 1, cancellation).Similarity;

    private Affine[] Search() => [.. Scales().SelectMany(scale => Search(Spacing(Coarse), scale))];

    private double[] Scales()
    {
        (Extent from, Extent to) = StartingPoses.Comparable(pair.Fixed, pair.Moving);
        double ratio = to.Size / from.Size;
        return Rigid || ratio is < SimilarSize and > 1 / SimilarSize ? [1] : [1, ratio];
    }

    private Affine[] Search(double spacing, double scale)
    {
        Affine[] poses = Improve(
            [.. StartingPoses.Between(pair.Fixed, pair.Moving, options.Search, scale)], spacing, rigid: true, rounds: 2, evaluations: 10);
        var distinct = new List<Affine>();
        foreach (Affine pose in poses)
        {
            if (distinct.Count < Finalists && distinct.All(other => Distance(pose, other) > spacing * scale))
            {
                distinct.Add(pose);
            }
        }

        return [.. distinct];
    }

    /// <summary>Improves each pose, renewing the overlap between rounds, and returns them with the best first.</summary>
    private Affine[] Improve(Affine[] poses, double spacing, bool rigid, int rounds, int evaluations)
    {
        WorkingLevel[] levels = [.. poses.Select(pose => Level(spacing, pose))];
        (Affine Pose, double Similarity)[] results = Parallelism.Map(poses.Length, i =>
        {
            var fit = new LinearFit(levels[i]);
            (Affine Pose, double Similarity) result = (poses[i], 0);
            for (int round = 0; round < rounds; round++)
            {
                result = fit.Improve(result.Pose, rigid, evaluations, cancellation);
            }

            return result;
        }, cancellation);
        return [.. results.OrderByDescending(result => result.Similarity).Select(result => result.Pose)];
    }

    private WorkingLevel Level(double spacing, Affine pose) => new(pair, spacing, pose);

    /// <summary>About the largest distance between where two poses put a point of the anatomy.</summary>
    private double Distance(Affine a, Affine b) => (a.Apply(pair.Fixed.Anatomy.Centre) - b.Apply(pair.Fixed.Anatomy.Centre)).Length
        + 0.5 * pair.Fixed.Anatomy.Size * Enumerable.Range(0, 3).Max(axis => (a.Column(axis) - b.Column(axis)).Length);
}
