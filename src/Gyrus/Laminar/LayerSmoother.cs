using System.Numerics;
using Gyrus.Imaging;
using Gyrus.Intensity;
using Gyrus.Numerics;

namespace Gyrus.Laminar;

/// <summary>
/// Smooths images along the cortex, by diffusion between touching voxels of the same layer. Nothing passes between layers, nor between
/// the banks of a sulcus, even where they touch. The sum over each layer is kept.
/// </summary>
public sealed class LayerSmoother
{
    /// <summary>The least cosine between two voxels' directions away from white matter for them to lie on the same bank.</summary>
    private const float SameBank = 0.4f;

    /// <summary>The most that a voxel exchanges, in units of variance added over the squared voxel size. Ordinary voxels stay below it.</summary>
    private const float MostExchange = 2;

    /// <summary>The largest share of its value that a voxel gives away in one step.</summary>
    private const float LargestShare = 0.8f;

    private const int MostSteps = 100_000;

    private readonly LayeringResult layering;
    private readonly Ribbon ribbon;
    private readonly Links links;
    private readonly float[] weights;
    private readonly int steps;

    /// <summary>Prepares smoothing with a full width at half maximum in millimetres.</summary>
    public LayerSmoother(LayeringResult layering, double fwhm, CancellationToken cancellation = default)
    {
        (this.layering, ribbon) = (layering, layering.Ribbon);
        double variance = Math.Pow(fwhm / Gaussian.FwhmPerSigma, 2), fastest = MostExchange / Math.Pow(ribbon.FinestStep, 2);
        double needed = Math.Ceiling(variance * fastest / LargestShare);
        if (!(fwhm > 0 && needed <= MostSteps))
        {
            double widest = Gaussian.FwhmPerSigma * Math.Sqrt(MostSteps * LargestShare / fastest);
            throw new InputException($"the width of smoothing must be above 0 and, with these voxels, at most {widest:G3} mm.");
        }

        (steps, links) = ((int)needed, LinkLayers(cancellation));
        weights = Weigh((float)(variance / steps), (float)fastest);
        double across = layering.Distances.MeanThickness / layering.LayerCount / ribbon.FinestStep;
        Warnings = across >= 1
            ? []
            : [$"A layer is only {across:F2} voxels thick, so it has gaps and is smoothed less than asked; use fewer layers."];
    }

    /// <summary>Tells if the layers are too thin for the voxels.</summary>
    public IReadOnlyList<string> Warnings { get; }

    /// <summary>
    /// The image on the layering's grid, smoothed in the cortex and unchanged elsewhere. Missing voxels stay missing. The zeros that pad
    /// a slab lend nothing to it; they stay, or become missing if the image is on another grid.
    /// </summary>
    public Volume<float> Smooth(Volume<float> image, CancellationToken cancellation = default)
    {
        Overlap.Require(image.Grid, layering.Grid, "the image to smooth");
        Volume<float> signal = image.Screened(ribbon.Count, node => (Vector3)ribbon.Grid.World(ribbon.Voxels[node]));
        Volume<float> placed = signal.LinearOn(layering.Grid, outside: float.NaN);
        Volume<float> result = placed.Data == signal.Data ? image.NearestOn(layering.Grid).Clone() : placed;
        (float[] values, float[] next) = (new float[ribbon.Count], new float[ribbon.Count]);
        int[] voxels = [.. Enumerable.Range(0, ribbon.Count).Select(layering.VoxelOf)];
        for (int node = 0; node < voxels.Length; node++)
        {
            values[node] = placed.Data[voxels[node]];
        }

        if (!values.Any(float.IsFinite))
        {
            throw new InputException("the image does not overlap the cortex; check that both lie in the same world space.");
        }

        for (int step = 0; step < steps; step++)
        {
            Parallelism.ForRanges(values.Length, (start, end) => Diffuse(values, next, start, end), cancellation: cancellation);
            (values, next) = (next, values);
        }

        for (int node = 0; node < voxels.Length; node++)
        {
            result.Data[voxels[node]] = float.IsNaN(values[node]) ? result.Data[voxels[node]] : values[node];
        }

        return result;
    }

    private void Diffuse(float[] values, float[] next, int start, int end)
    {
        (int[] starts, int[] targets) = (links.Starts, links.Targets);
        for (int node = start; node < end; node++)
        {
            float own = values[node], change = 0;
            for (int link = starts[node]; link < starts[node + 1]; link++)
            {
                float difference = values[targets[link]] - own;
                change += float.IsFinite(difference) ? weights[link] * difference : 0;
            }

            next[node] = own + change;
        }
    }

    /// <summary>The way from the nearest white matter flips where banks meet, whereas the trajectories bend there and run side by side.</summary>
    private Links LinkLayers(CancellationToken cancellation)
    {
        var outwards = new Vector3[ribbon.Count];
        byte[] layers = new byte[ribbon.Count];
        Parallelism.ForRanges(ribbon.Count, (start, end) =>
        {
            for (int node = start; node < end; node++)
            {
                if (ribbon.IsGrey(node))
                {
                    (outwards[node], layers[node]) = (DepthField.Unit(ribbon.Gradient(layering.Distances.FromWhite, node)), layering.LayerOf(node));
                }
            }
        }, cancellation: cancellation);
        NodeMap nodes = layering.Field.Nodes;
        return new Links(ribbon.Count, (node, found) =>
        {
            int count = 0;
            foreach (int other in layers[node] == 0 ? [] : nodes.Around(ribbon.Voxels[node], found))
            {
                found[count] = other;
                count += layers[other] == layers[node] && Vector3.Dot(outwards[node], outwards[other]) > SameBank ? 1 : 0;
            }

            return count;
        }, cancellation);
    }

    /// <summary>Weights fall with the squared length, and are scaled so that one step adds a variance along each direction of the layer.</summary>
    private float[] Weigh(float variance, float fastest)
    {
        (float[] scales, float[] result, int directions) = (new float[ribbon.Count], new float[links.Targets.Length], ribbon.Dimensions() - 1);
        Parallelism.ForRanges(ribbon.Count, (start, end) =>
        {
            for (int node = start; node < end; node++)
            {
                (Vector3 normal, Vector3 position, float moment, float total) = (layering.Field.Direction(node), ribbon.Position(node), 0, 0);
                for (int link = links.Starts[node]; link < links.Starts[node + 1]; link++)
                {
                    Vector3 offset = (ribbon.Position(links.Targets[link]) - position) * ribbon.Spacing;
                    result[link] = 1 / offset.LengthSquared();
                    (moment, total) = (moment + 1 - result[link] * MathF.Pow(Vector3.Dot(offset, normal), 2), total + result[link]);
                }

                scales[node] = Math.Max(moment / Math.Max(directions, 1), total / fastest);
            }
        });
        Parallelism.ForRanges(ribbon.Count, (start, end) =>
        {
            for (int node = start; node < end; node++)
            {
                for (int link = links.Starts[node]; link < links.Starts[node + 1]; link++)
                {
                    result[link] *= variance / Math.Max(scales[node], scales[links.Targets[link]]);
                }
            }
        });
        return result;
    }
}
