using Gyrus.Formats.Transforms;
using Gyrus.Numerics;

namespace Gyrus.Pipelines.Btk;

/// <summary>BTK's folder of slice transforms: N.txt for volume N, with one ITK transform for each slice, from the slice to the volume.</summary>
internal static class BtkTransforms
{
    public static string PathOf(string folder, int volume) => Path.Combine(folder, $"{volume}.txt");

    /// <summary>BTK wrote no file for the first volume, which it held still.</summary>
    public static IReadOnlyList<Affine>[] Read(string folder, int volumes)
    {
        IReadOnlyList<Affine>[] later = [.. Enumerable.Range(1, volumes - 1).Select(volume => ReadOne(folder, volume))];
        return [File.Exists(PathOf(folder, 0)) || later.Length == 0 ? ReadOne(folder, 0) : [.. later[0].Select(_ => Affine.Identity)], .. later];
    }

    private static IReadOnlyList<Affine> ReadOne(string folder, int volume) => File.Exists(PathOf(folder, volume))
        ? ItkTransformFile.ReadAffines(PathOf(folder, volume))
        : throw new InputException(folder, $"there is no {volume}.txt; give the folder that btkGroupwiseS2SDistortionCorrection wrote for the scan.");
}
