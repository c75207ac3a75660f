namespace Gyrus.Functional;

/// <summary>Settings of <see cref="FunctionalConnectivity.Estimate"/>.</summary>
public sealed record ConnectivityOptions
{
    /// <summary>
    /// The share, from 0 to below 1, by which correlations shrink towards 0 before they are inverted for partial correlations.
    /// By default it is estimated from the data (Ledoit and Wolf 2004). 0 needs more volumes than regions.
    /// </summary>
    public double? Shrinkage { get; init; }
}
