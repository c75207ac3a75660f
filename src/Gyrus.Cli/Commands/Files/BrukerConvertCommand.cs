using System.CommandLine;
using Gyrus.Cli.Hosting;
using Gyrus.Formats.Bruker;
using Gyrus.Pipelines;

namespace Gyrus.Cli.Commands.Files;

internal sealed class BrukerConvertCommand : GyrusCommand
{
    private readonly Argument<InputPath> input = Declare.InputArgument("study", "A study's folder, one scan's, or a folder of studies.");
    private readonly Option<string> output =
        new("--output", "-o") { Description = "The BIDS folder; it may hold other studies.", HelpName = "folder", Required = true };
    private readonly Option<string?> subjectLabel =
        new("--subject") { Description = "The subject's label; by default its identifier.", HelpName = "label" };
    private readonly Option<string?> session =
        new("--session") { Description = "The session's label; by default the study's number.", HelpName = "label" };
    private readonly Option<string> task =
        new("--task") { Description = "The task of functional scans.", HelpName = "label", DefaultValueFactory = _ => "rest" };
    private readonly SubjectOptions subject = new();
    private readonly Option<bool> overwrite = FileOutput.OverwriteOption();

    public BrukerConvertCommand()
        : base("convert", "Convert a study to NIfTI in anatomical RAS, sorted into BIDS folders.") =>
        Takes(input, output, subjectLabel, session, task, subject, overwrite);

    public override string Example => "gyrus bruker convert 20240725_mouse1 -o bids";

    public override string Writes =>
        "sub-*/ses-*/anat, dwi, func, fmap and extra with JSON sidecars and gradients, and ParaVision's own maps under derivatives/paravision.";

    /// <summary>Ends the command with an error once the sound scans are done.</summary>
    public static void ReportFaults(BrukerStudy study, string folder, string done)
    {
        if (study.Faults.Count > 0)
        {
            throw new InputException(
                folder, $"all was {done} except the following.{string.Concat(study.Faults.Select(fault => $"\n  {fault.Message}"))}");
        }
    }

    public override void Execute(Invocation run)
    {
        string folder = run.Get(output);
        if (folder.Length == 0 || File.Exists(folder))
        {
            throw new InputException($"'{folder}'", "-o takes a folder here.");
        }

        BrukerStudy study = subject.Open(run, run.Get(input));
        var naming = new BidsNaming { Subject = run.Get(subjectLabel), Session = run.Get(session), Task = run.Get(task) };
        using var conversion = new BrukerConversion(study, folder, naming, run.Log, run.Cancellation);
        string record = Path.Combine(folder, "code", "gyrus", $"{conversion.Name}_bruker-convert.run.json");
        OutputLedger ledger = run.Ledger(record, run.Get(overwrite));
        foreach (string path in conversion.Write(ledger.Claim, run.Progress, run.Cancellation))
        {
            run.Output.WriteLine(path);
        }

        ledger.Checkpoint();
        ReportFaults(study, run.Get(input), "converted");
    }
}
