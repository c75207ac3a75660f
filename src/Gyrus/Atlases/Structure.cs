using Gyrus.Imaging;

namespace Gyrus.Atlases;

/// <summary>A node of a <see cref="StructureTree"/>.</summary>
/// <param name="Label">Its id, name and colour.</param>
/// <param name="Acronym">Its short name.</param>
/// <param name="Parent">The id of the structure that it is part of; null at a root.</param>
internal sealed record Structure(Label Label, string Acronym, int? Parent);
