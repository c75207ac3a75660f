using Gyrus.Numerics;

namespace Gyrus.Rodent.Anatomy;

/// <summary>Where a <see cref="BrainOutline"/> lies in a scan.</summary>
/// <param name="Rigid">Its rotation, and the place of its centre.</param>
/// <param name="Stretch">The logarithm of its scaling along each of its own axes.</param>
/// <param name="Score">How well it matches there.</param>
internal readonly record struct OutlinePose(Affine Rigid, Vector3D Stretch, double Score)
{
    /// <summary>The lever in millimetres that turns a step into an angle or a stretch.</summary>
    private const double Radius = 5;

    /// <summary>The correlation of the inner detail there, from -1 to 1.</summary>
    public double Correlation { get; init; }

    public double Agreement => Math.Abs(Correlation);

    public Affine Matrix => Rigid * Affine.Scaling(new Vector3D(Math.Exp(Stretch.X), Math.Exp(Stretch.Y), Math.Exp(Stretch.Z)));

    /// <summary>Climbs by compass search, which needs no smooth score.</summary>
    /// <param name="score">What to maximise.</param>
    /// <param name="parameters">3 for shifts, 6 with turns, 9 with stretches.</param>
    /// <param name="size">The brain's size relative to a mouse's.</param>
    /// <param name="steps">The step lengths to try in turn, in millimetres of a mouse.</param>
    public OutlinePose Climb(Func<OutlinePose, double> score, int parameters, double size, params double[] steps)
    {
        const int MostSweeps = 8;
        OutlinePose best = this with { Score = score(this) };
        foreach (double step in steps)
        {
            double before = double.NegativeInfinity;
            for (int sweep = 0; sweep < MostSweeps && best.Score > before; sweep++)
            {
                before = best.Score;
                for (int move = 0; move < 2 * parameters; move++)
                {
                    OutlinePose trial = best.Nudged(move / 2, move % 2 == 0 ? step : -step, size);
                    if (score(trial) is var reached && reached > best.Score)
                    {
                        (best, move) = (trial with { Score = reached }, move | 1);
                    }
                }
            }
        }

        return best;
    }

    private OutlinePose Nudged(int parameter, double step, double size)
    {
        Vector3D along = Affine.Identity.Column(parameter % 3) * step;
        return (parameter / 3) switch
        {
            0 => this with { Rigid = Rigid * Affine.Translation(along * size) },
            1 => this with { Rigid = Rigid * Affine.Rotation(along / Radius) },
            _ => this with { Stretch = Stretch + along / Radius },
        };
    }
}
