using Gyrus.Cli.Hosting;
using Gyrus.Functional;
using Gyrus.Imaging;
using Gyrus.Pipelines;
using Gyrus.Reports.Functional;

namespace Gyrus.Cli.Commands.Functional;

internal sealed class BreathingCommand : GyrusCommand
{
    private readonly BoldInput bold = new();
    private readonly PhysioOptions physio = new(required: true);
    private readonly FolderOutput output = new();

    public BreathingCommand()
        : base("breathing", "Find the breaths in a recording, and give regressors for each slice of a scan.") =>
            Takes(bold.Series, physio, bold.Repetition, bold.Order, bold.Axis, output);

    public override string Example => "gyrus fmri breathing rest.nii.gz --physio rest.I32 -o out";

    public override string Writes => "breathing.tsv (the regressors), breaths.tsv (the peaks), breathing.png and breathing-rate.png.";

    public override void Execute(Invocation run)
    {
        OutputFolder folder = output.Open(run, bold.Path(run));
        (Series<float> series, ScanTiming timing) = bold.Read(run);
        BreathingResult breathing = physio.Analyse(run, bold.Path(run), series, timing)!;
        run.Warn(breathing.Warnings);
        RegressorTable.Write(folder.PathOf("breathing.tsv"), breathing.Regressors);
        folder.WriteBreaths(breathing);
        FunctionalFigures.Breaths(breathing).Save(folder.PathOf("breathing.png"));
        FunctionalFigures.BreathingRate(breathing).Save(folder.PathOf("breathing-rate.png"));
        run.Output.WriteLine(FunctionalReport.Summary(breathing));
    }
}
