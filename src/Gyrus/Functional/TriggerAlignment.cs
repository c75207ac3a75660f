using Gyrus.Formats.Physio;
using static System.FormattableString;

namespace Gyrus.Functional;

/// <summary>Where a scan lies in a recording.</summary>
/// <param name="Onset">The start of the first stored volume, in seconds from the first sample.</param>
/// <param name="Period">The repetition time by the recorder's clock.</param>
internal sealed record TriggerAlignment(double Onset, double Period)
{
    private const double LeastFoundShare = 0.5;

    /// <summary>The time between slices, if each had its pulse.</summary>
    public double? SliceStep { get; private init; }

    public int DummyVolumes { get; private init; }

    public int Missing { get; private init; }

    public int Extra { get; private init; }

    public static TriggerAlignment Find(
        PhysioRecording recording, int volumes, int excitations, double repetition, int? dummyVolumes, List<string> warnings)
    {
        List<PulseTrain> trains = PulseTrain.In(recording, repetition, excitations);
        if (recording.StartSeconds is { } start && dummyVolumes is null)
        {
            return FromStart(recording, -start, trains, volumes, repetition, warnings);
        }

        PulseTrain train = Choose(recording, trains, volumes, repetition, anyLength: dummyVolumes is not null);
        double onset = dummyVolumes is { } dummies
            ? train.OnsetAtEnd(last: false) + dummies * train.Period
            : train.OnsetAtEnd(last: true) - (volumes - 1) * train.Period;
        if (train.Found(onset, volumes) < LeastFoundShare * volumes * train.PerVolume || train.Step * (train.PerVolume - 1) >= train.Period)
        {
            throw new InputException($"the {recording.Triggers.Count} trigger pulses fit neither one a volume nor {excitations} a volume "
                + $"over {volumes} volumes; check that this is the scan's recording, or give --physio-start.");
        }

        bool endsWhole = Math.Abs(train.Volumes - Math.Round(train.Volumes)) * train.Period < train.Step / 2;
        if (dummyVolumes is null && (!endsWhole || recording.Seconds - train.Last < train.Step))
        {
            warnings.Add("The trigger pulses are cut off at one end. The last was taken to belong to the last volume; "
                + "if it does not, give --dummy-scans to count from the first.");
        }

        return Counted(recording, train, onset, volumes, warnings);
    }

    private static TriggerAlignment FromStart(
        PhysioRecording recording, double onset, List<PulseTrain> trains, int volumes, double repetition, List<string> warnings)
    {
        if (trains.Find(train => train.Found(onset, volumes) >= LeastFoundShare * volumes * train.PerVolume) is { } matching)
        {
            return Counted(recording, matching, onset, volumes, warnings);
        }

        if (trains.Count > 0)
        {
            warnings.Add("The recording's start time does not agree with its trigger pulses, and was trusted; "
                + "to count from the first pulse instead, give --dummy-scans.");
        }

        return new TriggerAlignment(onset, repetition);
    }

    private static PulseTrain Choose(PhysioRecording recording, List<PulseTrain> trains, int volumes, double repetition, bool anyLength)
    {
        // Less than a volume's pulses may be lost at the ends.
        PulseTrain[] whole = [.. trains.Where(train => train.Volumes > volumes - (train.PerVolume > 1 ? 0.99 : 0.5))];
        return (whole, trains.MaxBy(train => train.Volumes)) switch
        {
            ([var only], _) => only,
            ([_, ..], _) => throw new InputException($"the recording holds {whole.Length} scans that are long enough; give --physio-start."),
            (_, { } longest) => anyLength ? longest : throw new InputException(
                $"the trigger pulses span {longest.Volumes:F0} volumes, but the scan has {volumes}; check that this is the scan's recording, "
                + "or give --dummy-scans (to count from the first pulse) or --physio-start."),
            _ => throw new InputException(Invariant($"none of the {recording.Triggers.Count} trigger pulses repeat every {repetition:G6} s, ")
                + "and there is no start time; check --tr, or give --physio-start."),
        };
    }

    private static TriggerAlignment Counted(PhysioRecording recording, PulseTrain train, double onset, int volumes, List<string> warnings)
    {
        (int found, double from) = (train.Found(onset, volumes), onset - train.Step / 2);
        var alignment = new TriggerAlignment(onset, train.Period)
        {
            SliceStep = train.PerVolume > 1 ? train.Step : null,
            DummyVolumes = Math.Max((int)Math.Round((onset - train.First) / train.Period), 0),
            Missing = volumes * train.PerVolume - found,
            Extra = Math.Max(recording.Triggers.Count(time => time >= from && time < from + volumes * train.Period) - found, 0),
        };
        if (alignment.Missing + alignment.Extra > 0)
        {
            warnings.Add($"During the scan {alignment.Missing} trigger pulses are missing and {alignment.Extra} are extra; "
                + "the slices' times follow the rhythm of the others.");
        }

        return alignment;
    }
}
