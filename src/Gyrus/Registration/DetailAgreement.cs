using System.Numerics;
using Gyrus.Imaging;
using Gyrus.Intensity;
using Gyrus.LevelSets;
using Gyrus.Numerics;

namespace Gyrus.Registration;

/// <summary>
/// Judges a pose apart from the metric that found it: by whether the edges inside the anatomy run the same way in both images, whatever
/// their contrast (the normalised gradients of Haber and Modersitzki 2006). Any two heads can be made to share an outline, but not this.
/// </summary>
internal sealed class DetailAgreement
{
    /// <summary>Wrong poses score up to 0.02. Right ones reach 0.05 to 0.15 between subjects, and 0.15 to 0.4 within one.</summary>
    public const double Least = 0.03;

    /// <summary>Below this, other fits are tried.</summary>
    public const double Undoubted = 0.1;

    /// <summary>Another fit must agree this many times as well to be taken.</summary>
    private const double ClearGain = 1.3;

    /// <summary>Working voxels across the anatomy: coarse enough for noise and the small folds of two brains not to count.</summary>
    private const double VoxelsAcross = 28;

    /// <summary>As shares of the anatomy's size: the rim that is left out, and the shift after which edges agree only by chance.</summary>
    private const double RimShare = 0.07, ShiftShare = 0.08;

    private const int FewestVoxels = 300;

    /// <summary>A small overlap agrees by luck, so one below this share of the anatomy counts in proportion.</summary>
    private const double FullOverlap = 0.3;

    private readonly WorkingLevel level;
    private readonly Vector3[] fixedDirections;
    private readonly int detailedVoxels;

    /// <param name="pair">The images, of which the fixed one is the smaller or the masked.</param>
    /// <param name="pose">Roughly how they lie, which sets the moving image's voxel size.</param>
    public DetailAgreement(PyramidPair pair, Affine pose)
    {
        level = new WorkingLevel(pair, pair.Fixed.Anatomy.Size / VoxelsAcross, pose);
        Volume<byte> inside = Foreground.Of(level.Fixed).Erode(RimShare * pair.Fixed.Anatomy.Size);
        fixedDirections = Directions(level.Fixed, inside.ToFloat());
        detailedVoxels = fixedDirections.Count(direction => direction != default);
    }

    /// <summary>The agreement that another fit needs to take the place of one that has reached so much.</summary>
    public static double ToBeat(double reached) => Math.Max(ClearGain * reached, Least);

    /// <summary>The mean squared cosine between the gradients, less that by chance: from about 0 to 2/3. NaN without detail to judge by.</summary>
    public double Of(Affine pose) => Of(new AffineTransform(pose));

    public double Of(Transform transform)
    {
        Grid grid = level.Grid;
        Vector3[] moving = Directions(Resampler.Resample(level.Moving, transform, grid, outside: float.NaN), level.Weights(transform));
        int Shift(int axis) => Math.Max(2, (int)Math.Round(ShiftShare * level.Pair.Fixed.Anatomy.Size / grid.Spacing[axis]));
        int[] offsets = [0, .. Enumerable.Range(0, 3).Where(axis => Shift(axis) < grid.Size(axis))
            .SelectMany(axis => new[] { Shift(axis) * grid.Stride(axis), -Shift(axis) * grid.Stride(axis) })];
        (double Sum, int Count)[] totals = Parallelism.Map(offsets.Length, i => Compare(moving, offsets[i]));
        double chance = totals.Skip(1).Sum(total => total.Sum) / totals.Skip(1).Sum(total => total.Count);
        double agreement = (totals[0].Sum / totals[0].Count - chance) * Math.Min(1, totals[0].Count / (FullOverlap * detailedVoxels));
        return detailedVoxels < FewestVoxels ? double.NaN : double.IsNaN(agreement) ? 0 : agreement;
    }

    /// <summary>The unit gradient of each voxel that counts; zero for the others, and where the image is flat or ends.</summary>
    private static Vector3[] Directions(Volume<float> image, Volume<float> weights)
    {
        const float LeastWeight = 0.5f, LeastStep = 1e-4f;
        Grid grid = image.Grid;
        var directions = new Vector3[grid.Count];
        Vector3 perMillimetre = (float)grid.Spacing.Smallest * Vector3.One / (Vector3)grid.Spacing;
        Parallelism.For(grid.SizeZ, z =>
        {
            for (int y = 0; y < grid.SizeY; y++)
            {
                for (int x = 0; x < grid.SizeX; x++)
                {
                    Vector3 slope = weights[x, y, z] < LeastWeight ? default : perMillimetre * new Vector3(
                        image[Math.Min(x + 1, grid.SizeX - 1), y, z] - image[Math.Max(x - 1, 0), y, z],
                        image[x, Math.Min(y + 1, grid.SizeY - 1), z] - image[x, Math.Max(y - 1, 0), z],
                        image[x, y, Math.Min(z + 1, grid.SizeZ - 1)] - image[x, y, Math.Max(z - 1, 0)]);
                    directions[grid.Index(x, y, z)] = slope.Length() > LeastStep ? Vector3.Normalize(slope) : default;
                }
            }
        });
        return directions;
    }

    private (double Sum, int Count) Compare(Vector3[] moving, int offset)
    {
        double sum = 0;
        int count = 0;
        for (int i = Math.Max(0, -offset); i < moving.Length - Math.Max(0, offset); i++)
        {
            if (fixedDirections[i] != default && moving[i + offset] != default)
            {
                float cosine = Vector3.Dot(fixedDirections[i], moving[i + offset]);
                sum += cosine * cosine;
                count++;
            }
        }

        return (sum, count);
    }
}
