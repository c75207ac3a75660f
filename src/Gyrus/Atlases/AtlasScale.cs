namespace Gyrus.Atlases;

/// <summary>The size of the brains that an atlas is for.</summary>
/// <param name="Unit">The millimetres that answer to one in a human's brain.</param>
/// <param name="IsHuman">Whether its brain is as large as a human's.</param>
internal readonly record struct AtlasScale(double Unit, bool IsHuman);
