namespace Gyrus.Functional;

/// <summary>Settings of <see cref="NuisanceRegression.Remove"/>.</summary>
public sealed record RegressionOptions
{
    /// <summary>Time courses to remove, such as those of motion and breathing.</summary>
    public IReadOnlyList<Regressor> Regressors { get; init; } = [];

    /// <summary>The high-pass filter's cut-off; 0 turns it off.</summary>
    public double HighPassHertz { get; init; } = 0.01;

    /// <summary>The degree of the polynomial drift, from 0 to 5. The filter takes drift up to degree 3 with it in any case.</summary>
    public int DriftDegree { get; init; } = 2;

    /// <summary>
    /// A slice's shift or turn is left out if, beyond what the other regressors explain, it moves the slice by less than this (RMS).
    /// Activity biases motion estimates by hundredths of a pixel (Freire 2001), so regressing such small ones out removes the activity.
    /// </summary>
    public double LeastMotionPixels { get; init; } = 0.1;
}
