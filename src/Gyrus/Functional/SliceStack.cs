using System.Numerics.Tensors;
using Gyrus.Imaging;
using Gyrus.Numerics;
using Gyrus.Registration.InPlane;

namespace Gyrus.Functional;

/// <summary>A working copy of a series, with its slices along the third axis, which the steps change in place.</summary>
internal sealed class SliceStack
{
    /// <summary>Voxels whose time courses are worked on side by side.</summary>
    private const int BlockWidth = 128;

    private readonly Grid original;

    /// <summary>Copies the voxels, unless the caller owns them and has no more use for them.</summary>
    public SliceStack(Series<float> series, int? sliceAxis, bool owned = false)
    {
        (original, Grid) = (series.Grid, series.Grid.SlicesLast(sliceAxis));
        Frames = Parallelism.Map(series.Frames.Count, t =>
            series.Frames[t].NearestOn(Grid) is var frame && frame.Data == series.Frames[t].Data && !owned ? frame.Clone() : frame);
    }

    public Grid Grid { get; }

    public Volume<float>[] Frames { get; }

    public Series<float> ToSeries(double seconds) => new(Frames.Select(frame => frame.NearestOn(original))) { FrameSeconds = seconds };

    /// <summary>Hands out blocks of one slice's voxels, a row for each volume, and stores them again. Blocks of zeros are passed over.</summary>
    public void Transform(Action<int, double[][]> change, CancellationToken cancellation) => Parallelism.For(
        Grid.SizeZ,
        z =>
        {
            double[][] rows = [.. Frames.Select(_ => new double[BlockWidth])];
            for (int start = 0; start < Grid.SliceLength; start += BlockWidth)
            {
                cancellation.ThrowIfCancellationRequested();
                (int width, bool any) = (Math.Min(BlockWidth, Grid.SliceLength - start), false);
                for (int t = 0; t < rows.Length; t++)
                {
                    Span<float> voxels = Frames[t].Slice(z).Slice(start, width);
                    any = any || voxels.ContainsAnyExcept(0f);
                    TensorPrimitives.ConvertChecked<float, double>(voxels, rows[t]);
                }

                if (!any)
                {
                    continue;
                }

                change(z, rows);
                for (int t = 0; t < rows.Length; t++)
                {
                    TensorPrimitives.ConvertChecked<double, float>(rows[t].AsSpan(0, width), Frames[t].Slice(z).Slice(start, width));
                }
            }
        },
        cancellation);
}
