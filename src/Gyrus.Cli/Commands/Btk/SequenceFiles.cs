using Gyrus.Cli.Hosting;
using Gyrus.Formats;
using Gyrus.Imaging;
using Gyrus.Pipelines.Btk;

namespace Gyrus.Cli.Commands.Btk;

/// <summary>The files of a resulting sequence: those that the script named, and gradients beside the image for all later programs.</summary>
internal sealed class SequenceFiles
{
    private readonly Invocation run;
    private readonly string image;
    private readonly string? namedBvec, namedBval;
    private readonly bool writesBeside;
    private readonly GradientAxes axes;

    public SequenceFiles(Invocation run, string source, string image, string? bvec, string? bval, GradientAxes axes)
    {
        (this.run, this.image, this.axes) = (run, BtkProgram.ClaimImage(run, image), axes);
        (namedBvec, namedBval) = (bvec is null ? null : BtkProgram.Claim(run, bvec), bval is null ? null : BtkProgram.Claim(run, bval));
        string beside = ImageFormats.WithEnding(image, ".bvec");
        bool isTheSources = !Same(source, image) && File.Exists(beside)
            && run.InputPaths.Append(ImageFormats.WithEnding(source, ".bvec")).Any(input => Same(input, beside));
        writesBeside = !ImageFormats.IsNrrd(image) && !isTheSources;
        if (isTheSources && bvec is null && !ImageFormats.IsNrrd(image))
        {
            throw new InputException(beside, "the result's gradient table would replace this one of the input; give the result another name.");
        }
    }

    public bool HasBValues { get; init; } = true;

    public void Write(DiffusionScan scan)
    {
        run.Progress.Report("Writing");
        if (ImageFormats.IsNrrd(image) && HasBValues)
        {
            DiffusionFile.Write(image, scan);
        }
        else
        {
            ImageFile.Write(image, scan.Series);
        }

        WriteTables(scan.Gradients, scan.Series.Grid);
    }

    /// <summary>Writes a copy that has gradients, in its own voxel type.</summary>
    public void Write(ImageCopy copy)
    {
        (ImageFormats.IsNrrd(image) && HasBValues ? copy : copy with { Gradients = null }).Write(image, null, run.Cancellation);
        WriteTables(copy.Header.Gradients!, copy.Header.Grid);
    }

    private static bool Same(string first, string second) => Path.GetFullPath(first) == Path.GetFullPath(second);

    private void WriteTables(GradientTable gradients, Grid grid)
    {
        GradientTable stored = axes == GradientAxes.Btk ? BtkSequence.Mirrored(gradients, grid) : gradients;
        foreach (string path in Paths(namedBvec, ".bvec"))
        {
            GradientFile.WriteDirections(path, stored, grid);
        }

        foreach (string path in HasBValues ? Paths(namedBval, ".bval") : [])
        {
            GradientFile.WriteBValues(path, stored);
        }
    }

    private IEnumerable<string> Paths(string? named, string ending) =>
        new[] { named, writesBeside ? BtkProgram.Claim(run, ImageFormats.WithEnding(image, ending)) : null }.OfType<string>();
}
