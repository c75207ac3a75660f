namespace Gyrus.Imaging;

/// <summary>The values that a tractogram's file holds beside its points.</summary>
/// <param name="AtPoints">Those with an entry for each point, streamline after streamline.</param>
/// <param name="ForLines">Those with an entry for each streamline.</param>
internal sealed record StreamlineValues(IReadOnlyList<StreamlineValues.Column> AtPoints, IReadOnlyList<StreamlineValues.Column> ForLines)
{
    public static StreamlineValues None { get; } = new([], []);

    public bool IsEmpty => AtPoints.Count + ForLines.Count == 0;

    /// <summary>One named quantity, with the numbers of each entry side by side.</summary>
    internal sealed record Column(string Name, int Width, float[] Values);
}
