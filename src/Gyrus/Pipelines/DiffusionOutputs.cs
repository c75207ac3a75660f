using Gyrus.Diffusion;
using Gyrus.Diffusion.Connectivity;
using Gyrus.Diffusion.Correction;
using Gyrus.Diffusion.Models;
using Gyrus.Formats;
using Gyrus.Formats.Matlab;
using Gyrus.Formats.Tables;
using Gyrus.Imaging;
using Gyrus.Numerics;
using Gyrus.Registration;
using Gyrus.Registration.InPlane;

namespace Gyrus.Pipelines;

/// <summary>The files of diffusion results, named alike by the commands and the pipelines.</summary>
internal static class DiffusionOutputs
{
    public static void WriteScan(this OutputFolder output, string suffix, DiffusionScan scan)
    {
        output.PathOf(suffix + ".bval");
        output.PathOf(suffix + ".bvec");
        DiffusionFile.Write(output.ImagePath(suffix), scan);
    }

    public static void WriteCorrection(this OutputFolder output, CorrectionResult correction)
    {
        output.WriteScan("corrected", correction.Scan);
        output.Write("corrected-mask", correction.Mask);
        output.WritePoses("transforms", correction.Poses);
        TableWriter.Write(
            output.PathOf("motion.tsv"),
            ["volume", "slice", "shift_mm", "turn_degrees", "rejected"],
            correction.Slices.Select(slice => new object[] { slice.Volume, slice.Slice, slice.Millimetres, slice.Degrees, slice.Rejected ? 1 : 0 }));
    }

    public static void WriteShifts(this OutputFolder output, IReadOnlyList<IReadOnlyList<SliceShift>> shifts) => TableWriter.Write(
        output.PathOf("motion.tsv"),
        ["volume", "slice", "x_mm", "y_mm", "turn_degrees"],
        shifts.SelectMany((slices, volume) => slices.Select((shift, z) => new object[] { volume, z, shift.X, shift.Y, shift.Degrees })));

    public static void WriteAlignment(this OutputFolder output, AlignmentResult alignment)
    {
        output.WriteScan("registered", alignment.Scan);
        output.Write("registered-mask", alignment.Mask);
        TransformFile.Write(output.PathOf("registered.tfm"), new AffineTransform(alignment.Registration.Affine));
    }

    public static void WriteTensors(this OutputFolder output, TensorResult tensors)
    {
        (string Suffix, Series<float> Image)[] images =
        [
            ("tensor", tensors.Tensor), ("v1", tensors.Direction), ("colour-fa", tensors.ColourFa),
            ("fa", new([tensors.Fa])), ("md", new([tensors.Md])), ("ad", new([tensors.Ad])), ("rd", new([tensors.Rd])),
        ];
        Array.ForEach(images, image => output.ImagePath(image.Suffix));
        Parallelism.For(images.Length, i => output.Write(images[i].Suffix, images[i].Image));
    }

    public static void WriteConnectome(this OutputFolder output, ConnectomeResult connectome)
    {
        string[] names = [.. connectome.Regions.Select(region => region.Name)];
        (string Name, double[,] Values)[] matrices = [.. Matrices("end", connectome.Ending), .. Matrices("pass", connectome.Passing)];
        foreach ((string name, double[,] values) in matrices)
        {
            static object Cell(double value) => double.IsInteger(value) ? (object)(long)value : value;
            IEnumerable<object?> Row(string region, int row) => names.Select((_, column) => Cell(values[row, column])).Prepend(region);
            TableWriter.Write(output.PathOf($"connectome-{name}.csv"), names.Prepend("region"), names.Select(Row));
        }

        TableWriter.WriteLabels(output.PathOf("connectome-regions.tsv"), connectome.Regions);
        MatFile.Write(output.PathOf("connectome.mat"), [
            ("connectivity", WithoutDiagonal(connectome.Ending.Count)),
            .. matrices.Select(matrix => (matrix.Name.Replace('-', '_'), (object)matrix.Values)),
            ("ids", connectome.Regions.Select(region => (double)region.Id).ToArray()),
            ("names", names),
        ]);
    }

    private static IEnumerable<(string Name, double[,] Values)> Matrices(string rule, Connections connections)
    {
        yield return ($"{rule}-count", connections.Count);
        yield return ($"{rule}-length", connections.MeanLength);
        if (connections.MeanFa is { } fa)
        {
            yield return ($"{rule}-fa", fa);
        }
    }

    /// <summary>The Brain Connectivity Toolbox assumes that no node connects to itself.</summary>
    private static double[,] WithoutDiagonal(double[,] matrix)
    {
        var copy = (double[,])matrix.Clone();
        for (int i = 0; i < copy.GetLength(0); i++)
        {
            copy[i, i] = 0;
        }

        return copy;
    }
}
