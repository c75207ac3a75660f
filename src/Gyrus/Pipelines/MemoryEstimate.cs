using Gyrus.Formats;
using Gyrus.Imaging;

namespace Gyrus.Pipelines;

/// <summary>
/// The peak resident memory of the pipelines and the heavy commands in bytes, from their inputs' headers. Each factor is in bytes for
/// each voxel or sample, fitted to the measurements in docs/resume.md.
/// </summary>
internal static class MemoryEstimate
{
    private const double Mebibyte = 1 << 20;

    /// <summary>The runtime, the code and the drawing library.</summary>
    private const double Program = 70 * Mebibyte;

    /// <summary>The box around an adult's brain in cubic millimetres, and the most of a scan that such a box is taken to fill.</summary>
    private const double BrainBox = 150 * 180 * 150, FullestShare = 0.6;

    /// <summary>What a fetal brain late in pregnancy takes to reconstruct at 1 mm, and what its templates take.</summary>
    private const double FetalBrain = 30 * Mebibyte, FetalTemplates = 60 * Mebibyte;
    private const double HumanAtlas = 100 * Mebibyte, MouseAtlas = 200 * Mebibyte;

    /// <param name="scan">The main image's grid.</param>
    /// <param name="images">How many images the scan has: 1 for a T1w, 2 or 3 for an MP2RAGE.</param>
    public static long Cortex(Grid scan, int images)
    {
        // The brain is worked on in cubes of at most the atlas's millimetre. On large grids garbage is collected sooner.
        double working = Math.Min(BrainBox, FullestShare * scan.Count * scan.VoxelVolume) / Math.Min(scan.VoxelVolume, 1);
        return Total(HumanAtlas + scan.Count * (16.0 + 3 * images) + 60 * working + 40 * Math.Min(working, 12e6));
    }

    /// <param name="stacks">The stacks' grids.</param>
    /// <param name="resolution">The voxel size of the result in millimetres.</param>
    /// <param name="dwi">The diffusion scan, if there is one.</param>
    public static long Fetal(IReadOnlyList<Grid> stacks, double resolution, ImageHeader? dwi = null) => Total(
        FetalTemplates + stacks.Sum(stack => 16.0 * stack.Count) + FetalBrain / Math.Pow(resolution, 3)
        + (dwi is null ? 0 : DiffusionCorrection(dwi) - Program));

    /// <param name="anatomy">The T2-weighted scan's grid.</param>
    /// <param name="series">The session's other scans: echoes, diffusion and functional. They are worked on one at a time.</param>
    public static long Mouse(Grid anatomy, params IEnumerable<ImageHeader> series) =>
        Total(MouseAtlas + 60.0 * anatomy.Count + 13 * series.Select(Samples).DefaultIfEmpty().Max());

    public static long Registration(Grid fixedImage, Grid moving) => Total(36.0 * fixedImage.Count + 20.0 * moving.Count);

    public static long Denoising(ImageHeader image) => Total(8 * Samples(image) + 6.0 * image.Grid.Count);

    /// <summary>For a cortex that fills its grid. On large grids each stage gives its scratch space back.</summary>
    public static long Layering(Grid grid) => Total(22.0 * grid.Count + 11 * Math.Min(grid.Count, 20e6));

    public static long Diffusion(ImageHeader scan) => Total(6 * Samples(scan) + 200.0 * scan.Grid.Count);

    public static long DiffusionCorrection(ImageHeader scan) => Diffusion(scan) + (long)(24 * Samples(scan));

    public static long Functional(ImageHeader scan) => Total(13 * Samples(scan));

    private static double Samples(ImageHeader image) => (double)image.Grid.Count * image.Volumes;

    private static long Total(double data) => (long)(Program + data);
}
