using Gyrus.Diffusion.Connectivity;
using Gyrus.Diffusion.Tracking;
using Gyrus.Imaging;
using Gyrus.Registration.InPlane;

namespace Gyrus.Pipelines.Mouse;

/// <summary>Tensors, fibres and structural connectivity.</summary>
public sealed class DiffusionScanResult : ScanResult
{
    internal DiffusionScanResult(MouseScan scan, AlignedScan aligned, DiffusionScan corrected, TrackingResult tracts)
        : base(scan, aligned) => (Corrected, Tracts) = (corrected, tracts);

    /// <summary>The series after motion correction, with its gradients.</summary>
    public DiffusionScan Corrected { get; }

    /// <summary>The tensors and the streamlines.</summary>
    public TrackingResult Tracts { get; }

    /// <summary>The correction of each volume and slice.</summary>
    public IReadOnlyList<IReadOnlyList<SliceShift>> Shifts { get; internal init; } = [];

    /// <summary>The matrices for each set of nodes, by its name.</summary>
    public IReadOnlyDictionary<string, ConnectomeResult> Connectomes { get; internal init; } = new Dictionary<string, ConnectomeResult>();
}
