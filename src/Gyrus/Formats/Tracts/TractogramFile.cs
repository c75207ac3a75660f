using System.Numerics;
using System.Numerics.Tensors;
using System.Runtime.InteropServices;
using System.Text;
using Gyrus.Imaging;

namespace Gyrus.Formats.Tracts;

/// <summary>
/// Reads and writes MRtrix .tck, TrackVis .trk and legacy .vtk tractograms, one streamline at a time.
/// On reading, the content tells the format; on writing, the name's ending does.
/// </summary>
public static class TractogramFile
{
    /// <summary>
    /// Checks the header now, and reads the streamlines each time they are enumerated. Values along them go with the tractogram into a
    /// .trk or .vtk file.
    /// </summary>
    public static Tractogram Read(string path) => InputFile.Guard(path, () =>
    {
        string start = Encoding.Latin1.GetString(InputFile.Start(path));
        if (start.StartsWith(TckFormat.Magic, StringComparison.Ordinal))
        {
            return new Tractogram(Guarded(path, TckFormat.Read));
        }

        if (start.StartsWith(TrkHeader.Magic, StringComparison.Ordinal))
        {
            return ReadTrackVis(path);
        }

        return Ending(path) == ".vtk" || start.Contains("vtk DataFile", StringComparison.OrdinalIgnoreCase)
            ? new Tractogram(Guarded(path, stream => VtkTractReader.Read(path, stream))) { ReadValues = () => VtkTractReader.Values(path) }
            : throw new InputException("this is not a .tck, .trk or legacy .vtk tractogram.");
    });

    /// <summary>Writes a tractogram. A .trk file of one without a grid gets a grid around its points, which takes a second enumeration.</summary>
    /// <param name="path">The file, ending in .tck, .trk or .vtk.</param>
    /// <param name="tractogram">The streamlines.</param>
    /// <param name="lps">Whether to store a .vtk file's points in LPS instead of RAS. The other formats fix their own axes.</param>
    public static void Write(string path, Tractogram tractogram, bool lps = false)
    {
        string ending = RequireEnding(path, lps);
        StreamlineValues values = tractogram.ReadValues?.Invoke() ?? StreamlineValues.None;
        if (!values.IsEmpty && (ending == ".tck" || (ending == ".trk" && !TrkColumns.Fit(values))))
        {
            InputWarnings.Raise(path, "this keeps only the streamlines' points, not the values along them or for each of them; .vtk keeps those.");
            values = StreamlineValues.None;
        }

        Action<Stream> write = ending switch
        {
            ".tck" => stream => TckFormat.Write(stream, tractogram.Streamlines),
            ".trk" => stream => TrkFormat.Write(stream, tractogram, values),
            _ => stream => VtkTractWriter.Write(stream, tractogram.Streamlines, lps, values),
        };
        AtomicFile.Write(path, write);
    }

    /// <summary>Whether a file is named as a .tck or .trk, or is a binary .vtk of lines.</summary>
    internal static bool Recognises(string path) =>
        IsTractName(path) || (Ending(path) == ".vtk" && File.Exists(path) && InputFile.Guard(path, () => HoldsLines(path)));

    /// <summary>Whether a name can only be a tractogram's; .vtk also names meshes.</summary>
    internal static bool IsTractName(string path) =>
        Ending(path.EndsWith(".gz", StringComparison.OrdinalIgnoreCase) ? path[..^3] : path) is ".tck" or ".trk";

    /// <summary>Refuses a name that no writer takes, so that a command can do so before its work.</summary>
    internal static string RequireEnding(string path, bool lps = false) => Ending(path) switch
    {
        ".tck" or ".trk" when lps => throw new InputException(path, "only .vtk files can be written in LPS; .tck and .trk fix their own axes."),
        (".tck" or ".trk" or ".vtk") and var ending => ending,
        _ => throw new InputException(path, "a tractogram's name must end in .tck, .trk or .vtk."),
    };

    internal static void CheckPointCount(long count)
    {
        if (count is < 0 or > Tractogram.MostPoints)
        {
            throw new InputException(
                $"a streamline has {count:N0} points, outside the limit of {Tractogram.MostPoints:N0}; the file is probably damaged.");
        }
    }

    private static string Ending(string path) => Path.GetExtension(path).ToLowerInvariant();

    private static Tractogram ReadTrackVis(string path)
    {
        using Stream stream = InputFile.Open(path, out _);
        TrkHeader header = TrkOrder.Settle(TrkHeader.Read(stream), stream, path);
        StreamlineValues Values() => InputFile.Guard(path, () =>
        {
            using Stream again = InputFile.Open(path, out _);
            return TrkFormat.ReadValues(again);
        });
        return new Tractogram(Guarded(path, again => TrkFormat.Read(again, header)))
        {
            Grid = header.Grid,
            ReadValues = header is { ScalarsPerPoint: 0, PropertiesPerStreamline: 0 } ? null : Values,
        };
    }

    private static bool HoldsLines(string path)
    {
        using Stream stream = InputFile.Open(path, out _);
        return VtkTractLayout.Find(stream) is not null;
    }

    private static IEnumerable<Vector3[]> Guarded(string path, Func<Stream, IEnumerable<Vector3[]>> read)
    {
        using Stream stream = InputFile.Guard(path, () => InputFile.Open(path, out _));
        using IEnumerator<Vector3[]> lines = InputFile.Guard(path, () => read(stream).GetEnumerator());
        Func<bool> next = lines.MoveNext;
        while (InputFile.Guard(path, next))
        {
            yield return lines.Current.Length == 0
                || TensorPrimitives.IsFiniteAll(MemoryMarshal.Cast<Vector3, float>((ReadOnlySpan<Vector3>)lines.Current))
                ? lines.Current
                : throw new InputException(path, "a streamline has a point that is not a finite number; the file is damaged.");
        }
    }
}
