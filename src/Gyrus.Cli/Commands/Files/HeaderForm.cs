namespace Gyrus.Cli.Commands.Files;

/// <summary>The two matrices by which a NIfTI header places its voxels.</summary>
internal enum HeaderForm
{
    Sform,
    Qform,
}
