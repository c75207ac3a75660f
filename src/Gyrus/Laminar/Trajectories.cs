using System.Numerics;
using Gyrus.Imaging;
using Gyrus.Numerics;
using Gyrus.Registration;

namespace Gyrus.Laminar;

/// <summary>The places at some depths on the curved lines from white matter to the pial surface that pass through given points.</summary>
internal sealed class Trajectories
{
    public const int MostDepths = 1000;

    /// <summary>The depth by which a line may fall short, as between touching banks, and still be sampled at its end.</summary>
    private const float MostShortfall = 0.25f;

    private readonly LayeringResult layering;
    private readonly ProfileOptions options;
    private readonly Grid grid;
    private readonly Vector3[][] places;
    private readonly (float Least, float Most)[] covered;

    /// <summary>Kept for the next frame of a series.</summary>
    private GreySampler? lastGrey;

    /// <param name="layering">The cortex.</param>
    /// <param name="starts">A point of each line, in the ribbon's voxel coordinates.</param>
    /// <param name="options">The depths, and how images are sampled.</param>
    /// <param name="cancellation">Stops the tracing.</param>
    public Trajectories(LayeringResult layering, Vector3[] starts, ProfileOptions options, CancellationToken cancellation)
    {
        (this.layering, this.options, IReadOnlyList<double> depths) = (layering, options, options.Depths);
        if (options is { GreyOnly: true, Interpolation: not Interpolation.Linear })
        {
            throw new InputException("sampling only grey voxels needs linear interpolation.");
        }

        if (depths.Count is 0 or > MostDepths || !depths.Prepend(0).Zip(depths.Append(1)).All(pair => pair.First <= pair.Second))
        {
            throw new InputException($"give 1 to {MostDepths} depths from 0 to 1, in rising order.");
        }

        (grid, Depths, covered) = (layering.Ribbon.Grid, [.. depths], new (float, float)[starts.Length]);
        places = [.. depths.Select(_ => new Vector3[starts.Length])];
        (DepthField field, float[] levels) = (layering.Field, [.. depths.Select(depth => (float)depth)]);
        Parallelism.ForRanges(starts.Length, (start, end) =>
        {
            var line = new Vector3[levels.Length];
            for (int i = start; i < end; i++)
            {
                covered[i] = field.Trace(starts[i], levels, line);
                for (int level = 0; level < line.Length; level++)
                {
                    places[level][i] = line[level];
                }
            }
        }, rangeLength: 4096, cancellation);
    }

    public IReadOnlyList<double> Depths { get; }

    public int Count => covered.Length;

    /// <summary>The number of lines whose start was not at the cortex.</summary>
    public int Astray => covered.Count(range => range.Least > range.Most);

    public static Vector3[] InVoxels(LayeringResult layering, Vector3[] world) =>
        Array.ConvertAll(world, point => (Vector3)layering.Ribbon.Grid.WorldToVoxel.Apply(point));

    /// <summary>The world position of each line at one of the depths.</summary>
    public Vector3[] World(int depth) => Array.ConvertAll(places[depth], place => (Vector3)grid.VoxelToWorld.Apply(place));

    /// <summary>For each chosen depth, the value on each line; NaN where the image or the line does not reach, and in padding.</summary>
    public float[][] Sample(Volume<float> image, Range depths)
    {
        Vector3[] middle = places[places.Length / 2];
        Volume<float> signal =
            options.Interpolation == Interpolation.Label ? image : image.Screened(Count, line => (Vector3)grid.VoxelToWorld.Apply(middle[line]));
        return options.Interpolation switch
        {
            Interpolation.Linear => Sample(new LinearKernel(signal), signal, depths),
            Interpolation.Cubic => Sample(new CubicKernel(signal), signal, depths),
            Interpolation.Nearest => Sample(new NearestKernel<float>(signal), signal, depths),
            _ => Sample(new LabelKernel<float>(signal), signal, depths),
        };
    }

    private GreySampler GreyOn(Grid source) => lastGrey is { } last && last.Grid.Matches(source)
        ? last
        : lastGrey = new GreySampler(layering, source);

    private float[][] Sample<TKernel>(TKernel kernel, Volume<float> image, Range depths)
        where TKernel : struct, IKernel<float> => [.. Enumerable.Range(0, Depths.Count).Take(depths).Select(depth =>
    {
        (float[] values, Grid source) = (new float[Count], image.Grid);
        GreySampler? grey = options.GreyOnly ? GreyOn(source) : null;
        Affine toSource = source.WorldToVoxel * grid.VoxelToWorld;
        Parallelism.ForRanges(Count, (start, end) =>
        {
            (Vector3 low, Vector3 high) = (new(-0.5f), new Vector3(source.SizeX, source.SizeY, source.SizeZ) - new Vector3(0.5f));
            (TKernel local, float level) = (kernel, (float)Depths[depth]);
            for (int i = start; i < end; i++)
            {
                var voxel = (Vector3)toSource.Apply(places[depth][i]);
                bool isReached = level >= covered[i].Least - MostShortfall && level <= covered[i].Most + MostShortfall;
                values[i] = !(isReached && Vector3.GreaterThanOrEqualAll(voxel, low) && Vector3.LessThanAll(voxel, high)) ? float.NaN
                    : grey is null || grey.IsAmongGrey(voxel) ? local.At(voxel)
                    : grey.Fit(image, voxel, level);
            }
        });
        return values;
    })];
}
