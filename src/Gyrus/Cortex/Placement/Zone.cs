namespace Gyrus.Cortex.Placement;

/// <summary>What a structure is to one hemisphere's cortex.</summary>
internal static class Zone
{
    /// <summary>Not brain.</summary>
    public const byte Exterior = 0;

    /// <summary>Not brain by the segmentation, but so near the cortex that the image decides.</summary>
    public const byte Doubtful = 1;

    public const byte Grey = 2, White = 3;

    /// <summary>Nuclei, ventricles and lesions, which lie inside the white surface.</summary>
    public const byte Deep = 4;

    /// <summary>What the hemisphere is joined to: the other's white matter and nuclei, the brainstem and the midline ventricles.</summary>
    public const byte Joined = 5;

    /// <summary>What it only touches: the other's cortex and the cerebellum.</summary>
    public const byte Touching = 6;
}
