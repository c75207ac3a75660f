using System.Numerics;
using System.Runtime.CompilerServices;
using Gyrus.Imaging;
using Gyrus.Numerics;

namespace Gyrus.Surfaces;

/// <summary>Nested boxes around a mesh's triangles, for finding those near a place.</summary>
internal sealed class TriangleTree
{
    private const int LeafSize = 4, PointsPerTask = 4096;
    private const int BitsPerAxis = 10;

    /// <summary>Each level uses up a bit of the key or halves a run of equal keys.</summary>
    private const int Deepest = 3 * BitsPerAxis + 32;

    private readonly Mesh mesh;
    private readonly Node[] nodes;
    private int nodeCount;
    private int[]? placeOfFace;

    public TriangleTree(Mesh mesh)
    {
        this.mesh = mesh;
        Order = [.. Enumerable.Range(0, mesh.TriangleCount)];
        int[] keys = ZOrderKeys(mesh);
        Array.Sort(keys, Order);
        nodes = GC.AllocateUninitializedArray<Node>(2 * Order.Length + 1);
        Build(keys, 0, Order.Length);
    }

    /// <summary>The triangles, ordered so that neighbours in the list are near in space.</summary>
    public int[] Order { get; }

    /// <summary>Hands over, a part at a time, each pair of runs of <see cref="Order"/> whose boxes overlap, a run with itself too.</summary>
    public T[] MapTouchingLeaves<T>(Func<List<(Range First, Range Second)>, T> body, CancellationToken cancellation)
    {
        const int TrianglesPerPart = 4096;
        List<(int First, int Second)> parts = [];
        Descend(0, 0, TrianglesPerPart, parts);
        return Parallelism.Map(
            parts.Count,
            part =>
            {
                List<(int First, int Second)> leaves = [];
                Descend(parts[part].First, parts[part].Second, LeafSize, leaves);
                return body(leaves.ConvertAll(pair => (nodes[pair.First].Places, nodes[pair.Second].Places)));
            },
            cancellation);
    }

    /// <summary>Lists the triangles that may reach into a box.</summary>
    public void Overlapping(Vector3 low, Vector3 high, List<int> faces)
    {
        faces.Clear();
        for (int index = 0; index < nodeCount;)
        {
            ref readonly Node node = ref nodes[index];
            bool meets = Vector3.LessThanOrEqualAll(node.Low, high) && Vector3.LessThanOrEqualAll(low, node.High);
            for (int place = node.Start; meets && node.IsLeaf && place < node.End; place++)
            {
                faces.Add(Order[place]);
            }

            index = meets ? index + 1 : node.After;
        }
    }

    /// <summary>Widens the boxes around some triangles whose vertices have moved.</summary>
    public void Widen(int[] faces)
    {
        placeOfFace ??= Places();
        foreach (int face in faces)
        {
            Triangle triangle = Triangle.Of(mesh, face);
            for (int index = 0; ; index = placeOfFace[face] < nodes[index + 1].End ? index + 1 : nodes[index + 1].After)
            {
                ref Node node = ref nodes[index];
                node = node with { Low = Vector3.MinNative(node.Low, triangle.Low), High = Vector3.MaxNative(node.High, triangle.High) };
                if (node.IsLeaf)
                {
                    break;
                }
            }
        }
    }

    /// <summary>The mesh's nearest point. A triangle known to be close, such as the previous answer, shortens the search.</summary>
    public SurfacePoint Nearest(Vector3 point, int guess = 0)
    {
        SurfacePoint best = SurfacePoint.NearestOn(mesh, guess, point);
        Span<int> pending = stackalloc int[Deepest + 2];
        for (int count = 1; count > 0;)
        {
            int index = pending[--count];
            ref readonly Node node = ref nodes[index];
            if (node.SquaredDistance(point) >= best.SquaredDistance)
            {
                continue;
            }

            if (!node.IsLeaf)
            {
                (int left, int right) = (index + 1, nodes[index + 1].After);
                bool leftFirst = nodes[left].SquaredDistance(point) < nodes[right].SquaredDistance(point);
                (pending[count++], pending[count++]) = leftFirst ? (right, left) : (left, right);
                continue;
            }

            for (int place = node.Start; place < node.End; place++)
            {
                SurfacePoint candidate = SurfacePoint.NearestOn(mesh, Order[place], point);
                best = candidate.SquaredDistance < best.SquaredDistance ? candidate : best;
            }
        }

        return best;
    }

    /// <summary>The mesh's nearest point to each of many.</summary>
    public SurfacePoint[] Nearest(Vector3[] points, CancellationToken cancellation = default)
    {
        var found = new SurfacePoint[points.Length];
        Parallelism.ForRanges(points.Length, (start, end) =>
        {
            for (int i = start; i < end; i++)
            {
                found[i] = Nearest(points[i], i > start ? found[i - 1].Face : 0);
            }
        }, PointsPerTask, cancellation);
        return found;
    }

    private static int[] ZOrderKeys(Mesh mesh)
    {
        const int Cells = 1 << BitsPerAxis;
        (Vector3 low, Vector3 high) = mesh.Bounds();
        float scale = Cells / (high - low).Length();
        int[] spread = [.. Enumerable.Range(0, Cells).Select(cell => Enumerable.Range(0, BitsPerAxis).Sum(bit => (cell >> bit & 1) << 3 * bit))];
        var keys = new int[mesh.TriangleCount];
        for (int i = 0; i < keys.Length; i++)
        {
            Vector3 cell = Vector3.Clamp((Triangle.Of(mesh, i).Centre - low) * scale, Vector3.Zero, new Vector3(Cells - 1));
            keys[i] = spread[(int)cell.X] | spread[(int)cell.Y] << 1 | spread[(int)cell.Z] << 2;
        }

        return keys;
    }

    private static int Split(int[] keys, int start, int end)
    {
        if (keys[start] == keys[end - 1])
        {
            return (start + end) / 2;
        }

        int bit = int.Log2(keys[start] ^ keys[end - 1]), threshold = keys[end - 1] >> bit << bit;
        while (end - start > 1)
        {
            int middle = (start + end) / 2;
            (start, end) = keys[middle] < threshold ? (middle, end) : (start, middle);
        }

        return end;
    }

    /// <summary>Gathers the pairs of nodes under two nodes that overlap and hold no more than a number of triangles each.</summary>
    private void Descend(int first, int second, int most, List<(int First, int Second)> found)
    {
        ref readonly Node a = ref nodes[first], b = ref nodes[second];
        if (!(Vector3.LessThanOrEqualAll(a.Low, b.High) && Vector3.LessThanOrEqualAll(b.Low, a.High)))
        {
            return;
        }

        if (Math.Max(a.End - a.Start, b.End - b.Start) <= most)
        {
            found.Add((first, second));
            return;
        }

        (int larger, int other) = a.End - a.Start >= b.End - b.Start ? (first, second) : (second, first);
        int left = larger + 1, right = nodes[left].After;
        if (first == second)
        {
            Descend(left, left, most, found);
            Descend(right, right, most, found);
            Descend(left, right, most, found);
            return;
        }

        Descend(left, other, most, found);
        Descend(right, other, most, found);
    }

    private int[] Places()
    {
        int[] places = new int[Order.Length];
        for (int place = 0; place < places.Length; place++)
        {
            places[Order[place]] = place;
        }

        return places;
    }

    private Node Build(int[] keys, int start, int end)
    {
        int index = nodeCount++;
        (Vector3 low, Vector3 high) = (Vector3.PositiveInfinity, Vector3.NegativeInfinity);
        if (end - start > LeafSize)
        {
            int split = Split(keys, start, end);
            Node left = Build(keys, start, split), right = Build(keys, split, end);
            (low, high) = (Vector3.MinNative(left.Low, right.Low), Vector3.MaxNative(left.High, right.High));
        }
        else
        {
            foreach (int member in Order.AsSpan(start..end))
            {
                Triangle triangle = Triangle.Of(mesh, member);
                (low, high) = (Vector3.MinNative(low, triangle.Low), Vector3.MaxNative(high, triangle.High));
            }
        }

        return nodes[index] = new Node(low, high, start, end, nodeCount);
    }

    /// <summary>A box around a run of <see cref="Order"/>. Its descendants follow it, up to the node numbered After.</summary>
    private readonly record struct Node(Vector3 Low, Vector3 High, int Start, int End, int After)
    {
        public bool IsLeaf => End - Start <= LeafSize;

        public Range Places => Start..End;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public float SquaredDistance(Vector3 point) => (point - Vector3.MinNative(Vector3.MaxNative(point, Low), High)).LengthSquared();
    }
}
