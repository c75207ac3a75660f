using Gyrus.Imaging;
using Gyrus.Numerics;

namespace Gyrus.Formats.Nrrd;

/// <summary>Reads NRRD versions 1 to 5, with attached or detached data.</summary>
internal static class NrrdReader
{
    public static ImageSource Open(string path)
    {
        NrrdFields fields = NrrdFields.Read(path);
        NrrdSpace space = NrrdSpace.Of(fields);
        var axes = new NrrdAxes(fields, space);
        VoxelType type = NrrdNames.Type(fields.Require("type"));
        List<string> warnings = [];
        Grid grid = axes.ToGrid(warnings);
        GradientTable? gradients = NrrdGradients.Read(fields, space, axes.Frames);
        if (gradients is null && axes.Frames > 1 && axes.Components != 3 && NrrdGradients.MeasurementFrame(fields) != Affine.Identity)
        {
            warnings.Add("the header has a measurement frame; vectors or tensors in the voxels are read as stored, along that frame's axes.");
        }

        var header = new ImageHeader(grid, type)
        {
            Frames = axes.Frames,
            Components = gradients is null ? axes.Components : 1,
            FrameSeconds = axes.FrameSeconds,
            VectorsToRas = gradients is null && axes.Components == 3 ? space.ToRas * NrrdGradients.MeasurementFrame(fields) : null,
            Gradients = gradients,
            Warnings = warnings,
        };
        var data = new NrrdData(path, fields, header);
        header = header with
        {
            Format = $"NRRD, {NrrdNames.Of(data.Encoding)}",
            BigEndian = type.Bytes() > 1 && data.Encoding != NrrdEncoding.Ascii && IsBigEndian(fields.Require("endian")),
        };
        return new ImageSource(path, header, new ChunkStream(NrrdInterleaving.Separate(data.Chunks(), axes, type)), data.MostBytes);
    }

    private static bool IsBigEndian(string word) => word.ToUpperInvariant() switch
    {
        "BIG" => true,
        "LITTLE" => false,
        _ => throw new InputException("the field 'endian' must be little or big."),
    };
}
