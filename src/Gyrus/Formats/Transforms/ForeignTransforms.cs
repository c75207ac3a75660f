using System.Text;

namespace Gyrus.Formats.Transforms;

/// <summary>Recognises other packages' transform files, so that they are refused by name and with the way to convert them.</summary>
internal static class ForeignTransforms
{
    private const int BytesExamined = 4096;

    /// <summary>Why a file is not read; null unless it is of a kind known here.</summary>
    public static string? Refusal(string path, ReadOnlySpan<byte> bytes)
    {
        string start = Encoding.Latin1.GetString(bytes[..Math.Min(bytes.Length, BytesExamined)]);
        bool Has(string text) => start.Contains(text, StringComparison.Ordinal);
        bool Ends(string ending) => path.EndsWith(ending, StringComparison.OrdinalIgnoreCase);
        return Has("Insight Transform File") ? null
            : Ends(".x5") ? "this is an X5 transform, which is not read; write it in ITK's form with nitransforms."
            : start.StartsWith("MATLAB ", StringComparison.Ordinal)
                ? "this is a MATLAB file, as from SPM, not ITK's .mat; give SPM's y_ field instead."
            : bytes is [0x89, (byte)'H', (byte)'D', (byte)'F', ..]
                ? "HDF5 transforms are not read; split the file with ANTs' CompositeTransformUtil --disassemble."
            : Ends(".m3z") ? "this is a FreeSurfer morph; convert it with 'mri_warp_convert --outitk'."
            : Has("nxforms") ? "this is a FreeSurfer LTA; convert it with 'lta_convert --outitk'."
            : Has("MNI Transform File") ? "this is an MNI or FreeSurfer .xfm; convert it with 'lta_convert --inmni' and '--outitk'."
            : Has("(Transform \"") ? "this is an elastix parameter file; write its displacement field with 'transformix -def all'."
            : Ends(".1D") || Has("3dAllineate") ? "this is an AFNI matrix, which is not read; write it in ITK's form with nitransforms."
            : Has("mrtrix_version") || Has("command_history") ? "this is an MRtrix3 matrix, which is not read; convert it to ITK's form first."
            : null;
    }
}
