using System.Diagnostics.CodeAnalysis;
using Gyrus.Formats;
using Gyrus.Formats.Tables;
using Gyrus.Imaging;

namespace Gyrus.Fetal;

/// <summary>One acquisition of thick slices. They lie along the axis with the widest spacing.</summary>
/// <param name="Image">The slices, where the scanner placed them. NaN marks missing pixels.</param>
[SuppressMessage("Naming", "CA1711", Justification = "A stack of slices is the field's own term.")]
public sealed record FetalStack(Volume<float> Image)
{
    /// <summary>The brain, on any grid. Give one for every stack, for one stack, or for none.</summary>
    public Volume<byte>? Mask { get; init; }

    /// <summary>The full width at half maximum of the slice profile in millimetres; by default the distance between slices.</summary>
    public double? Thickness { get; init; }

    /// <summary>When each slice was acquired, in any unit. Without it, <see cref="ReconstructionOptions.Packages"/> gives the order.</summary>
    public IReadOnlyList<double>? SliceTimes { get; init; }

    /// <summary>What messages call this stack; by default its place in the list.</summary>
    public string? Name { get; init; }

    /// <summary>Reads a stack, with the SliceThickness and SliceTiming of its JSON sidecar if it has one.</summary>
    public static FetalStack Read(string path) => Described(ImageFile.Read(path), path);

    /// <summary>Reads a stack, or a 4D image of repeated stacks, each of whose dynamics becomes a stack of its own.</summary>
    public static IReadOnlyList<FetalStack> ReadDynamics(string path)
    {
        IReadOnlyList<Volume<float>> dynamics = ImageFile.ReadSeries(path).Frames;
        FetalStack first = Described(dynamics[0], path);
        return dynamics.Count == 1 ? [first] : [.. dynamics.Select((image, i) => first with { Image = image, Name = $"{path}, dynamic {i + 1}" })];
    }

    private static FetalStack Described(Volume<float> image, string path)
    {
        Sidecar? sidecar = Sidecar.Beside(path);
        double[]? times = sidecar?.Numbers("SliceTiming") is { Length: > 0 } listed ? listed : null;
        if (times is not null && sidecar?.Text("SliceEncodingDirection") is [_, '-'])
        {
            Array.Reverse(times);
        }

        return new FetalStack(image) { Name = path, Thickness = sidecar?.Number("SliceThickness"), SliceTimes = times };
    }
}
