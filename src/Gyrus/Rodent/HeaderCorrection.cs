using Gyrus.Imaging;
using Gyrus.Numerics;

namespace Gyrus.Rodent;

/// <summary>How a scan's header differs from its anatomy. Correcting it changes geometry only, never a voxel.</summary>
public sealed class HeaderCorrection
{
    internal HeaderCorrection(Grid stored, string actualAxes, double scale)
    {
        (Stored, StoredAxes, ActualAxes, Scale) = (stored, AxisCodes.Of(stored), actualAxes.ToUpperInvariant(), scale);
        Corrected = IsNeeded ? stored.Corrected(ActualAxes, scale) : stored;
        Matrix = IsNeeded ? Corrected.VoxelToWorld * stored.WorldToVoxel : Affine.Identity;
    }

    /// <summary>The scan's grid as its header gives it.</summary>
    public Grid Stored { get; }

    /// <summary>The same voxels in true RAS millimetres.</summary>
    public Grid Corrected { get; }

    /// <summary>The directions in which the header says that the indices grow.</summary>
    public string StoredAxes { get; }

    /// <summary>The directions in which they do grow.</summary>
    public string ActualAxes { get; }

    /// <summary>The factor that makes the header's lengths true.</summary>
    public double Scale { get; }

    /// <summary>Whether the header is wrong at all.</summary>
    public bool IsNeeded => StoredAxes != ActualAxes || Scale != 1;

    /// <summary>The map from the header's world to the true one.</summary>
    public Affine Matrix { get; }

    /// <summary>Moves a volume that shares the scan's stored world into the true one.</summary>
    public Volume<T> Apply<T>(Volume<T> volume)
        where T : unmanaged => IsNeeded ? volume.Moved(Matrix) : volume;

    /// <summary>Moves a volume back. One on the scan's voxels gets the scan's own header.</summary>
    public Volume<T> Restore<T>(Volume<T> volume)
        where T : unmanaged => volume.Grid.Matches(Corrected) ? new Volume<T>(Stored, volume.Data) : volume.Moved(Matrix.Inverse());
}
