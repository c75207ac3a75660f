using Gyrus.Formats;
using Gyrus.Formats.Tables;
using Gyrus.Imaging;

namespace Gyrus.Pipelines;

/// <summary>The images of a multi-echo scan, and their echo times from BIDS sidecars.</summary>
internal static class EchoFiles
{
    /// <summary>No echo train starts this late (in s): the unit is mistaken.</summary>
    private const double MostFirstEchoSeconds = 1;

    /// <summary>The volumes of all files, on the first one's grid.</summary>
    public static Series<float> Read(IEnumerable<string> paths)
    {
        Series<float>[] parts = [.. paths.Select(path => ImageFile.ReadSeries(path))];
        foreach (Series<float> part in parts)
        {
            Overlap.Require(part.Grid, parts[0].Grid, "this echo");
        }

        return new Series<float>(parts.SelectMany(part => part.Frames).Select(frame => frame.LinearOn(parts[0].Grid, float.NaN)));
    }

    /// <summary>In milliseconds.</summary>
    public static double[] Times(IEnumerable<string> paths) => [.. paths.SelectMany(FromSidecar)];

    private static IEnumerable<double> FromSidecar(string image)
    {
        var sidecar = Sidecar.Beside(image);
        double[] seconds = sidecar?.Numbers("EchoTime") ?? throw new InputException(image, "no JSON sidecar gives its EchoTime; give --echo-times.");
        return seconds.FirstOrDefault() < MostFirstEchoSeconds
            ? seconds.Select(time => 1000 * time)
            : throw new InputException(sidecar.Path, "EchoTime must be in seconds, but looks like milliseconds; mend it, or give --echo-times.");
    }
}
