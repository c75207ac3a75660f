using Gyrus.Imaging;

namespace Gyrus.Registration;

/// <summary>Settings of <see cref="ImageRegistration"/>. The defaults follow the size of the anatomy, so they suit any species.</summary>
public sealed record RegistrationOptions
{
    /// <summary>How freely the moving image may change.</summary>
    public TransformModel Model { get; init; } = TransformModel.Deformable;

    /// <summary>How the match is measured.</summary>
    public SimilarityMetric Metric { get; init; } = SimilarityMetric.LocalCorrelation;

    /// <summary>Further pairs of images that guide the deformable stage, within the main pair's extent and masks.</summary>
    public IReadOnlyList<ChannelPair> Channels { get; init; } = [];

    /// <summary>The only part of the fixed image that counts, on any grid. Dilate it if the outline of the anatomy should count too.</summary>
    public Volume<byte>? FixedMask { get; init; }

    /// <summary>The only part of the moving image that counts, on any grid.</summary>
    public Volume<byte>? MovingMask { get; init; }

    /// <summary>A part of the fixed image to ignore, such as a lesion. It follows the tissue around it.</summary>
    public Volume<byte>? FixedExclusion { get; init; }

    /// <summary>A part of the moving image to ignore.</summary>
    public Volume<byte>? MovingExclusion { get; init; }

    /// <summary>Where to start, instead of searching. The result includes it.</summary>
    public Transform? Initial { get; init; }

    /// <summary>Whether to take <see cref="Initial"/>, or else the headers' alignment, as it is, without a rigid or affine stage.</summary>
    public bool SkipLinear { get; init; }

    /// <summary>Which starting poses to try when there is no <see cref="Initial"/>.</summary>
    public OrientationSearch Search { get; init; } = OrientationSearch.Tilts;

    /// <summary>The finest working voxel size in millimetres. By default that of the images, but at least 1/200 of the anatomy's size.</summary>
    public double? Resolution { get; init; }

    /// <summary>
    /// The steps of the deformable stage at each level, from coarse to fine. Each level has half the voxel size of the one before.
    /// </summary>
    public IReadOnlyList<int> Iterations { get; init; } = [40, 40, 30, 20];

    /// <summary>The standard deviation, in working voxels, of the Gaussian that smooths each step of the deformation.</summary>
    public double UpdateSmoothing { get; init; } = 2;

    /// <summary>
    /// The standard deviation, in working voxels, of the Gaussian that smooths the whole deformation after each step. More is stiffer.
    /// </summary>
    public double FieldSmoothing { get; init; } = 0.55;

    /// <summary>
    /// Whether the deformation has a vector for each working voxel instead of each block. Slower, but it follows thin sheets better.
    /// </summary>
    internal bool FineField { get; init; }

    /// <summary>Whether the caller prepares the images and judges the fit itself, as for shapes or scans without inner detail.</summary>
    internal bool IsJudgedByCaller { get; init; }

    internal void Validate()
    {
        if (Iterations.Count is < 1 or > 8 || Iterations.Any(count => count is < 0 or > 10_000))
        {
            throw new InputException("the iterations must be 1 to 8 numbers from 0 to 10000, from the coarsest level to the finest.");
        }

        if (Channels.Any(channel => !(channel.Weight >= 0 && double.IsFinite(channel.Weight))))
        {
            throw new InputException("the weight of a channel must be a number that is not negative.");
        }

        if (Resolution is not (null or (> 0 and < double.PositiveInfinity)) || UpdateSmoothing is not (>= 0 and <= 50)
            || FieldSmoothing is not (>= 0 and <= 50))
        {
            throw new InputException("the resolution must be positive, and the smoothing from 0 to 50 voxels.");
        }
    }
}
