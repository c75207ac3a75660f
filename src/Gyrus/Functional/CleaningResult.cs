using Gyrus.Imaging;
using Gyrus.Registration.InPlane;

namespace Gyrus.Functional;

/// <summary>A series that is ready for correlation. All images are on the scan's grid.</summary>
public sealed class CleaningResult
{
    internal CleaningResult(Series<float> cleaned, Volume<float> mean, Volume<float> temporalSnr, Volume<byte> tissue, CleaningOptions options) =>
        (Cleaned, Mean, TemporalSnr, Tissue, Options) = (cleaned, mean, temporalSnr, tissue, options);

    /// <summary>The series after every step. Each voxel keeps its mean.</summary>
    public Series<float> Cleaned { get; }

    /// <summary>The mean after motion correction, neither smoothed nor masked: the image to register.</summary>
    public Volume<float> Mean { get; }

    /// <summary>Mean over standard deviation after the regression and before smoothing, allowing for the degrees of freedom lost.</summary>
    public Volume<float> TemporalSnr { get; }

    /// <summary>The correction of each kept volume and slice; empty without motion correction.</summary>
    public IReadOnlyList<IReadOnlyList<SliceShift>> Shifts { get; internal init; } = [];

    /// <summary>The regressors of motion and breathing and the caller's own, for the kept volumes.</summary>
    public IReadOnlyList<Regressor> Regressors { get; internal init; } = [];

    /// <summary>The number of volumes, less what the filter and the regressors take.</summary>
    public int DegreesOfFreedom { get; internal init; }

    /// <summary>What the user should know about the result, the breathing's warnings included.</summary>
    public IReadOnlyList<string> Warnings { get; internal init; } = [];

    internal CleaningOptions Options { get; }

    /// <summary>The mask, or else the head, over which the figures of quality are taken.</summary>
    internal Volume<byte> Tissue { get; }

    /// <summary>For each volume, the root-mean-square change from the one before in percent of the mean signal (DVARS).</summary>
    internal (double[] Acquired, double[] Regressed) Change { get; init; } = ([], []);
}
