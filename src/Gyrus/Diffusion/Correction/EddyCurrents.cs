using System.Numerics;
using Gyrus.Diffusion.Models;
using Gyrus.Imaging;
using Gyrus.Numerics;
using Gyrus.Registration.Slices;

namespace Gyrus.Diffusion.Correction;

/// <summary>
/// Linear eddy-current distortion: a stretch along each axis of the slice and a shear between them, each proportional to the
/// gradient. The shifts and the turn that eddy currents also cause are part of each slice's pose.
/// </summary>
internal sealed class EddyCurrents(Grid grid, GradientTable table, Vector3D centre)
{
    /// <summary>Three distortions, then the intensity's gain and offset.</summary>
    private const int Unknowns = 5;

    /// <summary>Relative to the number of volumes; it keeps the slope apart from the constant when all gradients lie in one hemisphere.</summary>
    private const double Ridge = 0.01;

    private readonly Affine axes = grid.VoxelToWorld.OrthogonalPart();
    private readonly Vector3D[] applied = new Vector3D[table.Count], measured = new Vector3D[table.Count];

    /// <summary>Takes one Gauss-Newton step for a volume. Different volumes may be measured at once.</summary>
    public void Measure(int volume, SliceSamples[] slices, VolumeMotion motion, Volume<float> target)
    {
        var fit = new LeastSquares(Unknowns);
        foreach (int z in Enumerable.Range(0, slices.Length).Where(z => !motion.Rejected[z]))
        {
            Accumulate(slices[z], target, target.Grid.WorldToVoxel * motion.Rigid[z], fit);
        }

        measured[volume] = applied[volume]
            + (fit.TrySolve() is [var x, var y, var shear, > 0 and var gain, _] ? new Vector3D(x, y, shear) / gain : default);
    }

    /// <summary>Fits the measurements by a linear function of the gradient, and sets each volume's distortion from that.</summary>
    public void Apply(VolumeMotion[] motions)
    {
        int[] weighted = Shells.Weighted(table);
        double largestB = table.BValues.Max();
        Vector3D Gradient(int volume) => table.Directions[volume] * Math.Sqrt(table.BValues[volume] / largestB);
        Vector3D Slope(int part)
        {
            var fit = new LeastSquares(4);
            foreach (int volume in weighted)
            {
                var gradient = (Vector3)Gradient(volume);
                fit.Add([gradient.X, gradient.Y, gradient.Z, 1], (float)measured[volume][part]);
            }

            for (int axis = 0; axis < 3; axis++)
            {
                fit.Expect(axis, 0, Ridge * weighted.Length);
            }

            return fit.TrySolve() is [var x, var y, var z, _] ? new Vector3D(x, y, z) : default;
        }

        Affine response = new Affine(Slope(0), Slope(1), Slope(2), default).Transposed();
        foreach (int volume in weighted)
        {
            Vector3D e = applied[volume] = response.ApplyToDirection(Gradient(volume));
            motions[volume].Eddy =
                (axes * new Affine(new(1 + e.X, e.Z, 0), new(e.Z, 1 + e.Y, 0), new(0, 0, 1), default) * axes.Transposed()).About(centre);
        }
    }

    private void Accumulate(SliceSamples samples, Volume<float> target, Affine toVoxel, LeastSquares fit)
    {
        var sampler = new LinearSampler(target);
        (Matrix4x4 place, Matrix4x4 toSlice) = (toVoxel.ToMatrix(), (axes.Transposed() * Affine.Translation(-centre)).ToMatrix());
        Matrix4x4 gradientToSlice = (toVoxel * axes).Transposed().ToMatrix();
        for (int i = 0; i < samples.Count; i++)
        {
            float seen = sampler.At(Vector3.Transform(samples.Points[i], place), out Vector3 g);
            (g, Vector3 p) = (Vector3.TransformNormal(g, gradientToSlice), Vector3.Transform(samples.Points[i], toSlice));
            fit.Add([g.X * p.X, g.Y * p.Y, g.X * p.Y + g.Y * p.X, seen, 1], samples.Values[i]);
        }
    }
}
