using Gyrus.Formats;
using Gyrus.Imaging;
using Gyrus.Pipelines;
using Gyrus.Tests.Support;

namespace Gyrus.Tests.Pipelines;

/// <summary>Three steps that cost nothing: a mask of some voxels, their number times a factor, and a report.</summary>
internal sealed record ToyPipeline(string Folder, int Size = 3, int Factor = 2, bool Overwrite = false, string Command = "toy")
{
    public static Grid Grid { get; } = Phantom.Cube(8);

    public string Mask => Path.Combine(Folder, "x_mask.nii.gz");

    public string Report => Path.Combine(Folder, "x_report.html");

    public string Record => Path.Combine(Folder, $"x_{Command}.run.json");

    /// <summary>Called with the name of each step as it starts.</summary>
    public Action<string> OnStep { get; init; } = _ => { };

    public static Volume<byte> MaskOf(int size) => new(Grid, [.. Enumerable.Range(0, Grid.Count).Select(i => (byte)(i < size ? 1 : 0))]);

    /// <summary>The steps that were done, and all that was printed.</summary>
    public (string Steps, string Printed) Run()
    {
        (List<string> done, List<string> printed) = ([], []);
        var log = new RunLog(print: printed.Add);
        var record = new RunRecord(Command) { Parameters = new() { ["size"] = $"{Size}", ["factor"] = $"{Factor}" } };
        using var ledger = new OutputLedger(Record, record, log, Overwrite);
        using var steps = new StepRunner(ledger, log);
        var folder = new OutputFolder(Path.Combine(Folder, "x_"), ledger);
        string report = folder.PathOf("report.html");
        Step<T> Do<T>(string name, object?[] uses, Func<T> work) => steps.Run(name, uses, () =>
        {
            done.Add(name);
            OnStep(name);
            return work();
        });

        RecordedInput? edit = folder.Edited("mask");
        Step<Volume<byte>> mask = Do("mask", [Size, edit], () =>
        {
            log.Warn("a doubt");
            steps.Later(() => folder.Write("mask", MaskOf(Size)));
            return edit?.ReadMask(Grid) ?? MaskOf(Size);
        });
        Step<int> count = Do("count", [mask, Factor], () => Write(folder.PathOf("count.txt"), mask.Value.CountInside() * Factor));
        Do("report", [count], () => Write(report, count.Value));
        steps.Finish();
        ledger.Complete();
        return (string.Join(' ', done), string.Join('\n', printed));
    }

    private static int Write(string path, int number)
    {
        AtomicFile.WriteText(path, $"{number}");
        return number;
    }
}
