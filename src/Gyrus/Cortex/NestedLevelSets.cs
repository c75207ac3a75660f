using System.Numerics.Tensors;
using Gyrus.Imaging;
using Gyrus.LevelSets;

namespace Gyrus.Cortex;

/// <summary>The images that follow from a white and a pial boundary, however those were found.</summary>
internal sealed class NestedLevelSets
{
    /// <summary>Where banks touch, the pial surface runs through a sheet of voxels. Within this share of a voxel they are cortex.</summary>
    private const float OnSurface = 0.02f;

    /// <param name="white">A level set in any unit, valid beside its surface.</param>
    /// <param name="pial">Likewise. It is changed to enclose the other.</param>
    /// <param name="options">Their largest distance from each other.</param>
    /// <param name="cancellation">Stops the work.</param>
    public NestedLevelSets(Volume<float> white, Volume<float> pial, CruiseOptions options, CancellationToken cancellation)
    {
        float voxel = (float)white.Grid.Spacing.X;
        Band = (float)options.MaximumThickness + voxel;
        TensorPrimitives.Min(pial.Data, white.Data, pial.Data);
        White = Redistancing.Apply(white, Band, cancellation);
        Pial = Redistancing.Apply(pial, Band, cancellation);
        TensorPrimitives.Min(Pial.Data, White.Data, Pial.Data);
        Cortex = Classify(White, Pial, voxel);
        Central = Between(White, Pial, Band, cancellation);
        var span = new Volume<float>(white.Grid);
        TensorPrimitives.Subtract(White.Data, Pial.Data, span.Data);
        Thickness = span.Masked(Cortex.AnyOf((byte)1));
    }

    public float Band { get; }

    public Volume<float> White { get; }

    public Volume<float> Central { get; }

    public Volume<float> Pial { get; }

    public Volume<byte> Cortex { get; }

    public Volume<float> Thickness { get; }

    public static Volume<byte> Classify(Volume<float> white, Volume<float> pial, float voxel)
    {
        var classes = new Volume<byte>(white.Grid);
        for (int i = 0; i < classes.Data.Length; i++)
        {
            classes.Data[i] = white.Data[i] < 0 ? (byte)2 : pial.Data[i] <= OnSurface * voxel && pial.Data[i] < white.Data[i] ? (byte)1 : (byte)0;
        }

        return classes;
    }

    /// <summary>The surface as far from the white as from the pial one, as nearly as their topology allows.</summary>
    private static Volume<float> Between(Volume<float> white, Volume<float> pial, float band, CancellationToken cancellation)
    {
        var middle = new Volume<float>(white.Grid);
        TensorPrimitives.Add(white.Data, pial.Data, middle.Data);
        Volume<byte> mask = white.Below(0);
        TopologyFront.MoveTo(mask, middle, band);
        for (int i = 0; i < mask.Data.Length; i++)
        {
            middle.Data[i] = mask.Data[i] != 0 ? float.MinNative(middle.Data[i], -1e-3f) : float.MaxNative(middle.Data[i], 1e-3f);
        }

        Volume<float> central = Redistancing.Apply(middle, band, cancellation);
        TensorPrimitives.Clamp<float>(central.Data, pial.Data, white.Data, central.Data);
        return central;
    }
}
