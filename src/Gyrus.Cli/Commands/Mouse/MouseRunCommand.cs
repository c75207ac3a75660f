using Gyrus.Cli.Hosting;
using Gyrus.Pipelines;
using Gyrus.Pipelines.Mouse;

namespace Gyrus.Cli.Commands.Mouse;

internal sealed class MouseRunCommand : GyrusCommand
{
    private readonly SessionInputs scans = new();
    private readonly MouseAnatomyOptions anatomy = new();
    private readonly MouseAtlasOptions atlas = new();
    private readonly MouseRegionOptions regions = new();
    private readonly AnalysisOptions analysis = new();
    private readonly FolderOutput output = new();

    public MouseRunCommand()
        : base("run", "From a mouse's scans to Allen labels, tables by region, lesion volumes and connectivity.") =>
        Takes(scans.Folder, scans, anatomy, atlas, regions, analysis, output);

    public override string Example => "gyrus mouse run 20240725_mouse1 -o results";

    public override string Writes =>
        "report.html, strip-mask, strip-brain and the transforms; atlas-SET_dseg and atlas-SET_regions.tsv for allen, parental and each "
        + "split; after relax_, dwi_ and bold_, each scan's labels, maps and matrices; lesion-volume.tsv; a Bruker study's scans in bids/.";

    public override IReadOnlyList<string> Citations => ["Pallast 2019"];

    public override bool SkipsBadScans => true;

    public override bool TakesOneVisit => true;

    public override void Execute(Invocation run)
    {
        (MouseSession session, OutputFolder folder, string title) = scans.Open(run, output);
        new MouseRun(run, folder, () => atlas.Read(run))
        {
            Anatomy = ([atlas, anatomy], () => anatomy.Read(run)),
            HasMask = anatomy.Options.Any(option => option.Name == "--mask" && run.WasGiven(option)),
            Regions = ([regions], labels => regions.Read(run, labels)),
            Options = analysis.Read(run),
            SaveTracts = run.Get(analysis.SaveTracts),
            DetailedNodes = run.Get(analysis.DetailedNodes),
        }.Execute(session, title);
    }
}
