using Gyrus.Fetal;
using Gyrus.Formats;
using Gyrus.Formats.Tables;
using Gyrus.Formats.Transforms;

namespace Gyrus.Pipelines;

/// <summary>Writes a fetal reconstruction and what accompanies it.</summary>
internal static class FetalOutputs
{
    private static readonly string[] Columns =
        ["stack", "slice", "order", "rot_x", "rot_y", "rot_z", "trans_x", "trans_y", "trans_z", "scale", "correlation", "weight", "status"];

    /// <summary>Reports a clash with existing files before the work is done.</summary>
    public static void Claim(OutputFolder folder, int stacks)
    {
        foreach (string suffix in Enumerable.Range(0, stacks).Select(Transforms).Append("mask.nii.gz").Append("slices.tsv"))
        {
            folder.PathOf(suffix);
        }
    }

    /// <summary>The volume, its brain mask, the table of slices, and for each stack an ITK file with a transform for each slice.</summary>
    public static void Write(OutputFolder folder, string volumePath, ReconstructionResult result)
    {
        ImageFile.Write(volumePath, result.Volume);
        folder.Write("mask", result.Mask);
        TableWriter.Write(folder.PathOf("slices.tsv"), Columns, result.Slices.Select(Row));
        foreach (IGrouping<int, SliceOutcome> stack in result.Slices.GroupBy(slice => slice.Stack))
        {
            // ITK maps from the fixed image, the volume, to the moving one.
            ItkTransformFile.Write(folder.PathOf(Transforms(stack.Key)), [.. stack.Select(slice => slice.Pose.Inverse())]);
        }
    }

    private static string Transforms(int stack) => $"stack-{stack + 1}_slices.tfm";

    private static object[] Row(SliceOutcome slice) =>
    [
        slice.Stack + 1, slice.Slice, slice.Order,
        slice.Rotation.X, slice.Rotation.Y, slice.Rotation.Z, slice.Translation.X, slice.Translation.Y, slice.Translation.Z,
        slice.Scale, slice.Correlation, slice.Weight, !slice.HasBrain ? "outside" : slice.IsRejected ? "rejected" : "used",
    ];
}
