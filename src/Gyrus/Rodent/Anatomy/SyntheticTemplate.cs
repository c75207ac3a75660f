using Gyrus.Atlases;
using Gyrus.Imaging;
using Gyrus.Intensity;
using Gyrus.LevelSets;
using Gyrus.Numerics;
using Gyrus.Registration;

namespace Gyrus.Rodent.Anatomy;

/// <summary>Paints an annotation with one intensity for each structure, and fits those intensities to a scan.</summary>
internal sealed class SyntheticTemplate
{
    private const int FittingRounds = 3;
    private const double SpacingMillimetres = 0.1, MarginMillimetres = 1, FissureMillimetres = 0.3;

    /// <summary>The size of a structure, in voxels of the template, at which the scan and the usual intensity count alike.</summary>
    private const double PriorVoxels = 100;

    /// <summary>Each structure's index in a list of intensities; 0 is outside the brain, and the last is for fissures.</summary>
    private readonly Volume<int> classes;
    private readonly int factor;

    /// <param name="atlas">The atlas.</param>
    /// <param name="size">Its size relative to a mouse's.</param>
    public SyntheticTemplate(MouseAtlas atlas, double size)
    {
        Volume<int> labels = atlas.Annotation.NearestOn(atlas.Annotation.Grid.Reoriented());
        Box box = Box.Around(labels), padded = box.Grow(MarginMillimetres * size, labels.Grid);
        labels = labels.Crop(padded);
        SpinalCord.Extend(labels, box.StartY - padded.StartY, atlas, size);
        Grid fine = labels.Grid;
        int[] ids = [0, .. atlas.Ids.Order()];
        classes = VolumeEditing.Relabel(labels, ids.Index().ToDictionary(entry => entry.Item, entry => entry.Index));
        Usual = [0, .. ids.Skip(1).Select(id => UsualContrast.Of(id, atlas)), 1];
        factor = Math.Max(1, (int)Math.Round(SpacingMillimetres * size / fine.Spacing.Largest));
        Affine toFine = Affine.Scaling(new Vector3D(factor, factor, factor)) with { Offset = new Vector3D(1, 1, 1) * ((factor - 1) / 2.0) };
        Grid = fine.Derive(fine.SizeX / factor, fine.SizeY / factor, fine.SizeZ / factor, toFine);
        Volume<byte> tissue = Paint([0, .. Usual.Skip(1).Select(_ => 1f)]).Above(0.49f);
        Brain = ConnectedComponents.FillHoles(tissue.Close(FissureMillimetres * size).Or(tissue));
        MarkFissures(Brain.Erode(Grid.Spacing.Largest).NearestOn(fine));
    }

    public Grid Grid { get; }

    /// <summary>The intensities expected of a T2w image, with the cortex at 1.</summary>
    public float[] Usual { get; }

    /// <summary>The usual intensities mirrored about the cortex's, as in a T1w image.</summary>
    public float[] Reversed => [0, .. Usual.Skip(1).Select(value => 2 - value)];

    /// <summary>The brain with the narrow gaps between its parts.</summary>
    public Volume<byte> Brain { get; }

    public Volume<float> Paint(float[] intensities)
    {
        var image = new Volume<float>(Grid);
        float[] shares = Array.ConvertAll(intensities, value => value / (factor * factor * factor));
        Parallelism.For(Grid.SizeZ, z =>
        {
            for (int line = 0; line < factor * factor * Grid.SizeY; line++)
            {
                (int slice, int y) = Math.DivRem(line, factor * Grid.SizeY);
                Span<int> source = classes.Row(y, z * factor + slice);
                Span<float> row = image.Row(y / factor, z);
                int end = Math.Min(row.Length, (source.LastIndexOfAnyExcept(0) + factor) / factor);
                for (int x = Math.Max(source.IndexOfAnyExcept(0), 0) / factor; x < end; x++)
                {
                    for (int part = 0; part < factor; part++)
                    {
                        row[x] += shares[source[x * factor + part]];
                    }
                }
            }
        });
        return image;
    }

    /// <summary>
    /// Moves each structure's intensity by the mean difference between the scan and the painted image there.
    /// Repeating that undoes partial volume. Small structures, which may not lie right yet, stay near their expected value.
    /// </summary>
    /// <param name="expected">The intensities to start from.</param>
    /// <param name="scan">The scan, with its brain at about 1.</param>
    /// <param name="trusted">The voxels to fit to.</param>
    /// <param name="fit">Where they lie in the atlas.</param>
    public float[] Fit(float[] expected, Volume<float> scan, Volume<byte> trusted, RegistrationResult fit)
    {
        int[] owners = Resampler.ResampleLabels(classes, fit.Forward, scan.Grid, Interpolation.Nearest).Masked(trusted).Data;
        Grid sampling = scan.Grid.Moved(fit.Affine);
        float[] intensities = [.. expected];
        double prior = PriorVoxels * Grid.VoxelVolume / scan.Grid.VoxelVolume;
        for (int round = 0; round < FittingRounds; round++)
        {
            float[] painted = Resampler.Resample(Gaussian.AntiAliased(Paint(intensities), sampling), fit.Forward, scan.Grid).Data;
            (double[] sums, int[] counts) = (new double[Usual.Length], new int[Usual.Length]);
            for (int i = 0; i < owners.Length; i++)
            {
                sums[owners[i]] += scan.Data[i] - painted[i];
                counts[owners[i]]++;
            }

            for (int i = 1; i < intensities.Length; i++)
            {
                intensities[i] += (float)((sums[i] + prior * (expected[i] - intensities[i])) / (counts[i] + prior));
            }
        }

        return intensities;
    }

    /// <summary>Unlabelled gaps inside the brain hold meninges and fluid, not air, so they are a structure of their own.</summary>
    private void MarkFissures(Volume<byte> inside) => Parallelism.ForRanges(inside.Data.Length, (start, end) =>
    {
        for (int i = start; i < end; i++)
        {
            if (inside.Data[i] != 0 && classes.Data[i] == 0)
            {
                classes.Data[i] = Usual.Length - 1;
            }
        }
    });
}
