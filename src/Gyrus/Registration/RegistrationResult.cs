using Gyrus.Numerics;

namespace Gyrus.Registration;

/// <summary>What <see cref="ImageRegistration"/> found.</summary>
public sealed class RegistrationResult
{
    internal RegistrationResult(Transform forward, Affine affine, double score, IReadOnlyList<string> warnings) =>
        (Forward, Inverse, Affine, Score, LinearScore, Warnings) = (forward, forward.Inverse(), affine, score, score, warnings);

    /// <summary>The whole transform from fixed points to moving points. It resamples the moving image onto the fixed grid.</summary>
    public Transform Forward { get; }

    /// <summary>The whole transform from moving points to fixed points. It resamples the fixed image onto the moving grid.</summary>
    public Transform Inverse { get; }

    /// <summary>The rigid or affine part of <see cref="Forward"/>.</summary>
    public Affine Affine { get; }

    /// <summary>The similarity reached, as a share of the fixed image's similarity to itself: 0 for no relation, 1 for the same image.</summary>
    public double Score { get; }

    /// <summary>The score before any deformation. It tells a wrong pose from a right one better than <see cref="Score"/> does.</summary>
    public double LinearScore { get; internal init; }

    /// <summary>
    /// How much better than by chance the edges inside the anatomy agree, whatever the contrasts: about 0 in a wrong pose, and up to 0.67.
    /// It is the lower of the values before and after a deformation, and NaN without a linear stage, or without detail to judge by.
    /// </summary>
    public double Detail { get; internal init; } = double.NaN;

    /// <summary>Signs that the images may not be aligned.</summary>
    public IReadOnlyList<string> Warnings { get; }
}
