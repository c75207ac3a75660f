using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Gyrus.Imaging;
using Gyrus.Numerics;

namespace Gyrus.LevelSets;

/// <summary>
/// Evolves the level sets of any number of objects that share a grid without gaps or overlaps. They are decomposed into
/// a label and the distance to that label's boundary (Bogovic, Prince and Bazin 2013), and only the two layers of voxels
/// on each side of a boundary are updated (Whitaker 1998). Distances are in voxels; the grid's edge never changes.
/// </summary>
internal sealed class FrontEvolution<TModel>
    where TModel : struct, IFrontModel
{
    /// <summary>The distance that is left to a voxel which a boundary presses on but may not cross.</summary>
    public const float Touching = 0.005f;
    private const float TimeStep = 0.4f, Beyond = 2;
    private readonly Grid grid;
    private readonly byte[] labels, onBoundary;
    private readonly float[] distance;
    private readonly TModel model;
    private readonly float curvatureWeight;
    private readonly List<Move>[] moves;

    /// <param name="labels">The objects, changed in place.</param>
    /// <param name="model">The forces and constraints.</param>
    /// <param name="curvatureWeight">The speed for each unit of curvature in 1/voxel, beside the model's full speed of 1.</param>
    public FrontEvolution(Volume<byte> labels, TModel model, float curvatureWeight)
    {
        (grid, this.labels, this.model, this.curvatureWeight) = (labels.Grid, labels.Data, model, curvatureWeight);
        (onBoundary, distance) = (new byte[grid.Count], new float[grid.Count]);
        Array.Fill(distance, 0.5f);
        moves = [.. Enumerable.Range(0, grid.SizeZ).Select(_ => new List<Move>())];
    }

    /// <summary>Returns each voxel's distance to the boundary of its object, up to two voxels.</summary>
    public Volume<float> Run(int iterations, IProgress<ProgressUpdate>? progress, CancellationToken cancellation)
    {
        for (int iteration = 0; iteration < iterations; iteration++)
        {
            progress.Report("Evolving level sets", (double)iteration / iterations);
            RebuildLayers(cancellation);
            ForInnerSlices(PlanMoves, cancellation);
            ForInnerSlices(ApplyShifts, cancellation);
            ApplyCrossings();
        }

        RebuildLayers(cancellation);
        for (int i = 0; i < distance.Length; i++)
        {
            distance[i] = onBoundary[i] != 0 ? float.MinNative(distance[i], 1) : Beyond;
        }

        ForInnerSlices(UpdateSecondLayer, cancellation);
        return new Volume<float>(grid, distance);
    }

    private void ForInnerSlices(Action<int> body, CancellationToken cancellation) => Parallelism.For(grid.SizeZ - 2, z => body(z + 1), cancellation);

    private void RebuildLayers(CancellationToken cancellation)
    {
        ForInnerSlices(MarkBoundary, cancellation);
        ForInnerSlices(UpdateSecondLayer, cancellation);
    }

    private void MarkBoundary(int z)
    {
        (int row, int slice, int lanes) = (grid.SizeX, grid.SliceLength, Vector<byte>.Count);
        int i = z * slice;
        for (; i + lanes <= (z + 1) * slice; i += lanes)
        {
            var own = new Vector<byte>(labels, i);
            Vector<byte> Differs(int step) => (own ^ new Vector<byte>(labels, i - step)) | (own ^ new Vector<byte>(labels, i + step));
            Vector.Min(Differs(1) | Differs(row) | Differs(slice), Vector<byte>.One).CopyTo(onBoundary, i);
        }

        for (; i < (z + 1) * slice; i++)
        {
            int Differs(int step) => (labels[i] ^ labels[i - step]) | (labels[i] ^ labels[i + step]);
            onBoundary[i] = (byte)Math.Min(Differs(1) | Differs(row) | Differs(slice), 1);
        }

        Span<byte> marks = onBoundary.AsSpan(z * slice, slice);
        marks[..row].Clear();
        marks[^row..].Clear();
        for (int start = row; start < slice; start += row)
        {
            marks[start - 1] = marks[start] = 0;
        }
    }

    /// <summary>A voxel behind the boundary layer takes its distance from that layer, which holds its own label.</summary>
    private void UpdateSecondLayer(int z)
    {
        (int row, int slice, byte[] marks, float[] values) = (grid.SizeX, grid.SliceLength, onBoundary, distance);
        for (int i = z * slice, end = i + slice; i < end; i++)
        {
            if (i + sizeof(ulong) <= end
                && (Eight(i - 1) | Eight(i + 1) | Eight(i - row) | Eight(i + row) | Eight(i - slice) | Eight(i + slice)) == 0)
            {
                i += sizeof(ulong) - 1;
            }
            else if (marks[i] == 0)
            {
                values[i] = float.MinNative(FastMarching.Solve(Nearer(i, 1), Nearer(i, row), Nearer(i, slice), 1), Beyond);
            }
        }

        ulong Eight(int start) => MemoryMarshal.Read<ulong>(marks.AsSpan(start));

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        float Nearer(int i, int step) =>
            float.MinNative(marks[i - step] != 0 ? values[i - step] : Beyond, marks[i + step] != 0 ? values[i + step] : Beyond);
    }

    private void PlanMoves(int z)
    {
        List<Move> planned = moves[z];
        planned.Clear();
        for (int i = z * grid.SliceLength, end = i + grid.SliceLength; i < end; i++)
        {
            if (onBoundary[i] == 0)
            {
                int gap = onBoundary.AsSpan(i..end).IndexOf((byte)1);
                if (gap < 0)
                {
                    break;
                }

                i += gap;
            }

            planned.Add(Plan(i));
        }
    }

    private Move Plan(int index)
    {
        byte own = labels[index];
        float depth = float.MinNative(distance[index], 1);
        Axis x = Look(index, 1, own, depth), y = Look(index, grid.SizeX, own, depth), z = Look(index, grid.SliceLength, own, depth);
        byte rival = labels[(x.Fall >= y.Fall && x.Fall >= z.Fall ? x : y.Fall >= z.Fall ? y : z).Downhill];
        var normal = Vector3.Normalize(new Vector3(x.Fall, y.Fall, z.Fall));

        // The force is taken on the boundary itself, by linear interpolation towards the downhill neighbours.
        TModel forces = model;
        float here = forces.Preference(index, own, rival), force = here;
        force += normal.X > 0 ? depth * normal.X * (forces.Preference(x.Downhill, own, rival) - here) : 0;
        force += normal.Y > 0 ? depth * normal.Y * (forces.Preference(y.Downhill, own, rival) - here) : 0;
        force += normal.Z > 0 ? depth * normal.Z * (forces.Preference(z.Downhill, own, rival) - here) : 0;

        // The Laplacian less the second derivative along the normal, which would see a thin sheet's ridge as curvature, and erase it.
        float curvature = Vector3.Dot(Vector3.One - normal * normal, new Vector3(x.Bend, y.Bend, z.Bend))
            - 2 * (Twist(index, x, y, normal.X * normal.Y) + Twist(index, x, z, normal.X * normal.Z) + Twist(index, y, z, normal.Y * normal.Z));
        float speed = float.ClampNative(force, -1, 1) + curvatureWeight * float.ClampNative(curvature, -1.5f, 1.5f);
        return new Move(index, float.MinNative(depth + TimeStep * speed, 1), rival);
    }

    /// <summary>
    /// A mixed second difference times a weight, with both axes pointing downhill. It is the mean over the two quadrants that lie
    /// along the boundary, whose corners are near enough to it to hold distances.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private float Twist(int index, Axis first, Axis second, float weight)
    {
        int along = first.Downhill - second.Downhill;
        float corners = Signed(index + along) + Signed(index - along) - 2 * float.MinNative(distance[index], 1);
        return weight * (first.Bend + second.Bend - corners) / 2;

        float Signed(int other) => labels[other] == labels[index] ? distance[other] : -distance[other];
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Axis Look(int index, int step, byte own, float depth)
    {
        float before = labels[index - step] == own ? distance[index - step] : -distance[index - step];
        float after = labels[index + step] == own ? distance[index + step] : -distance[index + step];
        return new Axis(
            before < after ? index - step : index + step, float.MaxNative(depth - float.MinNative(before, after), 0), before + after - 2 * depth);
    }

    private void ApplyShifts(int z)
    {
        List<Move> planned = moves[z];
        int crossings = 0;
        for (int i = 0; i < planned.Count; i++)
        {
            Move move = planned[i];
            distance[move.Index] = float.MaxNative(move.Distance, Touching);
            if (move.Distance < 0)
            {
                planned[crossings++] = move;
            }
        }

        CollectionsMarshal.SetCount(planned, crossings);
    }

    /// <summary>Labels change one at a time, because each change alters which of its neighbours are simple points.</summary>
    private void ApplyCrossings()
    {
        TModel constraints = model;
        foreach (Move move in moves.SelectMany(slice => slice))
        {
            if (move.Rival != labels[move.Index] && constraints.MayChange(move.Index, labels[move.Index], move.Rival))
            {
                (labels[move.Index], distance[move.Index]) = (move.Rival, float.MaxNative(-move.Distance, Touching));
            }
        }
    }

    private readonly record struct Move(int Index, float Distance, byte Rival);

    /// <summary>The object's level set along one axis: the lower neighbour, the drop to it, and the second difference.</summary>
    private readonly record struct Axis(int Downhill, float Fall, float Bend);
}
