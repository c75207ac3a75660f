using Gyrus.Formats;
using Gyrus.Formats.Bids;

namespace Gyrus.Pipelines.Mouse;

/// <summary>The files of one scan. What is not given here is taken from the files beside the image.</summary>
/// <param name="Kind">What it shows.</param>
/// <param name="Paths">The image, or for echoes perhaps one each.</param>
public sealed record MouseScan(MouseScanKind Kind, params IReadOnlyList<string> Paths)
{
    /// <summary>The b-values of a diffusion scan.</summary>
    public string? Bval { get; init; }

    /// <summary>Its gradient directions.</summary>
    public string? Bvec { get; init; }

    /// <summary>The recording of breathing during a functional scan.</summary>
    public string? Physio { get; init; }

    /// <summary>The time of each echo in milliseconds.</summary>
    public IReadOnlyList<double>? EchoTimes { get; init; }

    /// <summary>The name of its first file, without the folder.</summary>
    public string Name => Path.GetFileName(Path.TrimEndingDirectorySeparator(Paths[0]));

    /// <summary>Those of its files that have content, with the sidecars that it inherits.</summary>
    internal IEnumerable<string> Files => Paths.Concat([Bval, Bvec, Physio]).OfType<string>()
        .Concat(BidsFile.At(Paths[0])?.SidecarPaths().SelectMany(rank => rank) ?? [])
        .Where(path => Directory.Exists(path) || (File.Exists(path) && InputFile.Length(path) > 0));
}
