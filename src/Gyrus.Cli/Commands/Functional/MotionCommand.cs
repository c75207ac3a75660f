using System.CommandLine;
using Gyrus.Cli.Hosting;
using Gyrus.Formats;
using Gyrus.Functional;
using Gyrus.Imaging;
using Gyrus.Pipelines;
using Gyrus.Registration.InPlane;
using Gyrus.Reports.Functional;

namespace Gyrus.Cli.Commands.Functional;

internal sealed class MotionCommand : GyrusCommand
{
    private readonly BoldInput bold = new();
    private readonly Option<InputPath?> mask = Declare.OptionalInput("--mask", "The brain, on any grid; by default everything is followed.", "-m");
    private readonly FolderOutput output = new();

    public MotionCommand()
        : base("motion", "Hold each slice still within its plane, and give its motion as regressors.") => Takes(bold.Series, mask, bold.Axis, output);

    public override string Example => "gyrus fmri motion rest.nii.gz --mask brain.nii.gz -o out";

    public override string Writes => "corrected with its .json, motion.tsv and motion.png.";

    public override void Execute(Invocation run)
    {
        OutputFolder folder = output.Open(run, bold.Path(run));
        (Series<float> series, ScanTiming timing) = bold.Read(run);
        var options = new InPlaneMotionOptions { Mask = run.Get(mask) is { } brain ? ImageFile.ReadMask(brain) : null, SliceAxis = timing.SliceAxis };
        InPlaneMotionResult result = Blame.On(bold.Path(run), () => InPlaneMotion.Correct(series, options, run.Progress, run.Cancellation));
        BoldInput.Write(folder, "corrected", result.Corrected, timing);
        RegressorTable.Write(folder.PathOf("motion.tsv"), Regressor.OfMotion(result.Shifts));
        FunctionalFigures.Motion(result.Shifts).Save(folder.PathOf("motion.png"));
    }
}
