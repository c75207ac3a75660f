using System.Numerics;
using Gyrus.Imaging;
using Gyrus.Surfaces.Deformation;

namespace Gyrus.Cortex.Placement;

/// <summary>
/// Moves the boundary of the solid white matter to where the image lies halfway between what is seen on the two sides of each
/// vertex. A dim blade and a bright cortex thus get levels of their own. Lengths are in a human's millimetres.
/// </summary>
internal static class WhitePlacement
{
    /// <summary>How far to each side the image is read, and how far a vertex may go from where it starts.</summary>
    private const float Reach = 1.1f, Leash = 1.2f;

    /// <summary>
    /// On the tissue scale: the darkest that cortex is taken to be, since darker is the fluid beyond it, and the range of an edge's
    /// level.
    /// </summary>
    private const float DarkestCortex = 0.85f, LowestLevel = 1.2f, HighestLevel = 1.7f;

    /// <summary>The weight of the inner side in the level. It is above a half because blur dims a blade more than it does the cortex.</summary>
    private const float InnerWeight = 0.535f;

    /// <summary>The least slope that an edge is taken to have, for each millimetre, and the longest pull of one step.</summary>
    private const float LeastSlope = 0.25f, LongestPull = 0.6f;

    /// <summary>The slope at an edge, over the mean slope around it. Too low a slope would make a vertex overshoot a sharp edge.</summary>
    private const float Steepest = 1.15f;

    /// <summary>
    /// The share of its pull that a vertex follows in a step, the stiffness of the mesh, and the share by which its vertices even out.
    /// </summary>
    private const float Gain = 0.4f, Stiffness = 0.45f, Slide = 0.5f;

    /// <summary>The tension for each unit of <see cref="CruiseOptions.Smoothness"/>, and the most that is stable.</summary>
    private const float TensionPerSmoothness = 1.6f, MostTension = 0.4f;

    /// <summary>The first steps only even out the triangles of marching cubes, whose normals are too rough to follow.</summary>
    private const int SettlingSteps = 2, LevelPasses = 3;

    /// <summary>In lengths of an edge: how far banks see each other, and the least widths of a gap and of a blade.</summary>
    private const float BankReach = 1.5f, LeastGap = 0.3f, LeastBlade = 0.4f;

    public static Mesh Run(Mesh start, MeshFrame frame, Volume<float> scale, CruiseOptions options, CancellationToken cancellation)
    {
        var mesh = new MovingMesh(start, frame.Rings);
        var banks = new FacingBanks(mesh, BankReach * frame.Side);
        var probe = new Probe(scale);
        float[] steps = new float[mesh.Count], levels = new float[mesh.Count], values = new float[mesh.Count], slopes = new float[mesh.Count];
        float tension = MathF.Min(TensionPerSmoothness * (float)options.Smoothness, MostTension), unit = frame.Unit;

        void Read(int first, int end)
        {
            for (int i = first; i < end; i++)
            {
                Probe.Line line = probe.Through(mesh.Points[i], mesh.Normals[i] * unit);
                float behind = line[-Reach / 2], ahead = line[Reach / 2];
                float inner = float.MaxNative(line[-Reach], behind);
                float outer = float.MaxNative(float.MinNative(line[Reach], ahead), DarkestCortex);
                values[i] = line[0];
                levels[i] = float.ClampNative(float.Lerp(outer, inner, InnerWeight), LowestLevel, HighestLevel);
                slopes[i] = float.MaxNative(Steepest * (behind - ahead) / Reach, LeastSlope);
            }
        }

        void Pull(int first, int end)
        {
            for (int i = first; i < end; i++)
            {
                float moved = Vector3.Dot(mesh.Points[i] - start.Vertices[i], mesh.Normals[i]) / unit;
                float pull = float.ClampNative((values[i] - levels[i]) / slopes[i], -Leash - moved, Leash - moved);
                steps[i] = Gain * frame.Fineness * unit * float.ClampNative(pull, -LongestPull, LongestPull);
            }
        }

        for (int step = 0; step < options.Iterations; step++)
        {
            cancellation.ThrowIfCancellationRequested();
            Array.Clear(steps);
            if (step >= SettlingSteps)
            {
                mesh.ForVertices(Read);
                mesh.Smooth(levels, frame.Passes(LevelPasses));
                mesh.ForVertices(Pull);
            }

            mesh.AddStiffness(steps, Stiffness);
            mesh.AddTension(steps, tension);
            banks.Limit(steps, LeastGap * frame.Side, LeastBlade * frame.Side, overlap: 0);
            mesh.Move(steps, Slide);
        }

        Untangling.Run(start, mesh.Mesh, frame.Rings, [1], cancellation);
        return mesh.Mesh;
    }
}
