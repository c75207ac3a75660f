using System.Numerics.Tensors;
using Gyrus.Atlases;
using Gyrus.Imaging;
using Gyrus.Rodent.Tables;

namespace Gyrus.Rodent.Lesions;

/// <summary>How many of a group's lesions cover each voxel and each region of an atlas.</summary>
public sealed class LesionIncidence
{
    private LesionIncidence(Volume<int> count, int animals, RegionTable regions) => (Count, Animals, Regions) = (count, animals, regions);

    /// <summary>The number of lesions at each voxel of the atlas.</summary>
    public Volume<int> Count { get; }

    /// <summary>The number of masks, empty ones included.</summary>
    public int Animals { get; }

    /// <summary>
    /// For each region: animals, the number whose lesion reaches into it, and mean_lesion_percent, the mean share that is covered.
    /// </summary>
    public RegionTable Regions { get; }

    /// <summary>Counts masks one at a time. They must be in the atlas's space, and may lie on any grid.</summary>
    public static LesionIncidence Of(IEnumerable<Volume<byte>> lesions, RegionSet regions)
    {
        (Volume<int> labels, var rows) = (regions.Draw(), new RegionTable(regions.Labels));
        (var count, int animals, double[] affected) = (new Volume<int>(labels.Grid), 0, new double[regions.Labels.Count]);
        foreach (Volume<byte> mask in lesions)
        {
            Overlap.Require(mask, labels.Grid, "the lesion mask");
            Volume<byte> lesion = mask.NearestOn(labels.Grid).Above((byte)0);
            TensorPrimitives.Add(count.Data, lesion.As<byte, int>().Data, count.Data);
            affected = [.. affected.Zip(rows.WithLesion(labels, lesion)[RegionTable.LesionColumn], (sum, size) => sum + Math.Sign(size))];
            animals++;
        }

        return animals > 0
            ? new LesionIncidence(
                count, animals, rows.With(new RegionColumn("animals", affected)).WithMean("mean_lesion_percent", Percent(count, animals), labels))
            : throw new InputException("an incidence map needs at least one lesion mask.");
    }

    /// <summary>The count as a percentage of the animals.</summary>
    public Volume<float> Percent() => Percent(Count, Animals);

    private static Volume<float> Percent(Volume<int> count, int animals)
    {
        Volume<float> percent = count.ToFloat();
        TensorPrimitives.Multiply(percent.Data, 100f / animals, percent.Data);
        return percent;
    }
}
