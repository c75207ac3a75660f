using System.Text;
using Gyrus.Imaging;

namespace Gyrus.Formats.Nifti;

/// <summary>Writes NIfTI-1, or NIfTI-2 when a dimension passes 32,767.</summary>
internal static class NiftiWriter
{
    private const int Millimetres = 2, Seconds = 8;

    public static void Write<T>(string path, bool zipped, ImageHeader header, IEnumerable<Volume<T>> frames)
        where T : unmanaged
    {
        bool pair = NiftiPair.IsPairName(path);
        byte[] encoded = [.. Encode(header, pair), 0, 0, 0, 0];
        AtomicFile.Write(pair ? NiftiPair.Named(path, ".img") : path, zipped, stream =>
        {
            stream.Write(pair ? [] : encoded);
            foreach (Volume<T> frame in frames)
            {
                stream.WriteValues<T>(frame.Data);
            }
        });
        if (pair)
        {
            AtomicFile.Write(NiftiPair.Named(path, ".hdr"), zipped, stream => stream.Write(encoded));
        }
    }

    private static byte[] Encode(ImageHeader header, bool pair)
    {
        Grid grid = header.Grid;
        int rank = header.Components > 1 ? 5 : header.Frames > 1 ? 4 : 3;
        int[] dims = [rank, grid.SizeX, grid.SizeY, grid.SizeZ, header.Frames / header.Components, header.Components, 1, 1];
        NiftiLayout layout = dims.Max() > short.MaxValue ? NiftiLayout.Version2 : NiftiLayout.Version1;
        var fields = new NiftiFields(layout);
        fields.Put(0, layout.HeaderBytes);
        (layout.IsWide ? "n+2\0\r\n\u001a\n"u8 : "n+1\0"u8).CopyTo(fields.Bytes.AsSpan(layout.Magic));
        fields.Bytes[layout.Magic + 1] = (byte)(pair ? 'i' : '+');
        for (int i = 0; i < dims.Length; i++)
        {
            fields.PutDim(i, dims[i]);
        }

        int offset = pair ? 0 : layout.HeaderBytes + 4;
        fields.PutEither(layout.VoxOffset, (float)offset, (long)offset);
        fields.Put(layout.DataType, (short)header.Type);
        fields.Put(layout.DataType + 2, (short)(8 * header.Type.Bytes()));
        fields.PutReals(layout.PixDim, 1, 1, 1, 1, header.FrameSeconds, 1, 1, 1);
        fields.PutReals(layout.Slope, 1, 0);
        fields.Bytes[layout.Units] = (byte)(header.FrameSeconds > 0 ? Millimetres | Seconds : Millimetres);
        Intent intent = header.Intent;
        fields.PutCode(layout.Intent, intent.Code == 0 && header.Components > 1 ? Intent.Vector : intent.Code);
        fields.PutReals(layout.IntentParameters, intent.First, intent.Second, intent.Third);
        Encoding.Latin1.GetBytes(intent.Name, fields.Bytes.AsSpan(layout.IntentName, NiftiLayout.IntentNameBytes));
        NiftiGeometry.Write(fields, grid);
        return fields.Bytes;
    }
}
