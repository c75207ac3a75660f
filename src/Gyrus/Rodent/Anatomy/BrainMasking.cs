using Gyrus.Imaging;
using Gyrus.Intensity;
using Gyrus.LevelSets;
using Gyrus.Numerics;
using Gyrus.Registration;

namespace Gyrus.Rodent.Anatomy;

/// <summary>Turns the atlas's affine place in a head into a brain mask. Lengths are those of a mouse.</summary>
internal static class BrainMasking
{
    private const double CoreMillimetres = 0.7, RimMillimetres = 0.5, WorkingMillimetres = 0.15, GrowthMillimetres = 0.15, NotchMillimetres = 0.4;

    /// <summary>The share of a voxel that must be brain, and the intensity at which one beside the brain joins it.</summary>
    private const float LeastShare = 0.4f, TissueLevel = 0.7f;

    /// <summary>The mask that a scan came with: nearly all that is not zero lies in or near the brain, and much around the brain is zero.</summary>
    public static Volume<byte>? Existing(Volume<float> image, AtlasModel model, Affine toAtlas)
    {
        const double NearMillimetres = 1, SmallShare = 0.15;
        Volume<byte> present = image.Above(0f), near = model.Surroundings(NearMillimetres).Moved(toAtlas.Inverse()).NearestOn(image.Grid);
        return present.Without(near).CountInside() < SmallShare * present.CountInside()
            && near.Without(present).CountInside() > SmallShare * near.CountInside()
            ? ConnectedComponents.FillHoles(present)
            : null;
    }

    /// <summary>Deforms the atlas's outline, stiffly, onto the fall in intensity around the brain.</summary>
    /// <param name="level">The scan, with its brain at about 1.</param>
    /// <param name="model">The atlas.</param>
    /// <param name="toAtlas">Its affine place.</param>
    /// <param name="lesion">Brain that may be as dark as the skull.</param>
    /// <param name="cancellation">Stops the work.</param>
    public static Volume<byte> Find(Volume<float> level, AtlasModel model, Affine toAtlas, Volume<byte>? lesion, CancellationToken cancellation)
    {
        level = lesion is null ? level : level.Masked(lesion.Not(), 1f);
        Volume<byte> core = model.Brain.Erode(CoreMillimetres * model.Size).Moved(toAtlas.Inverse()).NearestOn(level.Grid);

        // The outline gets the partial volume of the scan's thick slices.
        Volume<float> outline = Gaussian.AntiAliased(model.Brain.ToFloat(), level.Grid.Moved(toAtlas));
        var options = new RegistrationOptions
        {
            Initial = new AffineTransform(toAtlas),
            SkipLinear = true,
            IsJudgedByCaller = true,
            MovingMask = model.Surroundings(RimMillimetres),
            Resolution = WorkingMillimetres * model.Size,
            Iterations = [30, 60, 30],
            UpdateSmoothing = 3,
            FieldSmoothing = 1,
        };
        Transform fit = ImageRegistration.Register(SkullShadow.Cast(level, core, model.Size), outline, options, null, cancellation).Forward;
        Volume<byte> mask = Resampler.Resample(outline, fit, level.Grid).Above(LeastShare);
        mask = mask.Or(mask.Dilate(GrowthMillimetres * model.Size).And(level.Above(TissueLevel)));
        return ConnectedComponents.FillHoles(ConnectedComponents.Largest(mask.Or(mask.Close(NotchMillimetres * model.Size))));
    }
}
