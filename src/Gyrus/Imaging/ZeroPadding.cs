using Gyrus.Numerics;

namespace Gyrus.Imaging;

/// <summary>
/// Finds the zeros that resampling puts around a slab. They end at flat faces, which tells them from the zeros around a stripped brain
/// or between the blobs of a thresholded map.
/// </summary>
internal static class ZeroPadding
{
    /// <summary>The border is sought along about this many rows in each direction, and planes are fitted to this many of its points.</summary>
    private const int RowsTried = 1500, MostPoints = 400, FewestPoints = 60;

    /// <summary>A face holds this share of the border's points, and a slab's faces together hold the second.</summary>
    private const double FaceShare = 0.2, FlatShare = 0.5;

    /// <summary>How far from its plane a point of a face may lie, in voxels, and the least cosine at which its row must meet the plane.</summary>
    private const double FaceVoxels = 0.65, LeastCosine = 0.2;

    private const int PlanesTried = 1000;

    /// <summary>Interpolation may have mixed zeros into the outermost voxels: those below this share of the next, up to so many deep.</summary>
    private const double RampShare = 0.9;

    private const int DeepestRamp = 4;

    /// <summary>The image itself, or else a copy in which the padding is missing.</summary>
    public static Volume<float> WithoutPadding(this Volume<float> image)
    {
        Grid grid = image.Grid;

        // What lies outside a convex body takes in a corner of the grid.
        bool hasZeroCorner = Enumerable.Range(0, 8)
            .Any(corner => image[(corner & 1) * (grid.SizeX - 1), (corner >> 1 & 1) * (grid.SizeY - 1), (corner >> 2) * (grid.SizeZ - 1)] == 0);
        if (!hasZeroCorner || FlatPart(Border(image)) is not [_, ..] flat || (image.IsMaskOrLabels() && !image.IsUniformSignal()))
        {
            return image;
        }

        IGrouping<int, Edge> steepest = flat.GroupBy(edge => edge.Axis).MaxBy(edges => edges.Count())!;
        return Blanked(image, steepest.Key, Ramp(image, [.. steepest]));
    }

    /// <summary>The first voxel of every so many rows along an axis.</summary>
    private static IEnumerable<int> RowStarts(Grid grid, int axis, int step)
    {
        int across = axis == 0 ? 1 : 0, above = axis == 2 ? 1 : 2;
        IEnumerable<int> Offsets(int along) =>
            Enumerable.Range(0, grid.Size(along)).Where(i => i % step == (grid.Size(along) - 1) % step / 2).Select(i => i * grid.Stride(along));
        return Offsets(above).SelectMany(slice => Offsets(across).Select(row => slice + row));
    }

    /// <summary>The places in a row of its first and last value other than 0; the first lies beyond the last if there is none.</summary>
    private static (int First, int Last) Run(float[] data, int start, int stride, int length)
    {
        int first = 0, last = length - 1;
        while (first < length && data[start + first * stride] == 0)
        {
            first++;
        }

        while (last > first && data[start + last * stride] == 0)
        {
            last--;
        }

        return (first, last);
    }

    /// <summary>Where rows that come in through zeros first meet a value.</summary>
    private static List<Edge> Border(Volume<float> image)
    {
        Grid grid = image.Grid;
        int step = Math.Max(1, (int)Math.Sqrt(Math.Pow(grid.Count, 2.0 / 3) / RowsTried));
        List<Edge> edges = [];
        for (int axis = 0; axis < 3; axis++)
        {
            int stride = grid.Stride(axis), length = grid.Size(axis);
            foreach (int start in RowStarts(grid, axis, step))
            {
                (int first, int last) = Run(image.Data, start, stride, length);
                if (first > 0 && first <= last)
                {
                    edges.Add(new Edge(start + first * stride, grid.Position(start + first * stride), axis, stride, last - first));
                }

                if (last < length - 1 && first <= last)
                {
                    edges.Add(new Edge(start + last * stride, grid.Position(start + last * stride), axis, -stride, last - first));
                }
            }
        }

        return edges;
    }

    /// <summary>The points that lie on large planes, by random sample consensus (Fischler 1981); none unless they are most of the border.</summary>
    private static Edge[] FlatPart(List<Edge> border)
    {
        if (border.Count < FewestPoints)
        {
            return [];
        }

        var random = new Random(1);
        Edge[] rest = [.. border];
        random.Shuffle(rest);
        rest = [.. rest.Take(MostPoints)];
        int count = rest.Length;
        List<Edge> flat = [];
        while (rest.Length >= FaceShare * count)
        {
            Edge[] face = LargestFace(rest, random);
            if (face.Length < FaceShare * count)
            {
                break;
            }

            flat.AddRange(face);
            rest = [.. rest.Except(face)];
        }

        return flat.Count >= FlatShare * count ? [.. flat] : [];
    }

    private static Edge[] LargestFace(Edge[] edges, Random random)
    {
        List<Edge> largest = [], face = [];
        for (int trial = 0; trial < PlanesTried; trial++)
        {
            Edge[] three = random.GetItems(edges, 3);
            Vector3D origin = three[0].Point, normal = (three[1].Point - origin).Cross(three[2].Point - origin).Normalised();
            face.Clear();
            foreach (Edge edge in edges)
            {
                if (Math.Abs(normal.Dot(edge.Point - origin)) < FaceVoxels && Math.Abs(normal[edge.Axis]) > LeastCosine)
                {
                    face.Add(edge);
                }
            }

            largest = face.Count > largest.Count ? [.. face] : largest;
        }

        return [.. largest];
    }

    /// <summary>How many voxels inside the faces the signal still rises.</summary>
    private static int Ramp(Volume<float> image, Edge[] edges)
    {
        double Level(int depth) => edges.Where(edge => edge.Room > 2 * DeepestRamp)
            .Select(edge => (double)Math.Abs(image.Data[edge.Voxel + depth * edge.Inwards])).Where(double.IsFinite).Sum();
        return Enumerable.Range(0, DeepestRamp).TakeWhile(depth => Level(depth) < RampShare * Level(depth + 1)).Count();
    }

    private static Volume<float> Blanked(Volume<float> image, int axis, int ramp)
    {
        Volume<float> result = image.Clone();
        int stride = image.Grid.Stride(axis), length = image.Grid.Size(axis);
        int[] starts = [.. RowStarts(image.Grid, axis, step: 1)];
        Parallelism.ForRanges(starts.Length, (from, to) =>
        {
            foreach (int start in starts.AsSpan(from..to))
            {
                (int first, int last) = Run(image.Data, start, stride, length);
                first += first > 0 ? ramp : 0;
                last -= last < length - 1 ? ramp : 0;
                for (int i = 0; i < length; i++)
                {
                    result.Data[start + i * stride] = i < first || i > last ? float.NaN : image.Data[start + i * stride];
                }
            }
        }, rangeLength: 1024);
        return result;
    }

    /// <summary>A voxel of the border, with its row's axis, the step that leads inwards, and how many such steps there is room for.</summary>
    private readonly record struct Edge(int Voxel, (int X, int Y, int Z) Position, int Axis, int Inwards, int Room)
    {
        public Vector3D Point { get; } = new(Position.X, Position.Y, Position.Z);
    }
}
