using System.Numerics;
using System.Numerics.Tensors;
using Gyrus.Imaging;
using Gyrus.Numerics;

namespace Gyrus.Surfaces.Deformation;

/// <summary>A closed mesh whose vertices move along their normals, while springs keep its triangles even and its shape smooth.</summary>
internal sealed class MovingMesh
{
    public const int VerticesPerTask = 8192;
    private readonly Vector3[] toCentre;
    private readonly float[] bend, scratch;
    private Vector3[]? earlierNormals;
    private Vector4[]? wideScratch;

    /// <summary>Starts from a copy of a mesh.</summary>
    public MovingMesh(Mesh start, VertexRings rings)
    {
        Rings = rings;
        Mesh = new Mesh([.. start.Vertices], start.Triangles);
        Normals = new Vector3[Count];
        toCentre = new Vector3[Count];
        bend = new float[Count];
        scratch = new float[Count];
        Measure();
    }

    public Mesh Mesh { get; }

    public VertexRings Rings { get; }

    public Vector3[] Points => Mesh.Vertices;

    public Vector3[] Normals { get; }

    public int Count => Points.Length;

    public void ForVertices(Action<int, int> body) => Parallelism.ForRanges(Count, body, VerticesPerTask);

    /// <summary>Blends each value with the mean of its neighbours', half and half, a number of times.</summary>
    public void Smooth(float[] values, int passes)
    {
        for (int pass = 0; pass < passes; pass++)
        {
            values.CopyTo(scratch, 0);
            ForVertices((start, end) =>
            {
                for (int i = start; i < end; i++)
                {
                    values[i] = (scratch[i] + Rings.MeanAround(scratch, i)) / 2;
                }
            });
        }
    }

    /// <inheritdoc cref="Smooth(float[], int)"/>
    public void Smooth(Vector4[] values, int passes)
    {
        wideScratch ??= new Vector4[Count];
        for (int pass = 0; pass < passes; pass++)
        {
            values.CopyTo(wideScratch, 0);
            ForVertices((start, end) =>
            {
                for (int i = start; i < end; i++)
                {
                    values[i] = (wideScratch[i] + Rings.MeanAround(wideScratch, i)) / 2;
                }
            });
        }
    }

    /// <summary>Blends each normal with its neighbours', so that the vertices in a dent do not run into each other.</summary>
    public void SmoothNormals()
    {
        const float OwnWeight = 0.3f;
        Vector3[] before = earlierNormals ??= new Vector3[Count];
        Normals.CopyTo(before, 0);
        ForVertices((start, end) =>
        {
            for (int i = start; i < end; i++)
            {
                SetNormal(i, before[i] * OwnWeight + Rings.MeanAround(before, i));
            }
        });
    }

    /// <summary>Adds to each step, in mm outwards, what evens out curvature. That removes ripples without shrinking a fold.</summary>
    /// <param name="steps">The steps.</param>
    /// <param name="stiffness">The weight, which is stable below 0.8.</param>
    public void AddStiffness(float[] steps, float stiffness) => ForVertices((start, end) =>
    {
        for (int i = start; i < end; i++)
        {
            steps[i] += stiffness * (bend[i] - Rings.MeanAround(bend, i));
        }
    });

    /// <summary>Adds what lessens curvature.</summary>
    public void AddTension(float[] steps, float tension) => TensorPrimitives.MultiplyAdd(bend, tension, steps, steps);

    /// <summary>Adds tension only where the mesh is hollow, which keeps a dent from sharpening into a crease as the mesh swells.</summary>
    public void LiftHollows(float[] steps, float[] tensions)
    {
        for (int i = 0; i < steps.Length; i++)
        {
            steps[i] += tensions[i] * float.MaxNative(bend[i], 0);
        }
    }

    /// <summary>Moves each vertex by its step along its normal, and along the surface by a share of the way to its neighbours' centre.</summary>
    public void Move(float[] steps, float slide, bool[]? pinned = null)
    {
        ForVertices((start, end) =>
        {
            for (int i = start; i < end; i++)
            {
                Points[i] += pinned is not null && pinned[i] ? default : Normals[i] * (steps[i] - slide * bend[i]) + toCentre[i] * slide;
            }
        });
        Measure();
    }

    private void Measure() => ForVertices((start, end) =>
    {
        Vector3[] points = Points;
        for (int i = start; i < end; i++)
        {
            Vector3 here = points[i], area = default, sum = default;
            ReadOnlySpan<(int Next, int Previous)> ring = Rings[i];
            foreach ((int next, int previous) in ring)
            {
                Vector3 side = points[next] - here;
                area += Vector3.Cross(side, points[previous] - here);
                sum += side;
            }

            toCentre[i] = sum / ring.Length;
            SetNormal(i, area);
        }
    });

    private void SetNormal(int vertex, Vector3 direction)
    {
        float length = direction.Length();
        Normals[vertex] = length > 0 ? direction / length : Normals[vertex];
        bend[vertex] = Vector3.Dot(toCentre[vertex], Normals[vertex]);
    }
}
