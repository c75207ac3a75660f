using System.Numerics;
using System.Numerics.Tensors;
using Gyrus.Imaging;
using Gyrus.LevelSets;
using Gyrus.Numerics;

namespace Gyrus.Laminar;

/// <summary>The two surfaces of a cortex, as fields in any unit that are negative inside, and the <see cref="Tissue"/> of each voxel.</summary>
internal sealed record Boundaries(Volume<float> Inner, Volume<float> Outer, Volume<byte> Tissues)
{
    /// <summary>How far outside the pial surface a voxel's centre may lie, in voxels, and still be a <see cref="Tissue.Seam"/>.</summary>
    private const double SeamWidth = 0.02;

    /// <summary>Whether the fields came from the user, and so may be better distances than can be measured from their crossings.</summary>
    public bool MayBeDistances { get; private init; }

    /// <summary>The number of voxel faces at which the input has white matter against fluid.</summary>
    public long BareFaces { get; private init; }

    /// <summary>Whether the masks or the rim have white matter all around the grey.</summary>
    public bool IsInsideOut { get; private init; }

    public Grid Grid => Tissues.Grid;

    /// <summary>The grid of the input, of which <see cref="Grid"/> is the part in <see cref="Box"/>.</summary>
    public Grid Whole { get; private init; } = Tissues.Grid;

    public Box Box { get; private init; } = Box.Of(Tissues.Grid);

    public static Boundaries OfLevelSets(Volume<float> inner, Volume<float> outer)
    {
        float voxel = (float)inner.Grid.Spacing.Smallest, seam = (float)(SeamWidth * voxel);
        Overlap.Require(outer.Grid, inner.Grid, "the outer surface");
        outer = outer.LinearOn(inner.Grid, outside: float.NaN);
        var tissues = new Volume<byte>(inner.Grid);
        Parallelism.ForRanges(tissues.Data.Length, (start, end) =>
        {
            (float[] white, float[] pial, byte[] tissue) = (inner.Data, outer.Data, tissues.Data);
            for (int i = start; i < end; i++)
            {
                tissue[i] = !float.IsFinite(white[i] + pial[i]) ? Tissue.Ignored
                    : white[i] < 0 ? Tissue.White
                    : pial[i] < 0 ? Tissue.Grey
                    : pial[i] <= seam ? Tissue.Seam : Tissue.Fluid;
            }
        });

        if (tissues.Data.AsSpan().Count(Tissue.Grey) < tissues.Data.AsSpan().Count(Tissue.White) / RibbonChecks.SwappedRatio)
        {
            RibbonChecks.RequireOrder(inner.Below(0f), outer.Below(0f));
        }

        // Missing voxels are put on the cortex's side of both surfaces, so that they do not bound it.
        return new Boundaries(inner.WithoutMissing(voxel), outer.WithoutMissing(-voxel), tissues)
        {
            MayBeDistances = true,
            BareFaces = RibbonChecks.BareFaces(tissues),
        };
    }

    public static Boundaries OfMasks(Volume<byte> inner, Volume<byte> outer, CancellationToken cancellation)
    {
        Overlap.Require(outer, inner.Grid, "the outer mask");
        byte[] below = outer.NearestOn(inner.Grid).Data;
        RibbonChecks.RequireOrder(inner.Above((byte)0), new Volume<byte>(inner.Grid, below).Above((byte)0));
        var rim = new Volume<byte>(inner.Grid);
        Parallelism.ForRanges(below.Length, (start, end) =>
        {
            for (int i = start; i < end; i++)
            {
                rim.Data[i] = inner.Data[i] != 0 ? Tissue.White : below[i] != 0 ? Tissue.Grey : Tissue.Fluid;
            }
        }, cancellation: cancellation);
        return OfTissues(rim, cancellation);
    }

    public static Boundaries OfRim<T>(Volume<T> rim, CancellationToken cancellation)
        where T : unmanaged, IBinaryInteger<T>
    {
        if (rim.Data.AsSpan().ContainsAnyExceptInRange(T.Zero, T.CreateChecked(Tissue.Grey)))
        {
            throw new InputException("a rim holds only 0 (ignored), 1 (CSF side), 2 (white side) and 3 (grey matter), but this has other values.");
        }

        return OfTissues(rim.As<T, byte>(), cancellation);
    }

    /// <summary>Puts an image of <see cref="Grid"/> back on <see cref="Whole"/>.</summary>
    public Volume<float> Uncrop(Volume<float> image, float outside) => Box == Box.Of(Whole)
        ? new(Whole, image.Data)
        : image.Uncrop(Box, Whole, outside);

    /// <summary>Grey matter is imagined to go on into ignored voxels, so that the surfaces do not curl at its cut ends.</summary>
    private static Boundaries OfTissues(Volume<byte> rim, CancellationToken cancellation)
    {
        Volume<byte> whole = rim.Data.AsSpan().Contains(Tissue.Ignored) ? WidenBorders(rim) : rim;
        var brain = new Volume<byte>(whole.Grid);
        TensorPrimitives.Xor(whole.Data, Tissue.Fluid, brain.Data.AsSpan());
        Box box = Box.Around(brain).Grow(MaskSmoothing.Reach).Within(whole.Grid);
        Volume<byte> tissues = whole.Crop(box);
        Volume<float> inner = MaskSmoothing.Field(tissues.AnyOf(Tissue.White), cancellation);
        Volume<float> outer = MaskSmoothing.Field(brain.Crop(box), cancellation);
        return new Boundaries(inner, outer, tissues)
        {
            Whole = whole.Grid,
            Box = box,
            BareFaces = RibbonChecks.BareFaces(rim),
            IsInsideOut = RibbonChecks.IsInsideOut(rim),
        };
    }

    /// <summary>A rim's borders are often one voxel thick. Ignored voxels that are nearer to a border than to grey matter join it.</summary>
    private static Volume<byte> WidenBorders(Volume<byte> rim)
    {
        Volume<byte> widened = rim.Clone();
        float[] nearest = DistanceTransform.ToMask(rim.AnyOf(Tissue.Grey)).Data;
        foreach (byte border in (byte[])[Tissue.Fluid, Tissue.White])
        {
            float[] distance = DistanceTransform.ToMask(rim.AnyOf(border)).Data;
            Parallelism.ForRanges(distance.Length, (start, end) =>
            {
                for (int i = start; i < end; i++)
                {
                    if (distance[i] < nearest[i])
                    {
                        (nearest[i], widened.Data[i]) = (distance[i], border);
                    }
                }
            });
        }

        return widened;
    }
}
