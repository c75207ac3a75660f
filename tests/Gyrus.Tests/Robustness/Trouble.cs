namespace Gyrus.Tests.Robustness;

/// <summary>
/// Where users of older tools get hurt, and what Gyrus must do instead. The tests of each carry it as a trait, so that
/// <c>dotnet test --filter Trouble=NewContrast</c> runs them.
/// </summary>
internal static class Trouble
{
    public const string Trait = nameof(Trouble);

    /// <summary>A new scanner or contrast: tissue intensities are fitted to the subject.</summary>
    public const string NewContrast = nameof(NewContrast);

    /// <summary>The atlas lands badly, or a step returns nothing: that step fails or warns, with a fit score and a picture.</summary>
    public const string BadFit = nameof(BadFit);

    /// <summary>Signal loss in the inferior temporal lobe: the mask keeps the cortex.</summary>
    public const string TemporalSignalLoss = nameof(TemporalSignalLoss);

    /// <summary>A mask or segmentation is wrong: an edited one can be fed back.</summary>
    public const string EditedMask = nameof(EditedMask);

    /// <summary>Many layers, or very small voxels: memory follows the cortex, not the box times the layers.</summary>
    public const string ManyLayers = nameof(ManyLayers);

    /// <summary>Labels stored as floats are rounded, a slope of 0 or NaN means unscaled, and NaN voxels are missing.</summary>
    public const string OddVoxelValues = nameof(OddVoxelValues);

    /// <summary>White matter touching CSF, holes in a rim, one slice or a slab: layered where defined, and the rest reported.</summary>
    public const string IncompleteRibbon = nameof(IncompleteRibbon);

    /// <summary>A functional slab on another grid than the anatomy is sampled in world coordinates.</summary>
    public const string SlabOnAnotherGrid = nameof(SlabOnAnotherGrid);

    /// <summary>FreeSurfer's surfaces are read with their offset to scanner space applied.</summary>
    public const string FreeSurferOffset = nameof(FreeSurferOffset);

    /// <summary>Slices that overlap or leave gaps: thickness is separate from spacing, and read from the sidecar.</summary>
    public const string SliceGaps = nameof(SliceGaps);

    /// <summary>Rejected stacks or slices, or only one or two stacks: listed in the report, with a warning about coverage.</summary>
    public const string PoorCoverage = nameof(PoorCoverage);

    /// <summary>A gradient table of another length is refused with both counts, and a flipped axis is named.</summary>
    public const string WrongGradients = nameof(WrongGradients);

    /// <summary>A rodent header with wrong axes or tenfold voxels is detected from the anatomy, reported, and can be overridden.</summary>
    public const string RodentHeader = nameof(RodentHeader);

    /// <summary>Bruker scans of bipeds and quadrupeds, prone or supine, each come out in anatomical RAS.</summary>
    public const string BrukerPose = nameof(BrukerPose);
}
