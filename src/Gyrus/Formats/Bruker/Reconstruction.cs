using System.Globalization;
using Gyrus.Imaging;

namespace Gyrus.Formats.Bruker;

/// <summary>A pdata/N folder: one 2dseq file with its description, and the method of the scan that it belongs to.</summary>
internal sealed class Reconstruction
{
    private const int MostImages = 10_000;
    private const string FrameType = "VisuCoreFrameType";
    private readonly bool mixesTypes;

    public Reconstruction(string folder, ParameterList visu, BrukerOptions options, List<string> warnings)
    {
        (Folder, Visu) = (folder, visu);
        string scanFolder = BrukerFolders.ScanOf(folder);
        Method = ParameterList.ReadIfPresent(Path.Combine(scanFolder, "method"), BrukerFolders.VoxelBytes(folder));
        mixesTypes = visu.Words(FrameType).Distinct().Skip(1).Any();
        Layout = new FrameLayout(visu);
        Pose = SubjectPose.Of(visu, options, warnings);
        Packages = SlicePackage.Find(visu, Layout, Pose.ToWorld);
        Voxels = new BrukerVoxels(Path.Combine(folder, BrukerFolders.VoxelFile), visu, Layout, Packages[0]);

        // ParaVision 5 keeps both numbers in the halves of one.
        int series = (int)(visu.Number("VisuSeriesNumber") ?? 0x10001);
        Scan = NumberOf(scanFolder) ?? (int)(visu.Number("VisuExperimentNumber") ?? series >> 16);
        Number = NumberOf(folder) ?? (int)(visu.Number("VisuProcessingNumber") ?? series & 0xffff);
    }

    public string Folder { get; }

    public int Scan { get; }

    public int Number { get; }

    public ParameterList Visu { get; }

    public ParameterList Method { get; }

    public FrameLayout Layout { get; }

    public SubjectPose Pose { get; }

    public IReadOnlyList<SlicePackage> Packages { get; }

    public BrukerVoxels Voxels { get; }

    public bool IsDerived => Visu.Text("VisuSeriesTypeId").StartsWith("DERIVED", StringComparison.Ordinal) || Maps is not null;

    /// <summary>The group whose steps are different quantities, if there is one.</summary>
    public FrameGroup? Maps => Layout.Find("FG_ISA", "FG_DTI");

    /// <summary>One image for each slice package, each part of a complex signal and each computed map.</summary>
    public IEnumerable<BrukerImage> Images(List<string> warnings)
    {
        FrameGroup? parts = Layout.Find("FG_COMPLEX");
        int[][] sets = [.. Layout.VolumeStarts
            .GroupBy(frame => (parts?.StepOf(frame), Maps?.StepOf(frame), IsDerived ? null : PartOf(frame)))
            .Select(set => set.ToArray())];
        if ((long)sets.Length * Packages.Count > MostImages || sets[0].Length > ImageHeader.MostFrames)
        {
            throw Visu.Fault($"the frames form more than {MostImages:N0} images or a million volumes, which are the limits.");
        }

        ScanKind kind = ScanClassifier.Classify(this, sets[0].Length);
        GradientTable? gradients = kind == ScanKind.Diffusion ? BrukerGradients.Read(this, warnings) : null;
        return [.. Packages.SelectMany(package =>
            sets.Select(starts => new BrukerImage(this, package, starts, kind, GradientsOf(gradients, starts))))];
    }

    /// <inheritdoc cref="BrukerImage.Part"/>
    public string? PartOf(int frame)
    {
        string[] types = Visu.Words(FrameType);
        string type = Layout.Find("FG_COMPLEX") is not { } parts ? mixesTypes ? Layout.WordOf(FrameType, frame) : Visu.Text(FrameType)
            : mixesTypes && types.Length == parts.Length ? types[parts.StepOf(frame)]
            : parts.StepOf(frame) == 0 ? "REAL_IMAGE" : "IMAGINARY_IMAGE";
        return type switch { "PHASE_IMAGE" => "phase", "REAL_IMAGE" => "real", "IMAGINARY_IMAGE" => "imag", _ => null };
    }

    private static int? NumberOf(string folder) =>
        int.TryParse(Path.GetFileName(folder), NumberStyles.None, CultureInfo.InvariantCulture, out int number) ? number : null;

    private GradientTable? GradientsOf(GradientTable? steps, int[] volumeStarts)
    {
        FrameGroup? loop = Layout.Find("FG_DIFFUSION")
            ?? Layout.Groups.FirstOrDefault(group => group != Layout.Slices && group.Length == steps?.Count);
        return steps is null || steps.Count == (loop?.Length ?? 1)
            ? steps?.Subset(volumeStarts.Select(frame => loop?.StepOf(frame) ?? 0))
            : throw Visu.Fault(
                $"the image has {loop?.Length ?? volumeStarts.Length} diffusion volumes, but the headers list {steps.Count} gradients.");
    }
}
