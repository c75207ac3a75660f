using Gyrus.Diffusion;
using Gyrus.Formats;
using Gyrus.Imaging;
using Gyrus.Numerics;

namespace Gyrus.Pipelines.Btk;

/// <summary>A diffusion scan as BTK's programs take it: with a table of directions, and perhaps no b-values.</summary>
/// <param name="Scan">The scan, with its directions in world space.</param>
/// <param name="HasBValues">If false, the b-values are assumed and must not be written.</param>
/// <param name="Warnings">What was assumed.</param>
internal sealed record BtkSequence(DiffusionScan Scan, bool HasBValues, IReadOnlyList<string> Warnings)
{
    /// <summary>In s/mm². With one shell, directions and anisotropy do not depend on it.</summary>
    private const double AssumedBValue = 1000;

    public static BtkSequence Read(string path, string? bvecPath, string? bvalPath, GradientAxes axes, CancellationToken cancellation)
    {
        ImageHeader header = ImageFile.ReadHeader(path);
        if (bvecPath is null && bvalPath is null && header.Gradients is not null)
        {
            return new BtkSequence(DiffusionFile.Read(path), true, []);
        }

        bvecPath ??= DiffusionFile.TableOf(path, ".bvec") ?? throw new InputException(path, "give its gradient table with -g.");
        bvalPath ??= DiffusionFile.TableOf(path, ".bval") ?? Beside(bvecPath);
        GradientTable table = bvalPath is null
            ? GradientFile.ReadOneShell(bvecPath, AssumedBValue, header.Grid)
            : GradientFile.Read(bvalPath, bvecPath, header.Grid);
        DiffusionScan scan = InputFile.Guard($"{path}, {bvecPath}", () => new DiffusionScan(ImageFile.ReadSeries(path), table));
        var sequence = new BtkSequence(scan, bvalPath is not null, bvalPath is not null ? [] :
            [$"{path}: no .bval file lies beside it or its gradient table, so all volumes with a direction are taken as one shell."]);
        return axes switch
        {
            GradientAxes.Btk => sequence with { Scan = new DiffusionScan(scan.Series, Mirrored(table, header.Grid)) },
            GradientAxes.Auto when header.Grid.VoxelToWorld.Determinant > 0 => sequence.WithJudgedAxes(bvecPath, cancellation),
            _ => sequence,
        };
    }

    /// <summary>Turns a table that was read, or is to be written, by FSL's rule into one by BTK's, and back.</summary>
    public static GradientTable Mirrored(GradientTable table, Grid grid)
    {
        Affine toWorld = GradientFile.FslToWorld(grid);
        return grid.VoxelToWorld.Determinant > 0 ? table.Rotated(toWorld * Affine.Scaling(new Vector3D(-1, 1, 1)) * toWorld.Transposed()) : table;
    }

    private static string? Beside(string bvecPath) => Path.ChangeExtension(bvecPath, ".bval") is var path && File.Exists(path) ? path : null;

    private BtkSequence WithJudgedAxes(string bvecPath, CancellationToken cancellation)
    {
        var mirrored = new DiffusionScan(Scan.Series, Mirrored(Scan.Gradients, Scan.Series.Grid));
        if (NeedsXFlipped(mirrored, cancellation))
        {
            return this;
        }

        return NeedsXFlipped(Scan, cancellation)
            ? this with { Scan = mirrored, Warnings = [.. Warnings, $"{bvecPath}: the data show that it has BTK's axes, and it was read so."] }
            : this with
            {
                Warnings = [.. Warnings, $"{bvecPath}: the data do not tell FSL's axes from BTK's, which differ in the sign of x, so FSL's were "
                    + "taken. If BTK wrote it, give --gradient_axes btk or set GYRUS_BTK_GRADIENT_AXES=btk."],
            };
    }

    private static bool NeedsXFlipped(DiffusionScan scan, CancellationToken cancellation)
    {
        try
        {
            return GradientCheck.Run(scan, null, null, cancellation).Fault == new AxisArrangement([0, 1, 2], 0).Fault;
        }
        catch (InputException)
        {
            // A scan with too few directions or no brain gives no evidence, but may still be converted.
            return false;
        }
    }
}
