using System.Numerics;
using Gyrus.Imaging;
using Gyrus.Intensity;
using Gyrus.Surfaces;
using Gyrus.Surfaces.Deformation;

namespace Gyrus.Cortex.Placement;

/// <summary>
/// Grows the pial mesh out of the white one, until each vertex meets the fluid's edge, a dark line before the dura or the next
/// gyrus, or the opposite bank. Lengths are in a human's millimetres, and values on the tissue scale.
/// </summary>
internal sealed class PialPlacement
{
    /// <summary>How far to each side of a vertex the image is read.</summary>
    private const float Reach = 1.2f;

    /// <summary>
    /// The edge's level is these shares of the cortex behind and of the darkest place ahead. In open fluid that is halfway. They sum
    /// to less than 1 because blur keeps a narrow sulcus from its true darkness, so that halfway would lie inside the cortex.
    /// </summary>
    private const float CortexWeight = 0.456f, FluidWeight = 0.395f;

    /// <summary>The cortex's own level is read this far above the white surface, and smoothed along it by that much.</summary>
    private const float CortexHeight = 1.3f, CortexSmoothing = 4;

    /// <summary>The range in which the value behind a vertex is taken for cortex.</summary>
    private const float DarkestCortex = 0.6f, BrightestCortex = 1.2f;

    /// <summary>The weight of that smooth level beside the value behind the vertex. More repeats better, and follows the image less.</summary>
    private const float RegionalWeight = 0.25f;

    /// <summary>The least slope that an edge is taken to have, and the curvature of a dark line, which turn values into distances.</summary>
    private const float LeastSlope = 0.25f, LineCurvature = 0.15f;

    /// <summary>A vertex climbs a slope of up to this, and for each unit that it is brighter than a dark line that much more.</summary>
    private const float DarkClimb = 0.05f, BrightClimb = 0.3f, DarkLine = 0.8f;

    /// <summary>At first every vertex is urged on by this much, so that none lags in noise and is overtaken by its neighbours.</summary>
    private const float FirstUrge = 0.04f;

    /// <summary>The tension in hollows: weak in a dark sulcus, and strong in bright tissue, where a crease is not anatomy.</summary>
    private const float DarkTension = 0.05f, BrightTension = 0.25f;

    /// <summary>The stiffness for each unit of <see cref="CruiseOptions.Smoothness"/>.</summary>
    private const float StiffnessPerSmoothness = 2f / 3;

    /// <summary>The share of its pull that a vertex follows in a step, and the share by which vertices even out.</summary>
    private const float Gain = 0.5f, Slide = 0.9f;

    /// <summary>In lengths of an edge: the longest step, how far banks see each other, their least gap and their deepest overlap.</summary>
    private const float Stride = 0.3f, BankReach = 1.8f, LeastGap = 0.15f, DeepestOverlap = 0.8f;

    /// <summary>
    /// The steps cover this multiple of the largest thickness. With more, the sliding of vertices would close tight sulci from below.
    /// </summary>
    private const float Allowance = 1.2f;

    /// <summary>No cortex is thinner than this. The image is smoothed by that much for each unit of its noise.</summary>
    private const float Thinnest = 1, SmoothingPerNoise = 5;
    private const int ReadingPasses = 4, RestingSteps = 4;
    private readonly Mesh white;
    private readonly MovingMesh mesh;
    private readonly MeshFrame frame;
    private readonly Probe probe;
    private readonly bool[] wall;
    private readonly float[] steps, values, cortexLevels, tensions;

    /// <summary>For each vertex: the edge's level, the fall of the image outwards, and the value.</summary>
    private readonly Vector4[] readings;
    private readonly float thickest;
    private float urge;

    private PialPlacement(Mesh white, MeshFrame frame, Volume<float> scale, bool[] wall, float thickest, CancellationToken cancellation)
    {
        this.white = white;
        this.frame = frame;
        this.wall = wall;
        this.thickest = thickest;
        mesh = new MovingMesh(white, frame.Rings);
        probe = new Probe(scale);
        steps = new float[mesh.Count];
        values = new float[mesh.Count];
        tensions = new float[mesh.Count];
        readings = new Vector4[mesh.Count];
        cortexLevels = CortexLevels(cancellation);
    }

    /// <summary>A mesh with the white one's triangles. Neither it nor the mesh halfway between them has a self-intersection.</summary>
    public static Mesh Run(
        Mesh white, MeshFrame frame, Volume<float> scale, double noise, bool[] wall, CruiseOptions options, CancellationToken cancellation)
    {
        scale = Gaussian.Smooth(scale, Math.Min(SmoothingPerNoise * noise, Reach / 2) * frame.Unit);
        var placement = new PialPlacement(white, frame, scale, wall, (float)options.MaximumThickness, cancellation);
        Mesh pial = placement.Grow(StiffnessPerSmoothness * (float)options.Smoothness, cancellation);
        Untangling.Run(white, pial, frame.Rings, [1, 0.5f], cancellation);
        return pial;
    }

    private Mesh Grow(float stiffness, CancellationToken cancellation)
    {
        const int FewestSteps = 16, MostSteps = 200;
        var banks = new FacingBanks(mesh, BankReach * frame.Side);
        int count = Math.Clamp((int)MathF.Round(Allowance * thickest / (Stride * frame.Side)), FewestSteps, MostSteps);
        for (int step = 0; step < count; step++)
        {
            cancellation.ThrowIfCancellationRequested();
            urge = FirstUrge * MathF.Max(1 - 1.5f * step / count, 0);
            mesh.SmoothNormals();
            mesh.ForVertices(Read);
            mesh.Smooth(readings, frame.Passes(ReadingPasses));
            mesh.ForVertices(Pull);
            mesh.Smooth(steps, 1);
            mesh.AddStiffness(steps, stiffness);
            mesh.LiftHollows(steps, tensions);

            // Until it has grown, a thin blade's two faces would pass for banks that have crossed.
            float overlap = MathF.Min(DeepestOverlap, step * Stride / 2) * frame.Side;
            banks.Limit(steps, LeastGap * frame.Side, blade: 0, overlap);
            mesh.Move(steps, Slide, wall);
        }

        // With no more pull, the banks come to rest apart and most small folds open, which leaves less to untangle.
        for (int step = 0; step < RestingSteps; step++)
        {
            Array.Clear(steps);
            mesh.SmoothNormals();
            banks.Limit(steps, LeastGap * frame.Side, blade: 0, DeepestOverlap * frame.Side);
            mesh.Move(steps, Slide / 3, wall);
        }

        return mesh.Mesh;
    }

    private float[] CortexLevels(CancellationToken cancellation)
    {
        const float Darkest = 0.5f, Brightest = 1.4f;
        var levels = new Vector4[mesh.Count];
        for (int i = 0; i < levels.Length; i++)
        {
            levels[i].X = float.ClampNative(LineAt(i)[CortexHeight], Darkest, Brightest);
        }

        new SurfaceDiffusion(white).Smooth(levels, CortexSmoothing * frame.Unit, cancellation);
        return Array.ConvertAll(levels, level => level.X);
    }

    private Probe.Line LineAt(int vertex) => probe.Through(mesh.Points[vertex], mesh.Normals[vertex] * frame.Unit);

    private void Read(int first, int end)
    {
        for (int i = first; i < end; i++)
        {
            Probe.Line line = LineAt(i);
            float here = line[0], ahead = line[Reach / 2];
            float cortex = float.Lerp(float.ClampNative(line[-Reach], DarkestCortex, BrightestCortex), cortexLevels[i], RegionalWeight);
            float fluid = float.MinNative(float.MinNative(line[Reach], ahead), float.MinNative(here, TissueScale.Grey));
            values[i] = here;
            readings[i] = new Vector4(CortexWeight * cortex + FluidWeight * fluid, (line[-Reach / 2] - ahead) / Reach, here, 0);
        }
    }

    private void Pull(int first, int end)
    {
        float stride = Stride * frame.Side, thinnest = MathF.Min(Thinnest * frame.Unit, thickest);
        for (int i = first; i < end; i++)
        {
            float level = readings[i].X, fall = readings[i].Y, around = readings[i].Z;
            float toEdge = (values[i] - level + urge) / float.MaxNative(fall, LeastSlope);
            float toLine = (fall + DarkClimb + urge + BrightClimb * float.MaxNative(around - DarkLine, 0)) / LineCurvature;
            float length = Vector3.Distance(mesh.Points[i], white.Vertices[i]);
            float pull = float.ClampNative(frame.Unit * float.MinNative(toEdge, toLine), thinnest - length, thickest - length);
            float brightness = float.ClampNative((around - DarkestCortex) / (TissueScale.Grey - DarkestCortex), 0, 1);
            steps[i] = wall[i] ? 0 : float.ClampNative(Gain * pull, -stride, stride);
            tensions[i] = float.Lerp(DarkTension, BrightTension, brightness);
        }
    }
}
