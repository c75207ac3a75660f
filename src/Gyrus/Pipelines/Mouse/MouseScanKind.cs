namespace Gyrus.Pipelines.Mouse;

/// <summary>What a scan of a <see cref="MouseSession"/> shows. The atlas is fitted to the first of the first three kinds that works.</summary>
public enum MouseScanKind
{
    /// <summary>A T2-weighted volume.</summary>
    T2Weighted,

    /// <summary>Spin echoes at several echo times, in one file or in one each.</summary>
    Echoes,

    /// <summary>A T1-weighted volume.</summary>
    T1Weighted,

    /// <summary>A map of T2 in seconds or milliseconds.</summary>
    T2Map,

    /// <summary>A diffusion-weighted series.</summary>
    Diffusion,

    /// <summary>A resting-state series.</summary>
    Functional,
}
