using Gyrus.Atlases;
using Gyrus.Cli.Hosting;
using Gyrus.Pipelines;
using Gyrus.Rodent.Anatomy;

namespace Gyrus.Cli.Commands.Mouse;

internal sealed class MouseAtlasCommand : GyrusCommand
{
    private readonly MouseAtlasOptions atlas = new();
    private readonly MouseRegionOptions regions = new();
    private readonly FolderOutput output = new();

    public MouseAtlasCommand()
        : base("atlas", "Write the mouse atlas with correct headers, to view it or to draw regions on it.") => Takes(atlas, regions, output);

    public override string Example => "gyrus mouse atlas --level 5 -o atlas";

    public override string Writes => "template, and atlas-SET_dseg with its table for each set of regions, whole and split by hemisphere.";

    public override void Execute(Invocation run)
    {
        OutputFolder folder = output.Open(run, "mouse");
        MouseAtlas labels = atlas.Read(run);
        RegionSet[] sets = [.. regions.Read(run, labels).SelectMany(set => new[] { set, set.Split() })];
        run.Progress.Report("Writing results");
        folder.Write("template", labels.Template ?? AtlasModel.Of(labels).Image);
        foreach (RegionSet set in sets)
        {
            folder.WriteLabels($"atlas-{set.Name}_dseg", set.Draw(), set.Labels);
        }
    }
}
