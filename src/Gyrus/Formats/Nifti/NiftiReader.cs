using System.Text;
using Gyrus.Imaging;
using Gyrus.Numerics;

namespace Gyrus.Formats.Nifti;

/// <summary>Reads NIfTI-1, NIfTI-2 and Analyze 7.5, as one file or as a pair.</summary>
internal static class NiftiReader
{
    public static bool Recognises(ReadOnlySpan<byte> start) => start.Length >= sizeof(int) && Identify(start) is not null;

    public static ImageSource Open(string path) => Open(path, InputFile.Open(path, out long mostBytes), mostBytes);

    /// <summary>Reads from a stream that stands at the header, and takes it over.</summary>
    public static ImageSource Open(string path, Stream stream, long mostBytes)
    {
        try
        {
            NiftiFields fields = ReadFields(stream);
            ImageHeader header = Describe(fields);
            double offset = fields.VoxelOffset;
            if (!(offset >= 0 && offset < long.MaxValue))
            {
                throw new InputException($"the header puts the voxels at byte {offset}; it is damaged.");
            }

            long skipped = (long)offset;
            if (fields.IsSingleFile)
            {
                // Some writers leave the offset at zero; the voxels then follow the four extension bytes.
                skipped = (offset < fields.Bytes.Length ? fields.Bytes.Length + 4 : skipped) - fields.Bytes.Length;
                mostBytes -= fields.Bytes.Length;
            }
            else
            {
                stream.Dispose();
                path = NiftiPair.VoxelsOf(path);

                // Bare voxels can start as gzip does, so a file of exactly their size is not examined.
                mostBytes = InputFile.Length(path);
                stream = mostBytes == skipped + header.DataBytes && !path.EndsWith(".gz", StringComparison.OrdinalIgnoreCase)
                    ? InputFile.OpenPlain(path)
                    : InputFile.Open(path, out mostBytes);
            }

            var source = new ImageSource(path, header, stream, mostBytes - skipped);
            stream.Skip(skipped);
            return source;
        }
        catch
        {
            stream.Dispose();
            throw;
        }
    }

    private static NiftiFields? Identify(ReadOnlySpan<byte> start)
    {
        foreach (bool bigEndian in (ReadOnlySpan<bool>)[false, true])
        {
            int length = ByteOrder.Get<int>(start, 0, bigEndian);
            if (length == NiftiLayout.Version1.HeaderBytes || length == NiftiLayout.Version2.HeaderBytes)
            {
                return new NiftiFields(length == NiftiLayout.Version1.HeaderBytes ? NiftiLayout.Version1 : NiftiLayout.Version2, bigEndian);
            }
        }

        return null;
    }

    private static NiftiFields ReadFields(Stream stream)
    {
        Span<byte> start = stackalloc byte[4];
        stream.ReadExactly(start);
        NiftiFields fields = Identify(start) ?? throw new InputException("this is not a NIfTI or Analyze header.");
        stream.ReadExactly(fields.Bytes.AsSpan(start.Length));
        return fields;
    }

    private static Intent ReadIntent(NiftiFields fields)
    {
        NiftiLayout layout = fields.Layout;
        double Parameter(int index) => fields.Real(layout.IntentParameters, index);
        string name = Encoding.Latin1.GetString(fields.Bytes, layout.IntentName, NiftiLayout.IntentNameBytes).Split('\0')[0];
        return new Intent(fields.Code(layout.Intent), name, Parameter(0), Parameter(1), Parameter(2));
    }

    private static ImageHeader Describe(NiftiFields fields)
    {
        NiftiLayout layout = fields.Layout;
        long rank = fields.Dim(0);
        if (rank is < 1 or > 7)
        {
            throw new InputException($"the header announces {rank} dimensions, where 1 to 7 are possible; it is damaged.");
        }

        // Old writers put 0 for the length of a dimension that they do not use.
        long[] sizes = [.. Enumerable.Range(1, 7).Select(i => i > rank || (i > 3 && fields.Dim(i) == 0) ? 1 : fields.Dim(i))];
        double frames = sizes[3..].Aggregate(1.0, (product, size) => product * size);
        if (sizes.Any(size => size is < 1 or > int.MaxValue) || frames > ImageHeader.MostFrames)
        {
            throw new InputException(
                $"the header announces a size of {string.Join(" × ", sizes[..(int)rank])}; "
                + "the limits are 2 billion voxels a volume and a million volumes.");
        }

        var type = (VoxelType)fields.Get<short>(layout.DataType);
        if (!Enum.IsDefined(type))
        {
            throw new InputException(
                $"datatype code {(int)type} is not one that can be read; save the image as integers or as 32- or 64-bit floats.");
        }

        List<string> warnings = [];
        Grid grid = NiftiGeometry.Read(fields, (int)sizes[0], (int)sizes[1], (int)sizes[2], warnings);
        (double slope, double intercept) = (fields.Real(layout.Slope), fields.Real(layout.Slope, 1));
        bool scaled = double.IsFinite(slope) && slope != 0 && type is not (VoxelType.Rgb24 or VoxelType.Rgba32);
        double interval = fields.Real(layout.PixDim, 4) * (fields.Units & 0x38) switch { 0 or 8 => 1, 16 => 1e-3, 24 => 1e-6, _ => 0 };
        Intent intent = fields.IsAnalyze ? Intent.None : ReadIntent(fields);
        return new ImageHeader(grid, type)
        {
            Format = fields.IsAnalyze ? "Analyze 7.5" : layout.IsWide ? "NIfTI-2" : "NIfTI-1",
            Frames = (int)frames,
            Components = (int)(frames / sizes[3]),
            FrameSeconds = sizes[3] > 1 && interval is > 0 and < double.PositiveInfinity ? interval : 0,
            Slope = scaled ? slope : 1,
            Intercept = scaled && double.IsFinite(intercept) ? intercept : 0,
            BigEndian = fields.BigEndian,
            Intent = intent,
            VectorsToRas = intent.IsRasDisplacement ? Affine.Identity : null,
            Warnings = warnings,
        };
    }
}
