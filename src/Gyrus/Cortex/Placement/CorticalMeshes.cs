using Gyrus.Imaging;

namespace Gyrus.Cortex.Placement;

/// <summary>A white and a pial mesh whose vertices correspond.</summary>
/// <param name="White">The inner one.</param>
/// <param name="Pial">The outer one.</param>
/// <param name="Thickness">In millimetres at each vertex; 0 on the medial wall.</param>
/// <param name="MedialWall">Whether each vertex lies where there is no cortex.</param>
/// <param name="Roughness">The <see cref="Placement.Roughness"/> of the white matter.</param>
internal sealed record CorticalMeshes(Mesh White, Mesh Pial, float[] Thickness, bool[] MedialWall, double Roughness);
