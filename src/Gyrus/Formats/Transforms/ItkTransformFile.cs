using Gyrus.Formats.Tables;
using Gyrus.Numerics;

namespace Gyrus.Formats.Transforms;

/// <summary>ITK transform files, as text (.tfm, .txt) or binary (.mat). Matrices map fixed RAS points to moving RAS points.</summary>
internal static class ItkTransformFile
{
    public static bool HasEnding(string path) => Path.GetExtension(path).ToUpperInvariant() is ".TFM" or ".TXT" or ".MAT";

    /// <summary>Writes one transform, or one for each slice or volume.</summary>
    public static void Write(string path, IReadOnlyList<Affine> transforms)
    {
        IEnumerable<ItkRecord> records = transforms.Select(ItkRecord.Of);
        if (path.EndsWith(".mat", StringComparison.OrdinalIgnoreCase))
        {
            AtomicFile.Write(path, stream => ItkBinary.Write(stream, records));
        }
        else
        {
            AtomicFile.WriteText(path, ItkText.Format(records));
        }
    }

    /// <summary>Reads a list of linear transforms. A composite file is one.</summary>
    public static IReadOnlyList<Affine> ReadAffines(string path) => InputFile.Guard<Affine[]>(path, () =>
    {
        List<ItkRecord> records = Read(path);
        Affine[] affines = [.. records.Skip(IsComposite(records) ? 1 : 0).Select(record => record.ToAffine() ?? throw record.Unsupported())];
        return IsComposite(records) ? [affines.Aggregate(Affine.Identity, (outer, inner) => outer * inner)] : affines;
    });

    /// <summary>Whether the records after the first form one transform, in which a point goes through the last one first.</summary>
    public static bool IsComposite(List<ItkRecord> records) => records[0].Kind == "CompositeTransform";

    /// <summary>Reads at least one record. The content tells the format.</summary>
    public static List<ItkRecord> Read(string path) => InputFile.Guard(path, () =>
    {
        byte[] bytes = WholeFile.Read(path, TextFile.MostBytes);
        if (!ItkBinary.Recognises(bytes) && ForeignTransforms.Refusal(path, bytes) is { } refusal)
        {
            throw new InputException(refusal);
        }

        List<ItkRecord> records = ItkBinary.Recognises(bytes) ? ItkBinary.Parse(bytes) : ItkText.Parse(TextFile.Decode(bytes).Split('\n'));
        if (records.Find(record => !record.Name.EndsWith("_3_3", StringComparison.Ordinal)) is { } flat)
        {
            throw new InputException($"'{NumberText.Excerpt(flat.Name)}' is not a three-dimensional transform.");
        }

        return records.Count > 0 ? records : throw new InputException("the file holds no transform.");
    });
}
