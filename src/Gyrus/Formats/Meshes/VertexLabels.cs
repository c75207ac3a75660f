using Gyrus.Imaging;

namespace Gyrus.Formats.Meshes;

/// <summary>A region for each vertex of a mesh.</summary>
/// <param name="Name">The name of the parcellation.</param>
/// <param name="Ids">The regions' ids, in the order of the vertices.</param>
/// <param name="Table">The regions' names and colours; it may be empty.</param>
public sealed record VertexLabels(string Name, int[] Ids, IReadOnlyList<Label> Table)
{
    internal VertexMap AsMap() => new(Name, Array.ConvertAll(Ids, id => (float)id));

    /// <summary>The table, with an entry added for each id that lacks one.</summary>
    internal IEnumerable<Label> CompleteTable() => Table
        .Concat(Ids.Distinct().Order().Select(
            id => id == 0 ? new Label(0, "unknown", 0) : Label.Numbered(id)))
        .DistinctBy(label => label.Id);
}
