namespace Gyrus.Formats.Nifti;

/// <summary>Byte offsets of the header fields. NIfTI-2 moved them, and widened sizes and reals to 64 bits.</summary>
internal sealed record NiftiLayout(
    int HeaderBytes, bool IsWide, int Magic, int DataType, int Dim, int PixDim, int VoxOffset, int Slope,
    int Units, int Intent, int IntentParameters, int IntentName, int QformCode, int SformCode, int Quaternion, int Sform)
{
    public const int IntentNameBytes = 16;

    public static readonly NiftiLayout Version1 = new(
        348, IsWide: false, Magic: 344, DataType: 70, Dim: 40, PixDim: 76, VoxOffset: 108, Slope: 112,
        Units: 123, Intent: 68, IntentParameters: 56, IntentName: 328, QformCode: 252, SformCode: 254, Quaternion: 256, Sform: 280);

    public static readonly NiftiLayout Version2 = new(
        540, IsWide: true, Magic: 4, DataType: 12, Dim: 16, PixDim: 104, VoxOffset: 168, Slope: 176,
        Units: 500, Intent: 504, IntentParameters: 80, IntentName: 508, QformCode: 344, SformCode: 348, Quaternion: 352, Sform: 400);
}
