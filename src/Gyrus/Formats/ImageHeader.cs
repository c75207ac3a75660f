using System.Text.Json.Nodes;
using Gyrus.Imaging;
using Gyrus.Numerics;

namespace Gyrus.Formats;

/// <summary>What an image file says about its voxels, whatever its format.</summary>
internal sealed record ImageHeader(Grid Grid, VoxelType Type)
{
    public const int MostFrames = 1_000_000;

    /// <summary>The format's name, for people.</summary>
    public string Format { get; init; } = "";

    /// <summary>The number of stored volumes: the fourth dimension times the fifth.</summary>
    public int Frames { get; init; } = 1;

    /// <summary>The length of the fifth dimension.</summary>
    public int Components { get; init; } = 1;

    public double FrameSeconds { get; init; }

    public double Slope { get; init; } = 1;

    public double Intercept { get; init; }

    public bool BigEndian { get; init; }

    public Intent Intent { get; init; } = Intent.None;

    /// <summary>The map from the axes of the image's vectors to RAS, if the header tells them.</summary>
    public Affine? VectorsToRas { get; init; }

    /// <summary>The diffusion weighting of each volume, if the image has one.</summary>
    public GradientTable? Gradients { get; init; }

    /// <summary>Whether .bval and .bvec files are written with a line for each volume.</summary>
    public bool GradientsAsColumns { get; init; }

    /// <summary>What a scanner's own format says of the acquisition, as a BIDS sidecar.</summary>
    public JsonObject? Acquisition { get; init; }

    /// <summary>Doubts about the header that the user should hear of.</summary>
    public IReadOnlyList<string> Warnings { get; init; } = [];

    public bool IsScaled => Slope != 1 || Intercept != 0;

    /// <summary>The number of volumes on reading, where each channel of a colour or complex image is one.</summary>
    public int Volumes => Frames * Type.Channels();

    public double DataBytes => (double)Grid.Count * Frames * Type.Bytes();
}
