namespace Gyrus.Atlases;

/// <summary>The size of the brains that an atlas is for.</summary>
/// <param name="Voxel">Its voxel size in millimetres.</param>
/// <param name="IsHuman">Whether its brain is as large as a human's.</param>
internal readonly record struct AtlasScale(double Voxel, bool IsHuman)
{
    /// <summary>The millimetres that answer to one in a human's brain.</summary>
    public double Unit => IsHuman ? 1 : Voxel;
}
