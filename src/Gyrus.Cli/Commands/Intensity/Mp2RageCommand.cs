using System.CommandLine;
using Gyrus.Cli.Hosting;
using Gyrus.Formats;
using Gyrus.Formats.Tables;
using Gyrus.Imaging;
using Gyrus.Intensity;
using Gyrus.Pipelines;
using Gyrus.Reports;
using Gyrus.Reports.Intensity;

namespace Gyrus.Cli.Commands.Intensity;

internal sealed class Mp2RageCommand : GyrusCommand
{
    private readonly Option<InputPath> second = Declare.Input("--inv2", "The magnitude of the second inversion.");
    private readonly Option<InputPath?> uniform = Declare.OptionalInput(
        "--uni", "The scanner's uniform image; without it, give --inv1 and both phases.");
    private readonly Option<InputPath?> first = Declare.OptionalInput("--inv1", "The magnitude of the first inversion.");
    private readonly Option<InputPath?> firstPhase = Declare.OptionalInput("--inv1-phase", "The phase of the first inversion.");
    private readonly Option<InputPath?> secondPhase = Declare.OptionalInput("--inv2-phase", "The phase of the second inversion.");
    private readonly Option<InputPath?> transmit = Declare.OptionalInput("--b1", "A B1+ map to correct T1 with; nominal is 1, 100 or 1000.");
    private readonly Option<double> strength = Declare.Number("--strength", "Larger values darken more of the background.", 1, 0.1, 10);
    private readonly ProtocolOptions timing = new();
    private readonly FolderOutput output = new();

    public Mp2RageCommand()
        : base("mp2rage", "Make an MP2RAGE's uniform image and T1 map, and remove their background.") =>
        Takes(second, uniform, first, firstPhase, secondPhase, transmit, strength, timing, output);

    public override string Example =>
        "gyrus mp2rage --uni uni.nii.gz --inv2 inv2.nii.gz "
        + "--cycle-time 5 --ti1 0.9 --ti2 2.75 --flip1 5 --flip2 3 --excitation-time 0.0068 --shots 160";

    public override string Writes => "uni (unless given), uni-clean and, if the timing is known, t1map and t1map-clean in ms; with pictures.";

    public override IReadOnlyList<string> Citations => ["Marques 2010"];

    public override bool TakesOneVisit => true;

    public override void Execute(Invocation run)
    {
        string main = run.Get(uniform) ?? run.Get(second);
        OutputFolder folder = output.Open(run, main);
        RequireRoles(run);
        Volume<float> signal = ImageFile.Read(run.Get(second)), combined = Uniform(run, signal);
        Volume<float>? b1 = run.Get(transmit) is { } path ? ImageFile.Read(path) : null;
        Mp2RageProtocol? protocol = timing.Read(run, run.Get(first)?.Path, run.Get(second), signal.Grid, isNeeded: b1 is not null);
        run.Progress.Report("Mapping");
        Volume<float> clean = Blame.On(main, () => Mp2Rage.RemoveBackground(combined, signal, run.Get(strength)));
        Volume<float>? t1 = protocol is null ? null : Blame.On(main, () => Mp2Rage.T1Map(combined, protocol, b1));
        run.Progress.Report("Writing");
        if (run.Get(uniform) is null)
        {
            folder.Write("uni", combined);
        }

        folder.Write("uni-clean", clean);
        new SliceFigure(clean) { Region = Foreground.Of(signal) }.Render().Save(folder.PathOf("uni-clean.png"));
        if (t1 is not null)
        {
            Volume<float> masked = t1.Masked(Mp2Rage.WithSignal(signal, t1.Grid, run.Get(strength)));
            folder.Write("t1map", t1);
            folder.Write("t1map-clean", masked);
            IntensityReports.Map(clean, masked, "ms").Save(folder.PathOf("t1map.png"));
        }
    }

    /// <summary>The option that an image's name or sidecar asks for; null if they do not tell.</summary>
    private string? PlaceOf(string path) => (ImageRole.Inversion(path), ImageRole.IsComplexPart(path)) switch
    {
        _ when ImageRole.IsUniform(path) => uniform.Name,
        (1, var isPhase) => (isPhase ? firstPhase : first).Name,
        (2, var isPhase) => isPhase ? secondPhase.Name : second.Name,
        _ => null,
    };

    private void RequireRoles(Invocation run)
    {
        (string Name, InputPath? Path)[] given =
            [(second.Name, run.Get(second)), .. new[] { uniform, first, firstPhase, secondPhase }.Select(option => (option.Name, run.Get(option)))];
        foreach ((string name, InputPath? path) in given.Where(image => image.Path is not null))
        {
            if (ImageRole.IsT1Map(path!))
            {
                throw new InputException(path!, $"by its name or sidecar this is a T1 map, which is not what {name} takes.");
            }

            // A phase image need not say that it is one, so only its inversion is held against it.
            if (PlaceOf(path!) is { } place && !name.StartsWith(place, StringComparison.Ordinal))
            {
                throw new InputException(path!, $"by its name or sidecar this belongs after {place}, not {name}; were two images swapped?");
            }
        }
    }

    private Volume<float> Uniform(Invocation run, Volume<float> signal) =>
        (run.Get(uniform), run.Get(first), run.Get(firstPhase), run.Get(secondPhase)) switch
        {
            ({ } given, _, null, null) => ImageFile.Read(given),
            (null, { } magnitude, { } from, { } to) => Mp2Rage.Uniform(ImageFile.Read(magnitude), ImageFile.Read(from), signal, ImageFile.Read(to)),
            _ => throw new InputException(
                "give either --uni, or --inv1 with --inv1-phase and --inv2-phase; magnitudes alone lack the first inversion's sign."),
        };
}
