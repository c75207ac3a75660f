using Gyrus.Imaging;

namespace Gyrus.Formats.Bruker;

/// <summary>The volumes of a ParaVision reconstruction that share one grid and show one quantity. Voxels are read on demand.</summary>
public sealed class BrukerImage
{
    private readonly int[] volumeStarts;

    internal BrukerImage(Reconstruction source, SlicePackage package, int[] volumeStarts, ScanKind kind, GradientTable? gradients)
    {
        (Source, Package, this.volumeStarts, Kind, Gradients) = (source, package, volumeStarts, kind, gradients);
        double[] echoes = source.Visu.Numbers("VisuAcqEchoTime");
        EchoTimes = echoes.Length == 0
            ? []
            : Array.ConvertAll(volumeStarts, frame => echoes[source.Layout.EntryOf("VisuAcqEchoTime", echoes.Length, frame)] / 1000);
    }

    /// <summary>The pdata/N folder that holds the image.</summary>
    public string Folder => Source.Folder;

    /// <summary>The subject's identifier, as entered at the scanner.</summary>
    public string Subject => Source.Visu.Text("VisuSubjectId");

    /// <summary>The scan's number in its study.</summary>
    public int Scan => Source.Scan;

    /// <summary>The protocol's name.</summary>
    public string Protocol => Source.Visu.Text("VisuAcquisitionProtocol");

    /// <summary>What the scan shows.</summary>
    public ScanKind Kind { get; }

    /// <summary>Where the voxels lie, in anatomical RAS. Their order is the scanner's, with slices along the third axis.</summary>
    public Grid Grid => Package.Grid;

    /// <summary>The number of volumes.</summary>
    public int VolumeCount => volumeStarts.Length;

    /// <summary>Each volume's echo time in seconds; empty if the header gives none.</summary>
    public IReadOnlyList<double> EchoTimes { get; }

    /// <summary>Each volume's diffusion weighting; null for other kinds of scan.</summary>
    public GradientTable? Gradients { get; }

    internal Reconstruction Source { get; }

    internal SlicePackage Package { get; }

    /// <summary>The frame of the first volume's first slice.</summary>
    internal int FirstFrame => volumeStarts[0] + Package.First * (Source.Layout.Slices?.Stride ?? 0);

    /// <summary>BIDS's word for the part of the complex signal that the image holds; null for magnitudes and maps.</summary>
    internal string? Part => Source.IsDerived ? null : Source.PartOf(FirstFrame);

    /// <summary>Reads the volumes, scaled to the values that ParaVision shows.</summary>
    public Series<float> Read()
    {
        using ImageSource image = Open();
        return new Series<float>(image.Volumes<float>()) { FrameSeconds = image.Header.FrameSeconds };
    }

    /// <summary>One image for each echo.</summary>
    internal BrukerImage[] Echoes() =>
    [
        .. Enumerable.Range(0, VolumeCount).GroupBy(volume => Source.Layout.Find("FG_ECHO")?.StepOf(volumeStarts[volume]))
            .Select(echo => new BrukerImage(Source, Package, [.. echo.Select(volume => volumeStarts[volume])], Kind, Gradients?.Subset(echo))),
    ];

    internal ImageSource Open(IReadOnlyList<string>? warnings = null)
    {
        var header = new ImageHeader(Grid, VoxelType.Float32)
        {
            Format = $"Bruker ParaVision {Source.Visu.Text("VisuCreatorVersion")}",
            Frames = VolumeCount,
            FrameSeconds = Kind == ScanKind.Functional && EchoTimes.Distinct().Count() <= 1 ? BrukerSidecar.VolumeSeconds(Source) ?? 0 : 0,
            Gradients = Gradients,
            Acquisition = BrukerSidecar.Of(this),
            Warnings = warnings ?? [],
        };
        return new ImageSource(Folder, header, new ChunkStream(Source.Voxels.Read(Package, volumeStarts)), long.MaxValue);
    }
}
