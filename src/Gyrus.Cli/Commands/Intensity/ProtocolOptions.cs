using System.CommandLine;
using Gyrus.Cli.Hosting;
using Gyrus.Formats.Tables;
using Gyrus.Imaging;
using Gyrus.Intensity;

namespace Gyrus.Cli.Commands.Intensity;

/// <summary>An MP2RAGE's timing, from options or else from the BIDS sidecars of its images.</summary>
internal sealed class ProtocolOptions : IOptionSet
{
    private readonly Option<double?> cycle = Seconds("--cycle-time", "Seconds between inversion pulses (RepetitionTimePreparation).");
    private readonly Option<double?> firstTime = Seconds("--ti1", "The first inversion time in seconds.");
    private readonly Option<double?> secondTime = Seconds("--ti2", "The second inversion time in seconds.");
    private readonly Option<double?> firstFlip = Declare.OptionalNumber("--flip1", "The first flip angle in degrees.", 0.5, 45);
    private readonly Option<double?> secondFlip = Declare.OptionalNumber("--flip2", "The second flip angle in degrees.", 0.5, 45);
    private readonly Option<double?> excitation = Seconds("--excitation-time", "Seconds between excitations (RepetitionTimeExcitation).");
    private readonly Option<double?> shots = Declare.OptionalNumber("--shots", "Excitations in each readout (NumberShots).", 1.0, 10_000);
    private readonly Option<double?> shotsBefore = Declare.OptionalNumber(
        "--shots-before", "Those before k-space's centre; by default half, or fewer by the sidecar's partial Fourier.", 0.0, 10_000);
    private readonly Option<double?> efficiency = Declare.OptionalNumber("--efficiency", "The inversion's efficiency; by default 0.96.", 0.1, 1);

    public IEnumerable<Option> Options => [cycle, firstTime, secondTime, firstFlip, secondFlip, excitation, shots, shotsBefore, efficiency];

    /// <summary>Null, with a warning, if the timing is incomplete and the user showed no wish for T1.</summary>
    public Mp2RageProtocol? Read(Invocation run, string? firstImage, string secondImage, Grid grid, bool isNeeded)
    {
        (Sidecar? first, Sidecar? second) = (firstImage is null ? null : Sidecar.Beside(firstImage), Sidecar.Beside(secondImage));
        List<string> missing = [];
        double Value(Option<double?> option, Func<double?> stored)
        {
            double? value = run.Get(option) ?? stored();
            missing.AddRange(value is null ? [option.Name] : []);
            return value ?? 0;
        }

        double[]? Shared(string key) => second?.Numbers(key) ?? first?.Numbers(key);
        double total = Value(shots, () => Shared("NumberShots")?.Sum());
        double? before = run.Get(shotsBefore) ?? (run.Get(shots) is null && Shared("NumberShots") is [var early, _] ? early : null);
        if (before is null && total > 0)
        {
            double fraction = SliceFraction(run, second) ?? SliceFraction(run, first) ?? 1;
            double partitions = run.Get(shots) is not null || CountsAcquired(total, fraction, grid) ? total / fraction : total;
            before = partitions * (fraction - 0.5);
            total = partitions * fraction;
        }

        var protocol = new Mp2RageProtocol
        {
            CycleTime = Value(cycle, () => Shared("RepetitionTimePreparation")?.FirstOrDefault()),
            FirstInversionTime = Value(firstTime, () => first?.Number("InversionTime")),
            SecondInversionTime = Value(secondTime, () => second?.Number("InversionTime")),
            FirstFlipAngle = Value(firstFlip, () => first?.Number("FlipAngle")),
            SecondFlipAngle = Value(secondFlip, () => second?.Number("FlipAngle")),
            ExcitationTime = Value(excitation, () => Shared("RepetitionTimeExcitation")?.FirstOrDefault()),
            ShotsBefore = before ?? 0,
            ShotsAfter = total - (before ?? 0),
        };
        if (missing.Count == 0)
        {
            return protocol with { InversionEfficiency = run.Get(efficiency) ?? protocol.InversionEfficiency };
        }

        string lack = $"a T1 map needs {string.Join(", ", missing)}, which neither the options nor the JSON sidecars give.";
        run.Warn(isNeeded || Options.Any(run.WasGiven) ? throw new InputException(secondImage, lack) : lack);
        return null;
    }

    /// <summary>The share of k-space that partial Fourier leaves along the slices, which is the direction of a readout's shots.</summary>
    private static double? SliceFraction(Invocation run, Sidecar? sidecar)
    {
        double? fraction = sidecar?.Number("SlicePartialFourier");
        string? direction = sidecar?.Text("PartialFourierDirection")?.ToUpperInvariant();
        if (fraction is null && direction is not ("PHASE" or "FREQUENCY") && sidecar?.Number("PartialFourier") is < 1 and var general)
        {
            fraction = general;
            run.Warn(direction is "SLICE_SELECT" or "SLICE" ? [] : [
                $"{sidecar.Path}: PartialFourier is taken to be along the slices, which changes T1. "
                    + "If it is only in their plane, set SlicePartialFourier to 1, or give --shots-before."]);
        }

        return fraction is null or (>= 0.5 and <= 1)
            ? fraction
            : throw new InputException(sidecar!.Path, "a partial Fourier fraction is from 0.5 to 1, such as 0.75 for 6/8.");
    }

    /// <summary>BIDS's one NumberShots is the slab's number of slices, but some give the shots that were acquired. The image tells which.</summary>
    private static bool CountsAcquired(double shots, double fraction, Grid grid)
    {
        bool IsASize(double count) => Enumerable.Range(0, 3).Any(axis => Math.Abs(grid.Size(axis) - count) < 1);
        return !IsASize(shots) && IsASize(shots / fraction);
    }

    private static Option<double?> Seconds(string name, string description) => Declare.OptionalNumber(name, description, 0.0001, 60);
}
