using System.Numerics.Tensors;
using Gyrus.Imaging;
using Gyrus.Intensity;
using Gyrus.LevelSets;
using Gyrus.Numerics;

namespace Gyrus.Segmentation;

/// <summary>The voxels of a head that are as bright as brain, and which of them hang together with it. Lengths are in the atlas's voxels.</summary>
internal sealed class HeadTissue
{
    /// <summary>Tissue that is joined to the brain by more than a wide bridge is followed this far beyond a rough outline.</summary>
    public const double Reach = 16;

    /// <summary>Half the width of the bridges that are broken: those to dura, nerves and marrow, and those to muscle.</summary>
    private const double Bridge = 2, WideBridge = 4.5;
    private const double SulcusClosing = 5, Margin = 1, Trusted = 2.5, Deep = 12;

    /// <summary>The range of the tissue scale that counts as brain: above fluid and bone, below fat and marrow.</summary>
    private const float Darkest = 0.55f, Brightest = 2.9f;

    /// <summary>A neighbourhood of brain whose mean is below this share of the whole brain's median has lost signal.</summary>
    private const float DimmestHealthy = 0.7f;

    /// <summary>A voxel below this share of its surroundings in the second inversion holds bone.</summary>
    private const float BoneSignal = 0.75f;
    private readonly Volume<byte> tissue;
    private readonly Volume<float> depth;
    private readonly double voxel;

    /// <param name="head">A T1-weighted head.</param>
    /// <param name="secondInversion">Its second inversion, if it is an MP2RAGE.</param>
    /// <param name="guess">Roughly the brain, on the grid to work on.</param>
    /// <param name="cancellation">Stops the work.</param>
    public HeadTissue(Volume<float> head, Volume<float>? secondInversion, Volume<byte> guess, CancellationToken cancellation)
    {
        voxel = guess.Grid.Spacing.X;
        Image = BiasCorrection.Correct(head.LinearOn(guess.Grid), new BiasOptions { Mask = guess }, null, cancellation).Corrected;
        Volume<float> scale = new TissueScale([Image], TissueScale.GuessFromBrightness(Image, guess)).Apply();
        scale = LocalTissueLevels.Flatten(scale, guess.Erode(Trusted * voxel));
        tissue = scale.Above(Darkest).And(scale.Below(Brightest));
        tissue = secondInversion is null ? tissue : tissue.Without(ThinBone(secondInversion.LinearOn(guess.Grid)));
        depth = DistanceTransform.ToBackground(tissue, WideBridge * voxel);
    }

    /// <summary>The head without its bias field.</summary>
    public Volume<float> Image { get; }

    /// <summary>The brain near an atlas's outline. An outline that is believed is not left far, and all well inside it is kept.</summary>
    public Volume<byte> Brain(Volume<byte> outline, bool isBelieved)
    {
        Volume<float> inset = DistanceTransform.ToBackground(outline, Deep * voxel);
        Volume<byte> seeds = ConnectedComponents.Largest(depth.Above((float)(Bridge * voxel)).And(inset.Above((float)(Deep * voxel))));
        Volume<byte> Joined(Volume<byte> within, double bridge) =>
            ConnectedComponents.Touching(depth.Above((float)(bridge * voxel)).And(within), seeds).Dilate((bridge + 1) * voxel).And(tissue);

        Volume<byte> bulk = isBelieved ? outline : Joined(outline.Dilate((Reach - WideBridge) * voxel), WideBridge).Or(outline);
        Volume<byte> brain = Joined(bulk.Dilate(Bridge * voxel), Bridge).Or(LostSignal(outline));
        brain = isBelieved ? brain.Or(inset.Above((float)(Trusted * voxel))) : brain;
        return ConnectedComponents.FillHoles(ConnectedComponents.Largest(brain).Close(SulcusClosing * voxel)).Dilate(Margin * voxel);
    }

    /// <summary>Patches of brain whose signal falls too steeply for the bias field to follow, as in the temporal lobes at 7 T.</summary>
    public Volume<byte> LostSignal(Volume<byte> outline)
    {
        Volume<float> excess = Image.Clone();
        float floor = DimmestHealthy * Quantiles.Sample(Image.Data, outline.Data).Median;
        TensorPrimitives.Subtract(excess.Data, floor, excess.Data);
        return Gaussian.Smooth(excess.Masked(outline), SulcusClosing * voxel).Below(0).And(outline).And(Image.Below(floor));
    }

    /// <summary>The uniform image hides bone that fills only part of a voxel; the second inversion shows it as darker than its surroundings.</summary>
    private Volume<byte> ThinBone(Volume<float> secondInversion)
    {
        Volume<float> relative = Gaussian.Smooth(secondInversion, Bridge * voxel);
        TensorPrimitives.Divide(secondInversion.Data, relative.Data, relative.Data);
        return relative.Below(BoneSignal);
    }
}
