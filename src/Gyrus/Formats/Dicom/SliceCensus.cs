using System.Globalization;
using System.Text.RegularExpressions;

namespace Gyrus.Formats.Dicom;

/// <summary>
/// The files of a series, as dcm2niix lists them when verbose. It stacks whatever it is given, so that a series with absent files can
/// come out with slices of one volume in another, and without a word.
/// </summary>
internal sealed partial class SliceCensus
{
    private const int MostListed = 6;

    /// <summary>Slices this many thicknesses apart have room for another between them.</summary>
    private const double RoomForASlice = 1.9;

    private readonly (int Number, string Position)[] files;

    public SliceCensus(string log, string seriesNumber) => files =
    [
        .. Listing().Matches(log).Where(match => match.Groups["series"].Value == seriesNumber)
            .Select(match => (int.Parse(match.Groups["number"].Value, CultureInfo.InvariantCulture), match.Groups["position"].Value)).Distinct(),
    ];

    /// <summary>Refuses a series whose volumes are mixed up, and returns a warning if it lacks files; otherwise null.</summary>
    public string? Judge(ImageHeader header, double? thickness, bool wasEvenedOut)
    {
        int places = files.DistinctBy(file => file.Position).Count(), slices = header.Grid.SizeZ;
        int[] visits = [.. files.CountBy(file => file.Position).Select(place => place.Value)];

        // Motion correction on the scanner gives each file a position of its own, which tells nothing.
        if (header.Frames > 1 && files.Length == (long)slices * header.Frames && places > slices
            && visits.Max() == header.Frames && visits.Min() == header.Frames - 1)
        {
            throw new InputException(
                $"slices are missing: its {files.Length} files do not fill {header.Frames} volumes of {places} slices; "
                    + "export the series again, or remove the files of the incomplete volume.");
        }

        int[] numbers = [.. files.Select(file => file.Number).Distinct().Order()];
        string absent = string.Join(", ", Gaps(numbers).Take(MostListed));
        if (wasEvenedOut)
        {
            string cause = absent.Length > 0 ? $"slices are missing (instance numbers {absent})" : "the slices' spacing is uneven";
            return $"{cause}, and the gaps were filled in by interpolation; export the whole series again if it had none.";
        }

        // The echoes or parts of one series may be numbered in turn, so an even step is no gap unless it leaves room.
        bool isEven = numbers.Zip(numbers.Skip(1), (earlier, later) => later - earlier).Distinct().Count() == 1;
        bool lacksFiles = isEven ? header.Grid.Spacing.Z > RoomForASlice * thickness : header.Frames > 1 && files.Length % header.Frames == 0;
        return absent.Length > 0 && lacksFiles
            ? $"files are missing (instance numbers {absent}), and the others were stacked without them; export the whole series again."
            : null;
    }

    private static IEnumerable<string> Gaps(int[] numbers) => numbers.Zip(numbers.Skip(1)).Where(pair => pair.Second - pair.First > 1)
        .Select(pair => pair.Second - pair.First == 2 ? $"{pair.First + 1}" : $"{pair.First + 1} to {pair.Second - 1}");

    [GeneratedRegex(
        @"^ patient position \(0020,0032\)(?<position>.*)\n(?: .*\n){0,3}? acq \S+ img (?<number>[0-9]{1,9}) ser (?<series>\S+)",
        RegexOptions.Multiline)]
    private static partial Regex Listing();
}
