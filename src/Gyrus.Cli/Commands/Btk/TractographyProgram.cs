using System.CommandLine;
using Gyrus.Cli.Hosting;
using Gyrus.Diffusion.Models;
using Gyrus.Diffusion.Tracking;
using Gyrus.Formats;
using Gyrus.Formats.Tracts;

namespace Gyrus.Cli.Commands.Btk;

internal sealed class TractographyProgram : BtkProgram
{
    private static readonly TrackingOptions Defaults = new();
    private readonly SequenceInput input = new(Declare.Input("--dwi", "The diffusion sequence.", "-d"));
    private readonly Option<InputPath> mask = Declare.Input("--mask", "The white matter.", "-m");
    private readonly Option<InputPath> seeds = Declare.Input("--label", "The seeds: all labels but 0.", "-l");
    private readonly Option<string> map = DefaultOutput("--map", "The connection map.", "map.nii.gz");
    private readonly Option<string> fibres = DefaultOutput("--fibers", "The fibres.", "fibers.vtk");
    private readonly Option<bool> lps = Declare.Flag("--lps", "Store the fibres in LPS instead of RAS.");
    private readonly Option<double> spacing = Declare.Number("--seed_spacing", "Millimetres between seeds.", 1, 0.001, 1000);

    private readonly Option<int?> order =
        Declare.OptionalNumber("--model_order", "Even order of the harmonics; by default 4, or the tensor under 15 directions.", 2, 8);

    private readonly Option<double> regularisation =
        Declare.Number("--model_regularization", "Weight of the Laplace-Beltrami penalty.", Defaults.Odf.Regularisation, 0, 100);

    private readonly Option<double> step = Declare.Number("--step_size", "Step in mm.", 0.5, 0.0001, 100);

    private readonly Option<double?> angle =
        Declare.OptionalNumber("--angular_threshold", "Largest turn in a step, in radians; by default π/3.", 0.02, 6.2832);

    private readonly Option<double> rigidity = Declare.Number("--curve_constraint", "Higher is straighter.", Defaults.Rigidity, 0.001, 100_000);
    private readonly Option<int> particles = Declare.Number("--number_of_particles", "Particles for each seed.", Defaults.Particles, 1, 1_000_000);

    private readonly Option<double> resampling =
        Declare.Number("--resampling_threshold", "Share of effective particles below which they are resampled.", Defaults.ResamplingThreshold, 0, 1);

    private readonly Option<int> seed = Declare.Seed();

    public TractographyProgram()
        : base("btkTractography", "Trace fibres with a particle filter, as 'dwi track' does.")
    {
        // The table went by these names until February 2011.
        input.Table.Also("-v", "--vectors");
        Takes(input, mask, seeds, map, fibres, lps, spacing, order, regularisation, step, angle, rigidity, particles, resampling, seed);
        Ignores<bool>("progress is shown unless --quiet is given", "--verbose");
        Ignores<bool>("'gyrus dwi qball' writes the model", "--save_temporary_files");
    }

    public override string Example => "gyrus btk btkTractography -d data.nii.gz -g data.bvec -m mask.nii.gz -l seeds.nii.gz";

    public override string Writes => "map.nii.gz and fibers.vtk in the current folder, unless they are given other names.";

    public override IReadOnlyList<string> Citations => ["Pontabry 2013", "Descoteaux 2007"];

    protected override void Translate(Invocation run)
    {
        TractogramFile.RequireEnding(run.Get(fibres), run.Get(lps));
        (string fibrePath, string mapPath) = (Claim(run, run.Get(fibres)), ClaimImage(run, run.Get(map)));
        TrackingResult result = Tractography.Track(input.Read(run).Scan, Settings(run), run.Progress, run.Cancellation);
        TractogramFile.Write(fibrePath, result.Tractogram, run.Get(lps));
        run.Warn(result.Warnings);
        ImageFile.Write(mapPath, result.ConnectionMap());
    }

    private TrackingOptions Settings(Invocation run) => new()
    {
        Mask = ImageFile.ReadMask(run.Get(mask)),
        Seeds = ImageFile.ReadMask(run.Get(seeds)),
        SeedSpacing = run.Get(spacing),
        Odf = new OdfOptions { Order = run.Get(order), Regularisation = run.Get(regularisation) },
        Step = run.Get(step),
        Angle = run.Get(angle) is { } radians ? Math.Min(double.RadiansToDegrees(radians), 360) : null,
        Rigidity = run.Get(rigidity),
        Particles = run.Get(particles),
        ResamplingThreshold = run.Get(resampling),
        Seed = run.Get(seed),
    };
}
