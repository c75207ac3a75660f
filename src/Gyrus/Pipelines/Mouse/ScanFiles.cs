using System.Numerics;
using Gyrus.Diffusion.Models;
using Gyrus.Formats.Tracts;
using Gyrus.Imaging;
using Gyrus.Registration;
using Gyrus.Rodent;

namespace Gyrus.Pipelines.Mouse;

/// <summary>
/// Writes the results of a scan other than the anatomical one. Files keep the scan's own header, so they overlay it in any viewer.
/// </summary>
internal static class ScanFiles
{
    public static void Write(OutputFolder folder, ScanResult result, HeaderCorrection anatomy)
    {
        (AlignedScan aligned, HeaderCorrection header) = (result.Aligned, result.Aligned.Header);
        folder.Write("reference", header.Restore(aligned.Reference));
        folder.Write("mask", header.Restore(aligned.Mask));
        TransformFile.Write(folder.PathOf("anatomy.tfm"), new AffineTransform(anatomy.Matrix.Inverse() * aligned.ToAnatomy * header.Matrix));
        switch (result)
        {
            case DiffusionScanResult diffusion:
                WriteDiffusion(folder, diffusion);
                break;
            case FunctionalScanResult functional:
                folder.WriteCleaning(functional.Cleaning, header.Stored);
                functional.Connectivity.ToList().ForEach(nodes => folder.Under($"atlas-{nodes.Key}_").WriteConnectivity(nodes.Value));
                break;
            default:
                folder.Write("t2map", header.Restore(result.Maps[0].Map.WithoutMissing()));
                break;
        }
    }

    /// <summary>Traces the streamlines once more, as they are not held in memory.</summary>
    public static void WriteTracts(OutputFolder folder, DiffusionScanResult result)
    {
        Matrix4x4 back = result.Aligned.Header.Matrix.Inverse().ToMatrix();
        TractogramFile.Write(
            folder.PathOf("tracts.tck"),
            new Tractogram(result.Tracts.Tractogram.Streamlines.Select(line => Array.ConvertAll(line, point => Vector3.Transform(point, back)))));
    }

    private static void WriteDiffusion(OutputFolder folder, DiffusionScanResult result)
    {
        // Directions are in the world of the header that they are stored with, so under a wrong header they are fitted again.
        HeaderCorrection header = result.Aligned.Header;
        var stored = new DiffusionScan(result.Corrected.Series.On(header.Stored), result.Corrected.Gradients.Rotated(header.Matrix.Inverse()));
        folder.WriteScan("corrected", stored);
        folder.WriteTensors(
            header.IsNeeded ? TensorModel.Fit(stored, new TensorOptions { Mask = header.Restore(result.Aligned.Mask) }) : result.Tracts.Tensors);
        folder.WriteShifts(result.Shifts);
        result.Connectomes.ToList().ForEach(nodes => folder.Under($"atlas-{nodes.Key}_").WriteConnectome(nodes.Value));
    }
}
