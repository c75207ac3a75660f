using Gyrus.Imaging;
using Gyrus.Numerics;

namespace Gyrus.Diffusion.Models;

/// <summary>The linear model ln S = ln S₀ − b·gᵀDg, with b in units of its largest value so that single precision suffices.</summary>
internal sealed class TensorDesign
{
    /// <summary>Six elements of the tensor, then ln S₀.</summary>
    public const int Unknowns = 7;

    public TensorDesign(GradientTable table)
    {
        Shells.RequireTensor(table);
        (Volumes, LargestB) = (table.Count, (float)table.BValues.Max());
        Rows = new float[Volumes * Unknowns];
        double[] normal = new double[Unknowns * Unknowns];
        for (int volume = 0; volume < Volumes; volume++)
        {
            (Vector3D g, double b) = (table.Directions[volume], -table.BValues[volume] / LargestB);
            double[] row = [b * g.X * g.X, b * g.Y * g.Y, b * g.Z * g.Z, 2 * b * g.X * g.Y, 2 * b * g.X * g.Z, 2 * b * g.Y * g.Z, 1];
            if (g == default && table.BValues[volume] > GradientTable.LargestUnweighted)
            {
                // A baseline's weighting by the imaging gradients is taken as the same along every axis.
                row.AsSpan(0, 3).Fill(b / 3);
            }

            for (int i = 0; i < normal.Length; i++)
            {
                normal[i] += row[i / Unknowns] * row[i % Unknowns];
                Rows[volume * Unknowns + i % Unknowns] = (float)row[i % Unknowns];
            }
        }

        if (!Cholesky.Factor(normal, Unknowns))
        {
            throw new InputException("the gradient directions lie in a plane or on a cone, so they cannot determine a tensor; check the b-vectors.");
        }
    }

    public int Volumes { get; }

    public float LargestB { get; }

    /// <summary>The design matrix, one volume after another.</summary>
    public float[] Rows { get; }
}
