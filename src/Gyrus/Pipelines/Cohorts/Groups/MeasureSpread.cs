using Gyrus.Numerics;
using Gyrus.Pipelines.Measures;

namespace Gyrus.Pipelines.Cohorts.Groups;

/// <summary>How one measure varies over a cohort, by its median and median absolute deviation, which outliers do not move.</summary>
internal sealed class MeasureSpread
{
    /// <summary>The limit on the modified z-score (Iglewicz and Hoaglin 1993).</summary>
    public const double OutlierScore = 3.5;
    public const int LeastCohort = 5;
    private const double DeviationsPerMad = 1.4826;

    /// <summary>As a share of the median. In a small cohort the deviation can be near 0 by chance, so any difference stands out.</summary>
    private const double LeastDeviation = 0.03;
    private readonly double deviation;

    public MeasureSpread(string name, IEnumerable<Measure> measures)
    {
        (Name, Values) = (name, [.. measures.Select(measure => (float)measure.Value).Where(float.IsFinite)]);
        Median = Quantiles.Of(Values).Median;
        float mad = Quantiles.Of(Values.Select(value => Math.Abs(value - Median))).Median;
        deviation = Math.Max(DeviationsPerMad * mad, LeastDeviation * Math.Abs(Median));
    }

    public string Name { get; }

    public float[] Values { get; }

    public float Median { get; }

    /// <summary>In words, such as "brain mask volume (ml)". A table's name ends in its unit.</summary>
    public static string NameOf(Measure measure) => measure.Name.Replace('_', ' ') + measure.Table.Split('_') switch
    {
        [RunMeasures.Quality] => "",
        [var quantity, var unit] => $" {quantity} ({unit})",
        _ => $" ({measure.Table})",
    };

    /// <summary>The deviations by which a value lies on its bad side of the median; 0 on the other, and where most values are 0.</summary>
    public double Score(Measure measure)
    {
        double score = deviation > 0 && double.IsFinite(measure.Value) ? (measure.Value - Median) / deviation : 0;
        return Math.Max(0, measure.Worse switch { Worse.Low => -score, Worse.High => score, Worse.Either => Math.Abs(score), _ => 0 });
    }

    /// <summary>Null unless the value is an outlier.</summary>
    public string? Doubt(Measure measure) => Values.Length >= LeastCohort && Score(measure) > OutlierScore
        ? FormattableString.Invariant(
            $"{Name} is {measure.Value:G4}, far {(measure.Value < Median ? "below" : "above")} the cohort's median of {Median:G4}.")
        : null;
}
