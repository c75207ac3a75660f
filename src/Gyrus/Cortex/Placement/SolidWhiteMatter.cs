using Gyrus.Imaging;
using Gyrus.Intensity;
using Gyrus.LevelSets;
using Gyrus.Numerics;

namespace Gyrus.Cortex.Placement;

/// <summary>
/// All that a hemisphere's cortex encloses, as one ball. Brightness alone does not tell it: thin blades are dim, arteries are
/// bright, and lesions, perivascular spaces and the claustrum are as dark as cortex. Lengths are in a human's millimetres.
/// </summary>
internal sealed class SolidWhiteMatter
{
    /// <summary>Sharper scans are blurred to this edge width, by at most that, so that the same blades are found at any resolution.</summary>
    private const double CommonEdgeWidth = 1.15, MostEqualising = 0.6;

    /// <summary>Noise is smoothed by this much for each share of the step from grey to white matter that it has, up to a limit.</summary>
    private const double SmoothingPerNoise = 6, MostSmoothing = 1;

    /// <summary>The gain of the ridges in mm², which restores a blade of about 1 mm, and the smoothing before they are measured.</summary>
    private const float RidgeGain = 0.9f, RidgeScale = 0.7f;

    /// <summary>
    /// The share of white matter that is given to what is filled, and left to what is removed: near enough to a half for topology to
    /// overrule.
    /// </summary>
    private const float FilledShare = 0.75f, RemovedShare = 0.3f;

    /// <summary>White matter comes no nearer than this to the fluid outside, except as near as that to the deep structures.</summary>
    private const double LeastCover = 1.45, DeepReach = 4;

    /// <summary>
    /// A place is wide if its share of white matter stays below this under that smoothing. A sulcus's banks lie within a reach of one.
    /// </summary>
    private const float WideShare = 0.42f, WideSmoothing = 1.1f, BankReach = 2;

    /// <summary>Above this under the same smoothing, a place is too narrow even for a fundus: it is the mouth of a perivascular space.</summary>
    private const float NarrowShare = 0.62f;

    /// <summary>
    /// From this distance from the putamen to that, the brightness that counts as inside rises from the cortex's to the white matter's.
    /// </summary>
    private const float CapsuleStart = 2, CapsuleEnd = 7;

    /// <summary>The least magnitude of the level set, which keeps a cut or a plug from being thinner than a mesh can hold.</summary>
    private const float Clearance = 0.1f;
    private readonly HemisphereImage image;
    private readonly float unit;

    /// <param name="image">The hemisphere.</param>
    /// <param name="grid">The grid to find it on.</param>
    /// <param name="cancellation">Stops the work.</param>
    public SolidWhiteMatter(HemisphereImage image, Grid grid, CancellationToken cancellation)
    {
        this.image = image;
        unit = image.Unit;
        Volume<byte> zones = image.Zones.NearestOn(grid);
        Volume<float> scale = image.Scale.LinearOn(grid), share = WhiteShare(grid, zones);
        Lower(share, Uncovered(scale, zones));
        if (image.Vessels is { } vessels)
        {
            Lower(share, vessels.LinearOn(grid).Above(0.5f).Without(share.Above(0.5f).Open(1.5 * grid.Spacing.X)));
        }

        Volume<byte> capsules = Capsules(scale, zones);
        Raise(share, capsules);
        Volume<byte> enclosed = Enclosed(share);
        Raise(share, enclosed);

        Volume<byte> ball = TopologyCorrection.ToBall(share, cancellation);
        LevelSet = new Volume<float>(grid, Array.ConvertAll(share.Data, value => 0.5f - value));
        TopologyFront.MoveTo(ball, LevelSet, 0.5f);
        for (int i = 0; i < ball.Data.Length; i++)
        {
            float value = LevelSet.Data[i];
            LevelSet.Data[i] = ball.Data[i] != 0 ? float.MinNative(value, -Clearance) : float.MaxNative(value, Clearance);
        }

        Filled = enclosed.Or(capsules).And(ball);
    }

    /// <summary>Negative inside; not a distance.</summary>
    public Volume<float> LevelSet { get; }

    /// <summary>What is inside without being bright.</summary>
    public Volume<byte> Filled { get; }

    private static void Raise(Volume<float> share, Volume<byte> mask)
    {
        for (int i = 0; i < share.Data.Length; i++)
        {
            share.Data[i] = mask.Data[i] != 0 ? float.MaxNative(share.Data[i], FilledShare) : share.Data[i];
        }
    }

    private static void Lower(Volume<float> share, Volume<byte> mask)
    {
        for (int i = 0; i < share.Data.Length; i++)
        {
            share.Data[i] = mask.Data[i] != 0 ? float.MinNative(share.Data[i], RemovedShare) : share.Data[i];
        }
    }

    /// <summary>The share of white matter in each voxel, smoothed as the noise asks and with thin blades restored.</summary>
    private Volume<float> WhiteShare(Grid grid, Volume<byte> zones)
    {
        // Fluid counts as cortex here, or a gyrus between two sulci would be a ridge. The slack keeps noise from shifting either level.
        const float Slack = 0.1f;
        var share = Volume<float>.Uninitialised(image.Grid);
        Parallelism.ForRanges(share.Data.Length, (start, end) =>
        {
            for (int i = start; i < end; i++)
            {
                float most = image.Zones.Data[i] is Zone.Grey or Zone.White ? 1 + Slack : 0;
                share.Data[i] = image.IsDimInside(i) ? 1 : float.ClampNative(image.Scale.Data[i] - TissueScale.Grey, -Slack, most);
            }
        });

        double equalising = Math.Sqrt(Math.Max(Math.Pow(CommonEdgeWidth, 2) - Math.Pow(image.Quality.EdgeWidth / unit, 2), 0));
        double sigma = Math.Max(Math.Min(equalising, MostEqualising), Math.Min(SmoothingPerNoise * image.Quality.Noise, MostSmoothing));
        share = Gaussian.Smooth(share, sigma * unit).LinearOn(grid);
        Volume<float> ridges = Ridges.Of(share, RidgeScale * unit);
        float gain = RidgeGain * unit * unit;
        for (int i = 0; i < share.Data.Length; i++)
        {
            bool isOwn = zones.Data[i] is Zone.Grey or Zone.White or Zone.Deep;
            share.Data[i] = isOwn ? float.ClampNative(share.Data[i] + gain * ridges.Data[i], 0, 1) : 0;
        }

        return share;
    }

    /// <summary>
    /// White matter has cortex all around it, so what is bright right beside the fluid outside is an artery or the dura. So is what
    /// lies beside something far brighter than white matter, as flowing blood and contrast agent are.
    /// </summary>
    private Volume<byte> Uncovered(Volume<float> scale, Volume<byte> zones)
    {
        const float PureFluid = 0.4f, Enhanced = 3;
        Volume<byte> fluid = ConnectedComponents.Largest(zones.Below(Zone.Grey).And(scale.Below(PureFluid)));
        return fluid.Or(scale.Above(Enhanced)).Dilate(LeastCover * unit)
            .Without(zones.AnyOf(Zone.Deep, Zone.Joined).Dilate(DeepReach * unit));
    }

    /// <summary>The claustrum and the capsules around it: near the putamen, all that is brighter than the insula's cortex.</summary>
    private Volume<byte> Capsules(Volume<float> scale, Volume<byte> zones)
    {
        const float DimmestFar = 1.6f, Smoothing = 0.8f;
        Grid grid = scale.Grid;
        Volume<byte>? putamen = image.Putamen?.NearestOn(grid);
        if (putamen is null || putamen.CountInside() == 0)
        {
            return new Volume<byte>(grid);
        }

        Box box = Box.Around(putamen).Grow((CapsuleEnd + 1) * unit, grid).Within(grid);
        Volume<float> distance = DistanceTransform.ToMask(putamen.Crop(box)), excess = Gaussian.Smooth(scale.Crop(box), Smoothing * unit);
        for (int i = 0; i < excess.Data.Length; i++)
        {
            excess.Data[i] -= float.Lerp(TissueScale.Grey, DimmestFar, (distance.Data[i] / unit - CapsuleStart) / (CapsuleEnd - CapsuleStart));
        }

        return excess.Above(0).And(distance.Below(CapsuleEnd * unit)).Uncrop(box, grid).And(zones.AnyOf(Zone.Grey, Zone.White));
    }

    /// <summary>The dark places that no sulcus leads to. A sulcus is two cortices wide all the way from the outside.</summary>
    private Volume<byte> Enclosed(Volume<float> share)
    {
        Volume<byte> white = ConnectedComponents.Largest(share.Above(0.5f));
        Volume<float> smooth = Gaussian.Smooth(share.Masked(white.Or(share.Below(0.5f))), WideSmoothing * unit);
        Volume<byte> sulci = ConnectedComponents.Largest(smooth.Below(WideShare).Without(white)).Dilate(BankReach * unit);
        return white.Or(ConnectedComponents.Largest(sulci.Without(white).And(smooth.Below(NarrowShare)))).Not();
    }
}
