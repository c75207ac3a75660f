using System.Numerics.Tensors;
using Gyrus.Imaging;
using Gyrus.Numerics;

namespace Gyrus.LevelSets;

/// <summary>Set operations on masks of 0 and 1. Radii are those of true balls, in millimetres.</summary>
internal static class Morphology
{
    /// <summary>Lets a radius of exactly one voxel reach the neighbours despite rounding.</summary>
    private const double Slack = 1.0001;

    public static Volume<byte> Dilate(this Volume<byte> mask, double radius) =>
        DistanceTransform.SquaredWithin(mask, radius * Slack, toInside: true).Below(Squared(radius) + float.Epsilon);

    public static Volume<byte> Erode(this Volume<byte> mask, double radius) =>
        DistanceTransform.SquaredWithin(mask, radius * Slack, toInside: false).Above(Squared(radius));

    public static Volume<byte> Open(this Volume<byte> mask, double radius) => mask.Erode(radius).Dilate(radius);

    public static Volume<byte> Close(this Volume<byte> mask, double radius)
    {
        Box padded = Box.Of(mask.Grid).Grow(radius * Slack, mask.Grid);
        return mask.Crop(padded).Dilate(radius).Erode(radius).Uncrop(padded, mask.Grid);
    }

    public static Volume<byte> And(this Volume<byte> mask, Volume<byte> other) => Combine(mask, other, TensorPrimitives.BitwiseAnd);

    public static Volume<byte> Or(this Volume<byte> mask, Volume<byte> other) => Combine(mask, other, TensorPrimitives.BitwiseOr);

    public static Volume<byte> Not(this Volume<byte> mask) => mask.Below((byte)1);

    public static Volume<byte> Without(this Volume<byte> mask, Volume<byte> other) => mask.And(other.Not());

    private static float Squared(double radius) => (float)(radius * Slack * (radius * Slack));

    private static Volume<byte> Combine(Volume<byte> mask, Volume<byte> other, Action<ReadOnlySpan<byte>, ReadOnlySpan<byte>, Span<byte>> operation)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(other.Data.Length, mask.Data.Length);
        var result = Volume<byte>.Uninitialised(mask.Grid);
        Parallelism.ForRanges(
            result.Data.Length,
            (start, end) => operation(mask.Data.AsSpan(start..end), other.Data.AsSpan(start..end), result.Data.AsSpan(start..end)),
            Parallelism.CopyLength);
        return result;
    }
}
