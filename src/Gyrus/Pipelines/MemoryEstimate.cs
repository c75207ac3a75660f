using Gyrus.Formats;
using Gyrus.Imaging;

namespace Gyrus.Pipelines;

/// <summary>The peak memory of the pipelines and the heavy commands in bytes, from their inputs' headers.</summary>
internal static class MemoryEstimate
{
    private const double Mebibyte = 1 << 20;

    /// <summary>The runtime, the code and the drawing library.</summary>
    private const double Program = 100 * Mebibyte;

    /// <param name="scan">The main image's grid.</param>
    /// <param name="images">How many images the scan has: 1 for a T1w, 2 or 3 for an MP2RAGE.</param>
    public static long Cortex(Grid scan, int images) => Total(600 * Mebibyte + scan.Count * (40.0 + 8 * images));

    /// <param name="stacks">The stacks' grids.</param>
    /// <param name="resolution">The voxel size of the result in millimetres.</param>
    /// <param name="dwi">The diffusion scan, if there is one.</param>
    public static long Fetal(IReadOnlyList<Grid> stacks, double resolution, ImageHeader? dwi = null) =>
        Total(stacks.Sum(stack => 12.0 * stack.Count) + 60e6 / Math.Pow(resolution, 3) + (dwi is null ? 0 : Diffusion(dwi)));

    /// <param name="anatomy">The T2-weighted scan's grid.</param>
    /// <param name="series">The session's other scans: echoes, diffusion and functional.</param>
    public static long Mouse(Grid anatomy, params IEnumerable<ImageHeader> series) =>
        Total(400 * Mebibyte + 60.0 * anatomy.Count + series.Select(scan => 16 * Samples(scan)).DefaultIfEmpty().Max());

    public static long Registration(Grid fixedImage, Grid moving) => Total(60.0 * fixedImage.Count + 20.0 * moving.Count);

    public static long Denoising(ImageHeader image) => Total(8 * Samples(image) + 16.0 * image.Grid.Count);

    public static long Layering(Grid grid) => Total(16.0 * grid.Count);

    public static long Diffusion(ImageHeader scan) => Total(8 * Samples(scan) + 80.0 * scan.Grid.Count);

    public static long Functional(ImageHeader scan) => Total(12 * Samples(scan));

    private static double Samples(ImageHeader image) => (double)image.Grid.Count * image.Volumes;

    private static long Total(double data) => (long)(Program + data);
}
