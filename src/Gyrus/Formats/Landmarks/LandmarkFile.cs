using Gyrus.Formats.Tables;
using Gyrus.Numerics;

namespace Gyrus.Formats.Landmarks;

/// <summary>Reads and writes the point lists of 3D Slicer: .fcsv of versions 3 to 5, and .mrk.json.</summary>
public static class LandmarkFile
{
    /// <summary>Reads the points in the file's order, converted to RAS millimetres. The content decides the format.</summary>
    public static IReadOnlyList<Landmark> Read(string path) => InputFile.Guard(path, () =>
    {
        string text = TextFile.Read(path, wordsMatter: true);
        bool json = text.AsSpan().TrimStart() is ['{', ..] || path.EndsWith(".json", StringComparison.OrdinalIgnoreCase);
        List<Landmark> landmarks = json ? MarkupsJson.Parse(JsonFile.Read(path)) : FiducialCsv.Parse(text);
        return landmarks.Count > 0 ? landmarks : throw new InputException("the file holds no landmarks; place some in Slicer and save it again.");
    });

    /// <summary>Writes the format that the name's ending tells: .fcsv or .mrk.json.</summary>
    public static void Write(string path, IEnumerable<Landmark> landmarks)
    {
        if (!HasEnding(path))
        {
            throw new InputException(path, "the name of a landmark file must end in .fcsv or .mrk.json.");
        }

        if (path.EndsWith(".fcsv", StringComparison.OrdinalIgnoreCase))
        {
            AtomicFile.WriteText(path, FiducialCsv.Format(landmarks));
        }
        else
        {
            JsonFile.Write(path, MarkupsJson.Format(landmarks));
        }
    }

    internal static bool HasEnding(string path) =>
        path.EndsWith(".fcsv", StringComparison.OrdinalIgnoreCase) || path.EndsWith(".mrk.json", StringComparison.OrdinalIgnoreCase);

    /// <summary>The map between a named coordinate system and RAS, which is its own inverse. Slicer 4 numbered the systems.</summary>
    internal static Affine ToRas(string system) => system.ToUpperInvariant() switch
    {
        "RAS" or "0" => Affine.Identity,
        "LPS" or "1" => SpaceNote.LpsFlip,
        _ => throw new InputException($"the coordinate system is '{NumberText.Excerpt(system)}'; save the points as RAS or LPS."),
    };
}
