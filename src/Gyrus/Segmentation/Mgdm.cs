using System.Numerics.Tensors;
using Gyrus.Atlases;
using Gyrus.Imaging;
using Gyrus.Intensity;
using Gyrus.LevelSets;
using Gyrus.Numerics;
using Gyrus.Registration;
using Gyrus.Segmentation.MultiObject;

namespace Gyrus.Segmentation;

/// <summary>Whole-brain segmentation by a multi-object geometric deformable model (Bogovic et al. 2013; Bazin et al. 2014).</summary>
public static class Mgdm
{
    /// <summary>The largest boundary distance that is reported, in voxels.</summary>
    internal const float DistanceBand = 5;

    /// <summary>A working grid that would be coarser than the scan by less than this factor is not worth the blur of resampling.</summary>
    private const double LeastCoarsening = 1.2;

    /// <summary>Segments a brain from one to four contrasts, whose intensities are fitted to the subject.</summary>
    public static MgdmResult Segment(
        IReadOnlyList<Contrast> contrasts, MgdmOptions? options = null,
        IProgress<ProgressUpdate>? progress = null, CancellationToken cancellation = default)
    {
        options ??= new MgdmOptions();
        if (contrasts.Count is < 1 or > TissueScale.MostContrasts)
        {
            throw new InputException($"segmentation takes one to {TissueScale.MostContrasts} contrasts, not {contrasts.Count}.");
        }

        contrasts = [.. contrasts.Select(contrast => contrast with { Image = contrast.Image.WithoutExtremes() })];
        Slab.Refuse(contrasts[0].Image.Grid, options.Atlas ?? BrainAtlas.BuiltIn);
        Volume<byte> brain = BrainOf(contrasts[0].Image, options.Mask, options.Atlas ?? BrainAtlas.BuiltIn);
        return SegmentWithin(contrasts, brain, options, progress, cancellation).On(brain.Grid);
    }

    /// <summary>Segments on a working grid around the brain, and leaves the result there.</summary>
    internal static MgdmResult SegmentWithin(
        IReadOnlyList<Contrast> contrasts, Volume<byte> brain, MgdmOptions options,
        IProgress<ProgressUpdate>? progress, CancellationToken cancellation)
    {
        if (brain.CountInside() == 0)
        {
            throw new InputException("the brain mask is empty, or does not overlap the image.");
        }

        BrainAtlas atlas = options.Atlas ?? BrainAtlas.BuiltIn;
        Volume<byte> mask = brain.ToFloat().LinearOn(GridFor(contrasts[0].Image, brain, atlas, options.Resolution)).Above(0.499f);
        progress.Report("Fitting tissue intensities");
        Volume<float>[] images = [.. contrasts.Select(contrast => Prepare(contrast, mask, cancellation))];
        (AtlasFit start, List<string> warnings) = options.Start is { } known
            ? (known, [])
            : AtlasRegistration.Locate(atlas, images[0].Masked(mask), hasSkull: false, contrasts[0].LooksT1Weighted, null, cancellation);
        Volume<byte> rough = Resampler.ResampleLabels(
            atlas.Priors.Likeliest().As<byte, int>(), start.ToAtlas, mask.Grid, Interpolation.Nearest).As<int, byte>();
        Volume<byte> mantle = rough.AnyOf(atlas.Ids(s => s.Kind is StructureKind.Cortex or StructureKind.White or StructureKind.Csf)).And(mask);
        SubjectImages subject = SubjectImages.Fit(images, mask, SubjectImages.TissuesOf(rough, atlas), mantle, cancellation);
        if (options.Segmentation is { } given)
        {
            Volume<byte> accepted = Accept(given, atlas, mask.Grid);
            return Describe(atlas, subject, accepted, Filled(mask.Grid, 0.5f), start.Score, warnings, wasGiven: true);
        }

        Scratchwork.Recycle(mask.Grid);
        (AtlasFit fit, string[] doubts) = AtlasRegistration.Refine(
            atlas, TissueScale.Bounded(subject.Scale, mask), mask, start.ToAtlas, progress.Begin("Registering the atlas"), cancellation);
        progress = progress.Begin("Segmenting (MGDM)");
        Scratchwork.Recycle(mask.Grid);
        (ShapePriors priors, Volume<byte> template) = PriorWarping.Warp(atlas, fit.ToAtlas, mask.Grid, cancellation);
        VentricleWalls.ClearOfCortex(priors, atlas);
        new FissureRefinement(atlas).Apply(priors, template, subject, atlas.VoxelSize);
        Scratchwork.Recycle(mask.Grid);
        (Volume<byte> labels, Volume<float> distance) = Evolve(atlas, subject, priors, template, options, progress, cancellation);
        return Describe(atlas, subject, labels, distance, fit.Score, [.. warnings, .. doubts], wasGiven: false);
    }

    /// <summary>Voxels that are finer than the scan's detail would only cost time, and let boundaries follow the noise.</summary>
    private static Grid GridFor(Volume<float> image, Volume<byte> brain, BrainAtlas atlas, double? resolution)
    {
        const int Margin = 3;
        if (resolution is not (null or (> 0 and < double.PositiveInfinity)))
        {
            throw new InputException("the resolution must be a positive number of millimetres.");
        }

        Grid own = WorkingGrid.Around(brain, Margin, coarsest: atlas.VoxelSize);
        double detail = Math.Min(WorkingGrid.SpacingFor(TrueDetail.Spacing(image, brain.NearestOn(image.Grid))), atlas.VoxelSize);
        return resolution is null && detail < LeastCoarsening * own.Spacing.X ? own : WorkingGrid.At(resolution ?? detail, brain, Margin);
    }

    private static Volume<float> WithoutFinerDetail(Volume<float> image, Grid grid) =>
        grid.Spacing.X > LeastCoarsening * image.Grid.Spacing.Smallest ? Gaussian.AntiAliased(image, grid) : image;

    private static Volume<byte> BrainOf(Volume<float> image, Volume<byte>? mask, BrainAtlas atlas)
    {
        Volume<byte> content = SkullStripping.Content(image.WithoutMissing());
        return mask?.PlacedOn(image.Grid, "the brain mask") ?? (SkullStripping.MayBeStripped(content, atlas)
            ? SkullStripping.Envelope(content, atlas.VoxelSize)
            : throw new InputException("the image holds more than a brain; give a brain mask, such as the one from 'gyrus cortex strip'."));
    }

    private static Volume<float> Prepare(Contrast contrast, Volume<byte> mask, CancellationToken cancellation)
    {
        Volume<float> image = Upsampling.SharpOn(WithoutFinerDetail(contrast.Image.WithoutMissing(), mask.Grid), mask.Grid);
        Quantiles inside = Quantiles.Sample(image.Data, mask.Data);
        if (inside[0.05] == inside[0.95])
        {
            throw new InputException($"the {contrast.Type} image is empty within the brain; contrasts must be aligned in world space.");
        }

        return contrast.HasBiasField ? BiasCorrection.Correct(image, new BiasOptions { Mask = mask }, null, cancellation).Corrected : image;
    }

    private static (Volume<byte> Labels, Volume<float> Distance) Evolve(
        BrainAtlas atlas, SubjectImages subject, ShapePriors priors, Volume<byte> template, MgdmOptions options,
        IProgress<ProgressUpdate>? progress, CancellationToken cancellation)
    {
        var scores = new StructureScores(atlas, priors, subject, StructureLevels.Measure(subject, priors.Likeliest(), atlas));
        Volume<byte> labels = TopologyRules.MergeExterior(template, atlas);
        TopologyFront.ClearEdge(labels, scores.Exterior);
        TopologyRepair.Apply(labels, atlas.Structures, cancellation);
        var rules = new TopologyRules(atlas, labels);
        new LabelFronts(labels, scores, rules).Run(cancellation);

        scores = new StructureScores(atlas, priors, subject, StructureLevels.Measure(subject, labels, atlas));
        var evolution = new FrontEvolution<MgdmModel>(labels, new MgdmModel(scores, rules), (float)options.Smoothness);
        Volume<float> distance = evolution.Run(options.Iterations, progress, cancellation);
        SplitExterior(labels, scores, subject.Mask, atlas.Id(StructureKind.Background));
        DeepWhiteMatter.ClearOfCortex(labels, template, atlas);
        CollateralSulcus.Restore(labels, subject.Unsharpened, atlas);
        return (labels, distance);
    }

    private static void SplitExterior(Volume<byte> labels, StructureScores scores, Volume<byte> mask, byte background)
    {
        Parallelism.ForRanges(labels.Data.Length, (start, end) =>
        {
            for (int i = start; i < end; i++)
            {
                if (labels.Data[i] == scores.Exterior)
                {
                    scores.BestExterior(i, out byte id);
                    labels.Data[i] = mask.Data[i] == 0 ? background : id;
                }
            }
        });
    }

    private static Volume<byte> Accept(Volume<int> given, BrainAtlas atlas, Grid grid)
    {
        int[] known = [0, .. atlas.Structures.Select(structure => structure.Label.Id)];
        if (given.Data.AsSpan().IndexOfAnyExcept(known) is >= 0 and var stray)
        {
            throw new InputException(
                $"the segmentation holds label {given.Data[stray]}, which the {atlas.Name} atlas does not know; see its mgdm-seg.tsv.");
        }

        Volume<byte> labels = given.PlacedOn(grid, "the segmentation").As<int, byte>();
        return labels.Masked(labels, atlas.Id(StructureKind.Background));
    }

    private static Volume<float> Filled(Grid grid, float value) => new(grid, [.. Enumerable.Repeat(value, grid.Count)]);

    private static MgdmResult Describe(
        BrainAtlas atlas, SubjectImages subject, Volume<byte> labels, Volume<float> nearDistance, double score, List<string> warnings, bool wasGiven)
    {
        var mixture = new Memberships(atlas, labels, nearDistance, subject.Scale, StructureLevels.Measure(subject, labels, atlas).Scale);
        var ownShare = new Volume<float>(labels.Grid);
        TensorPrimitives.Subtract(1, mixture.SecondShare.Data, ownShare.Data);
        var memberships = new StructureMemberships(atlas.Structures, new([labels, mixture.Second]), new([ownShare, mixture.SecondShare]));
        Volume<float> distance = BoundaryDistance.Extend(labels, nearDistance, DistanceBand);
        return new MgdmResult(memberships, distance, subject.Unsharpened.Masked(subject.Mask), score, warnings)
        {
            Quality = subject.Quality,
            AtlasScale = atlas.Scale,
            WasGiven = wasGiven,
        };
    }
}
