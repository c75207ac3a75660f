using System.CommandLine;
using Gyrus.Cli.Hosting;
using Gyrus.Formats.Physio;
using Gyrus.Functional;
using Gyrus.Imaging;

namespace Gyrus.Cli.Commands.Functional;

/// <summary>A recording of breathing, and how to place the scan in it.</summary>
internal sealed class PhysioOptions : IOptionSet
{
    private const double Day = 86_400;
    private readonly Option<InputPath?> file = Declare.OptionalInput("--physio", "The recording of breathing: .I32, or BIDS .tsv.gz with its .json.");
    private readonly Option<double?> start = Declare.OptionalNumber(
        "--physio-start", "Seconds from the first stored volume to the recording's first sample, usually negative.", -Day, Day);

    private readonly Option<int?> dummies = Declare.OptionalNumber(
        "--dummy-scans", "Volumes that sent pulses but were not stored; places the scan by the first pulse instead of the last.", 0, 10_000);

    private readonly Option<int> harmonics = Declare.Number(
        "--harmonics", "Multiples of the breathing phase to regress out.", new BreathingOptions().Harmonics, 0, Breathing.MostHarmonics);

    public PhysioOptions(bool required) => file.Required = required;

    public IEnumerable<Option> Options => [file, start, dummies, harmonics];

    public BreathingResult? Analyse(Invocation run, string image, Series<float> series, ScanTiming timing)
    {
        if (run.Get(file) is not { } path)
        {
            run.Warn(PhysioFile.Beside(image) is { } unused ? [$"Breathing is not removed; to use {unused}, give it with --physio."] : []);
            return Options.FirstOrDefault(run.WasGiven) is { } lone ? throw new InputException($"{lone.Name} needs --physio.") : null;
        }

        if (run.WasGiven(start) && run.WasGiven(dummies))
        {
            throw new InputException("--physio-start and --dummy-scans both place the scan in the recording; give one.");
        }

        // A fault in the timing is the scan's, not the recording's.
        Blame.On(image, () => timing.SliceTimes(timing.Slices(series.Grid), timing.Repetition(series)));
        run.Progress.Report("Finding the breaths");
        PhysioRecording recording = PhysioFile.Read(path);
        recording = recording with { StartSeconds = run.Get(start) ?? recording.StartSeconds };
        var options = new BreathingOptions { DummyVolumes = run.Get(dummies), Harmonics = run.Get(harmonics) };
        return Blame.On(path, () => Breathing.Analyse(recording, series, timing, options));
    }
}
