using System.Numerics;
using System.Numerics.Tensors;
using Gyrus.Imaging;
using Gyrus.Intensity;
using Gyrus.LevelSets;
using Gyrus.Numerics;
using Gyrus.Registration.Slices;

namespace Gyrus.Fetal.Model;

/// <summary>A stack with its slices along the third axis, each free to move.</summary>
internal sealed class MovingStack
{
    /// <summary>Millimetres beyond the mask that count as moving with the brain, and that are reconstructed at all.</summary>
    public const float RimWidth = 2.5f, SurroundingsWidth = 4.6f;

    /// <summary>Smoothing before pixels are skipped, in pixels for each one skipped.</summary>
    private const double SigmaPerSkippedPixel = 0.7;

    private const double LeastCrossingDegrees = 25;

    private Box box;
    private Volume<byte>[] zones = [];

    public MovingStack(string name, Volume<float> image, double thickness, int[][] packages)
    {
        (Name, Image, Thickness) = (name, image, thickness);
        Slices = [.. Enumerable.Range(0, image.Grid.SizeZ).Select(z => new Slice(z, SliceSamples.NormalOf(image.Grid)))];
        Packages = [.. packages.Select(package => package.Select(z => Slices[z]).ToArray())];
        Mask = new Volume<byte>(image.Grid);
    }

    public string Name { get; }

    public Volume<float> Image { get; private set; }

    public Grid Grid => Image.Grid;

    public double Thickness { get; }

    public Slice[] Slices { get; }

    /// <summary>The sweeps through the stack, and the slices of each, in order of acquisition.</summary>
    public Slice[][] Packages { get; }

    public Volume<byte> Mask { get; private set; }

    /// <summary>Whether the mask was drawn on this stack, and not carried from another.</summary>
    public bool HasOwnMask { get; init; }

    /// <summary>The centre of the mask, where the scanner placed it.</summary>
    public Vector3D BrainCentre { get; private set; }

    /// <summary>The median intensity in the mask, by which the slices' values are divided.</summary>
    public float Level { get; private set; }

    /// <summary>The standard deviation in millimetres of a pixel's footprint, whose full width at half maximum is the pixel.</summary>
    public double PixelSigma => Math.Min(Grid.Spacing.X, Grid.Spacing.Y) / Gaussian.FwhmPerSigma;

    /// <summary>The point-spread function is an isotropic blur of <see cref="PixelSigma"/>, and this much more across the slice.</summary>
    public double ProfileSigma { get; private set; }

    /// <summary>The volume in cubic millimetres that each pixel in use stands for.</summary>
    public double PixelVolume { get; private set; }

    public Affine MeanPose => RigidPose.Mean([.. Slices.Select(slice => (slice.Pose, (double)slice.Weight * slice.BrainCount))], BrainCentre);

    private Vector3D MeanNormal => MeanPose.ApplyToDirection(Slices[0].Normal);

    /// <summary>Whether the other stack's slices cut through this one's, and so show what lies between them.</summary>
    public bool Crosses(MovingStack other) =>
        MeanNormal.Cross(other.MeanNormal).Length >= Math.Sin(double.DegreesToRadians(LeastCrossingDegrees));

    /// <summary>The pixels of one slice that lie around the stack's mask.</summary>
    public Grid RegionOf(Slice slice) => Grid.Crop(box with { StartZ = slice.Index, EndZ = slice.Index + 1 });

    public void SetMask(Volume<byte> mask)
    {
        box = Box.Around(mask).Grow(SurroundingsWidth, Grid).Within(Grid);
        Volume<byte> brain = mask.Crop(box);
        SliceSamples inside = SliceSamples.Of(Image.Crop(box), brain, Enumerable.Range(0, box.SizeZ));
        (Mask, BrainCentre) = (mask, inside.Centre);
        Level = Level > 0 ? Level : Quantiles.Of(inside.Values.Where(value => value > 0)).Median;
        if (!(Level > 0))
        {
            throw new InputException(Name, "the stack has no signal inside the mask; check that the mask belongs to it.");
        }

        Volume<float> distance = DistanceTransform.ToMask(brain);
        Volume<byte> rigid = distance.Below(RimWidth);
        zones = [brain, rigid.Without(brain), distance.Below(SurroundingsWidth).Without(rigid)];
    }

    /// <summary>Gives the slices their pixels, about <paramref name="spacing"/> millimetres apart or else all of them.</summary>
    public void Sample(double spacing)
    {
        double pixel = PixelSigma * Gaussian.FwhmPerSigma;
        int stride = Math.Max(1, (int)Math.Round(spacing / pixel));
        double smoothing = SigmaPerSkippedPixel * (stride - 1);
        Volume<float> image = Image.Crop(box);
        TensorPrimitives.Divide(image.Data, Level, image.Data);
        Gaussian.SmoothPresentInPlace(image, new Vector3D(smoothing, smoothing, 0));
        double across = Math.Pow(Thickness / Gaussian.FwhmPerSigma, 2) - PixelSigma * PixelSigma - Math.Pow(smoothing * pixel, 2);
        (ProfileSigma, PixelVolume) = (Math.Sqrt(Math.Max(across, 0)), Grid.VoxelVolume * stride * stride);
        Parallelism.For(Slices.Length, z =>
        {
            SliceSamples Zone(int zone) => SliceSamples.Of(image, zones[zone], z >= box.StartZ && z < box.EndZ ? [z - box.StartZ] : [], stride);
            SliceSamples brain = Zone(0);
            Slices[z].Gain = Slices[z].Gain == default ? FlatGain(brain.Count > 0 ? brain.Centre : BrainCentre) : Slices[z].Gain;
            Slices[z].SetPixels(brain, Zone(1), Zone(2));
        });
    }

    /// <summary>Filters the part of the stack that is in use.</summary>
    public void Denoise(CancellationToken cancellation)
    {
        Volume<byte> used = zones.Aggregate(Morphology.Or).Uncrop(box, Grid);
        Image = Denoising.Denoise(Image, new DenoisingOptions { Mask = used }, null, cancellation).Image;
    }

    private GainField FlatGain(Vector3D centre) => new(
        (Vector3)centre, (Vector3)Grid.VoxelToWorld.X.Normalised() / GainField.Reach, (Vector3)Grid.VoxelToWorld.Y.Normalised() / GainField.Reach);
}
