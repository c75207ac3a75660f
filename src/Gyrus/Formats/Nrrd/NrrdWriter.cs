using System.Numerics;
using System.Text;
using Gyrus.Imaging;
using Gyrus.Numerics;
using SharpCompress.Compressors.BZip2;

namespace Gyrus.Formats.Nrrd;

/// <summary>Writes NRRD in LPS space with the axes of space first, as one file or as a .nhdr header beside its data.</summary>
internal static class NrrdWriter
{
    /// <summary>The data file of a detached header.</summary>
    public static string DataPath(string path, NrrdEncoding encoding) => ImageFormats.WithEnding(path, encoding switch
    {
        NrrdEncoding.Gzip => ".raw.gz",
        NrrdEncoding.Bzip2 => ".raw.bz2",
        NrrdEncoding.Ascii => ".ascii",
        NrrdEncoding.Hex => ".hex",
        _ => ".raw",
    });

    public static void Write<T>(string path, ImageHeader header, IEnumerable<Volume<T>> frames, NrrdEncoding encoding)
        where T : unmanaged, INumber<T>
    {
        string text = string.Concat(Lines(header, encoding).Select(line => line + "\n"));
        bool detached = ImageFormats.Ending(path) == ".nhdr";
        AtomicFile.Write(detached ? DataPath(path, encoding) : path, stream =>
        {
            stream.Write(detached ? [] : Encoding.UTF8.GetBytes(text + "\n"));
            WriteData(stream, frames, encoding);
        });
        if (detached)
        {
            // The leading ./ keeps a name such as LIST 1.raw from being read as a keyword.
            string name = Path.GetFileName(DataPath(path, encoding));
            AtomicFile.WriteText(path, $"{text}data file: {(name.StartsWith("LIST", StringComparison.Ordinal) ? "./" : "")}{name}\n");
        }
    }

    private static void WriteData<T>(Stream file, IEnumerable<Volume<T>> frames, NrrdEncoding encoding)
        where T : unmanaged, INumber<T>
    {
        ParallelGzipStream? gzip = encoding == NrrdEncoding.Gzip ? new ParallelGzipStream(file) : null;
        using Stream? bzip2 = encoding == NrrdEncoding.Bzip2
            ? new BZip2Stream(file, SharpCompress.Compressors.CompressionMode.Compress, decompressConcatenated: false)
            : null;
        foreach (Volume<T> frame in frames)
        {
            switch (encoding)
            {
                case NrrdEncoding.Ascii:
                    NrrdText.WriteNumbers(file, frame.Data, frame.Grid.SizeX);
                    break;
                case NrrdEncoding.Hex:
                    NrrdText.WriteHex(file, frame.Data);
                    break;
                default:
                    (gzip ?? bzip2 ?? file).WriteValues<T>(frame.Data);
                    break;
            }
        }

        gzip?.Finish();
    }

    private static IEnumerable<string> Lines(ImageHeader header, NrrdEncoding encoding)
    {
        static string Vector(Vector3D v) => FormattableString.Invariant($"({v.X + 0},{v.Y + 0},{v.Z + 0})");
        Grid grid = header.Grid;
        Affine affine = SpaceNote.LpsFlip * grid.VoxelToWorld;
        (int Size, string Kind)[] others = [(header.Frames / header.Components, "list"), (header.Components, "vector")];
        others = Array.FindAll(others, axis => axis.Size > 1);
        string Each(Func<(int Size, string Kind), string> word) => string.Concat(others.Select(axis => " " + word(axis)));
        yield return "NRRD0005";
        yield return $"type: {NrrdNames.Of(header.Type)}";
        yield return $"dimension: {3 + others.Length}";
        yield return "space: left-posterior-superior";
        yield return $"sizes: {grid.SizeX} {grid.SizeY} {grid.SizeZ}{Each(axis => $"{axis.Size}")}";
        yield return $"space directions: {Vector(affine.X)} {Vector(affine.Y)} {Vector(affine.Z)}{Each(_ => "none")}";
        yield return $"kinds: domain domain domain{Each(axis => axis.Kind)}";
        yield return "endian: little";
        yield return $"encoding: {NrrdNames.Of(encoding)}";
        yield return "space units: \"mm\" \"mm\" \"mm\"";
        yield return $"space origin: {Vector(affine.Offset)}";
        if (header.FrameSeconds > 0 && others is [(_, "list"), ..])
        {
            yield return $"spacings: nan nan nan{Each(axis => axis.Kind == "list" ? FormattableString.Invariant($"{header.FrameSeconds}") : "nan")}";
            yield return $"units: \"\" \"\" \"\"{Each(axis => axis.Kind == "list" ? "\"s\"" : "\"\"")}";
        }

        foreach (string line in header.Gradients is null ? [] : NrrdGradients.Lines(header.Gradients))
        {
            yield return line;
        }
    }
}
