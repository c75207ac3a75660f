using Gyrus.Surfaces;

namespace Gyrus.Cortex.Placement;

/// <summary>What a hemisphere's meshes share.</summary>
/// <param name="Rings">How their vertices are joined.</param>
/// <param name="Side">The spacing of the grid that they were made on, which is about the length of an edge, in mm.</param>
/// <param name="Unit">The millimetres in this brain that answer to one in a human's.</param>
internal sealed record MeshFrame(VertexRings Rings, float Side, float Unit)
{
    /// <summary>The area of a triangle, as a share of one in a mesh of a human at 1 mm; at most 1.</summary>
    public float Fineness => MathF.Min(Side * Side / (Unit * Unit), 1);

    /// <summary>The passes of smoothing that reach as far as a number of them do on a mesh of a human at 1 mm.</summary>
    public int Passes(int usual) => Math.Max((int)MathF.Round(usual / Fineness), 1);
}
