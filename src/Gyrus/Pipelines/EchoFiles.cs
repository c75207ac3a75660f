using Gyrus.Formats;
using Gyrus.Formats.Tables;
using Gyrus.Imaging;

namespace Gyrus.Pipelines;

/// <summary>The images of a multi-echo scan, and their echo times from BIDS sidecars.</summary>
internal static class EchoFiles
{
    /// <summary>No echo train starts this late (in s): the unit is mistaken.</summary>
    private const double MostFirstEchoSeconds = 1;

    /// <summary>The volumes of all files but phase images, on the first one's grid.</summary>
    public static Series<float> Read(IEnumerable<string> paths)
    {
        Series<float>[] parts = [.. Magnitudes(paths).Select(path => ImageFile.ReadSeries(path))];
        foreach (Series<float> part in parts)
        {
            Overlap.Require(part.Grid, parts[0].Grid, "this echo");
        }

        return new Series<float>(parts.SelectMany(part => part.Frames).Select(frame => frame.LinearOn(parts[0].Grid, float.NaN)));
    }

    /// <summary>The times of the volumes that <see cref="Read"/> gives, in milliseconds.</summary>
    /// <param name="paths">The files.</param>
    /// <param name="given">The user's times, for the magnitudes or for all the files; by default those of the sidecars.</param>
    public static IReadOnlyList<double> Times(IEnumerable<string> paths, IReadOnlyList<double>? given = null)
    {
        string[] magnitudes = Magnitudes(paths);
        if (given is null)
        {
            return [.. magnitudes.SelectMany(FromSidecar)];
        }

        bool[] isKept = [.. paths.SelectMany(path => Enumerable.Repeat(magnitudes.Contains(path), ImageFile.ReadHeader(path).Volumes))];
        return given.Count == isKept.Length ? [.. given.Where((_, volume) => isKept[volume])] : given;
    }

    /// <summary>A wildcard brings in the phase images that converters write beside the magnitudes.</summary>
    private static string[] Magnitudes(IEnumerable<string> paths)
    {
        ILookup<bool, string> isPart = paths.ToLookup(ImageRole.IsComplexPart);
        if (!isPart.Contains(false))
        {
            return [.. paths];
        }

        if (isPart.Contains(true))
        {
            InputWarnings.Raise($"phase, real and imaginary images are not echoes, and were left out: {string.Join(", ", isPart[true])}.");
        }

        return [.. isPart[false]];
    }

    private static IEnumerable<double> FromSidecar(string image)
    {
        var sidecar = Sidecar.Beside(image);
        double[] seconds = sidecar?.Numbers("EchoTime") ?? throw new InputException(image, "no JSON sidecar gives its EchoTime; give --echo-times.");
        return seconds.FirstOrDefault() < MostFirstEchoSeconds
            ? seconds.Select(time => 1000 * time)
            : throw new InputException(sidecar.Path, "EchoTime must be in seconds, but looks like milliseconds; mend it, or give --echo-times.");
    }
}
