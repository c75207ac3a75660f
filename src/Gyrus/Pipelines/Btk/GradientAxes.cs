namespace Gyrus.Pipelines.Btk;

/// <summary>The axes of a .bvec file. The conventions differ only if the image's voxel axes are right-handed.</summary>
internal enum GradientAxes
{
    /// <summary>Read as FSL's unless the data show that the table is BTK's; written as FSL's.</summary>
    Auto,

    /// <summary>The voxel axes, with x negated if they are right-handed.</summary>
    Fsl,

    /// <summary>The voxel axes as they are.</summary>
    Btk,
}
