namespace Gyrus.Functional;

/// <summary>The order in which the slices of a volume were acquired, counted from 0 as they are stored.</summary>
public enum SliceOrder
{
    /// <summary>Not stated.</summary>
    Unknown,

    /// <summary>0, 1, 2 and so on.</summary>
    Ascending,

    /// <summary>From the last slice to the first.</summary>
    Descending,

    /// <summary>0, 2, 4 and so on, and then 1, 3, 5: ParaVision's "interlaced".</summary>
    Interleaved,

    /// <summary>All at the start of the volume.</summary>
    Simultaneous,
}
