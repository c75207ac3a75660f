using Gyrus.Imaging;
using Gyrus.Registration;
using Gyrus.Segmentation;
using static System.FormattableString;

namespace Gyrus.Rodent.Anatomy;

/// <summary>Judges where the atlas landed, and words what was assumed.</summary>
internal static class FitVerdict
{
    /// <summary>Heads of mice score 0.5 to 0.65 and stripped brains more; other objects about 0.4 or less, alike in several poses.</summary>
    private const double FailingOutline = 0.4, PoorOutline = 0.46;

    private const double ClearDetail = 0.12, ClearLead = 0.08, DoubtfulLead = 0.03, PartialCoverage = 0.9;

    /// <summary>The template's score after the affine stage; a deformation makes even a wrong pose score well.</summary>
    private const double PoorAffineScore = 0.3;

    /// <summary>The length of a rat's brain as a multiple of a mouse's.</summary>
    private const double RatSize = 1.55;

    /// <summary>Refuses a scan in which the atlas has no place, and says so if a rat's brain would have one.</summary>
    public static void Require(ScanGeometry found, Volume<float> scan, AtlasModel model, MouseOptions options, CancellationToken cancellation)
    {
        if (found.Score >= PoorOutline && found.Agreement >= ClearDetail)
        {
            return;
        }

        var larger = ScanGeometry.At(found.Header.Scale / RatSize, scan, model, options.ActualAxes, cancellation);
        bool isLarger = larger.Score >= PoorOutline && larger.Evidence > found.Evidence + ClearLead;
        if (isLarger || found.Score < (found.Lead < DoubtfulLead ? PoorOutline : FailingOutline))
        {
            string message = isLarger
                ? "the brain in this scan is about 1.5 times as long as the atlas's. If this is a rat then give a rat atlas with --atlas."
                : Invariant($"the atlas fits nowhere in this scan (fit score {found.Score:F2}; a mouse scores {PoorOutline} or more). ")
                    + "Check that it shows a mouse's brain; stripping it first, --actual-axes or --scale may help.";
            Volume<float> image = found.Header.Apply(scan);
            throw new InputException(new AtlasFitException(message, image, found.BrainOn(image.Grid, model)));
        }
    }

    public static IEnumerable<string> Warnings(ScanGeometry found, double coverage, MouseOptions options)
    {
        HeaderCorrection header = found.Header;
        if (options.Scale is null && header.Scale != 1)
        {
            yield return Invariant($"The header's voxel sizes were taken to be {1 / header.Scale:G4} times the true ones; --scale overrides this.");
        }

        if (options.ActualAxes is null && header.ActualAxes != header.StoredAxes)
        {
            yield return $"The header names the axes {header.StoredAxes}, but the anatomy runs {header.ActualAxes}. Anatomy does not tell "
                + "left from right, so the header's handedness was kept; check the sides, and override with --actual-axes.";
        }

        if (options.ActualAxes is null && found.Lead < DoubtfulLead)
        {
            yield return $"Another orientation than {header.ActualAxes} fits almost as well; check the picture; --actual-axes overrides it.";
        }

        if (found.Score < PoorOutline)
        {
            yield return Invariant($"The atlas's outline fits poorly (fit score {found.Score:F2}); check the picture, or give a mask.");
        }

        if (coverage < PartialCoverage)
        {
            yield return Invariant($"The scan covers {100 * coverage:F0}% of the brain; regions at its ends are cut off or missing.");
        }
    }

    public static IEnumerable<string> Warnings(RegistrationResult fit) => fit.LinearScore < PoorAffineScore
        ? [Invariant($"The template matches the brain poorly (affine score {fit.LinearScore:F2}); check the outlines, and mask any lesion.")]
        : [];
}
