using System.CommandLine;
using Gyrus.Atlases;
using Gyrus.Cli.Hosting;
using Gyrus.Formats;
using Gyrus.Formats.Tables;

namespace Gyrus.Cli.Commands.Mouse;

/// <summary>Region sets beyond the detailed and the parental one.</summary>
internal sealed class MouseRegionOptions : IOptionSet
{
    private readonly Option<int?> level = Declare.OptionalNumber(
        "--level", "Also use the structures at this depth of the atlas's tree.", 0, StructureTree.MostLevels);

    private readonly Option<string?> structures = new("--structures")
    {
        Description = "Also use these structures, each with all its parts: acronyms or ids, such as MOp,SSp,HIP.",
        HelpName = "list",
    };

    private readonly Option<InputPath?> rois = Declare.OptionalInput(
        "--rois", "Also use regions of your own: a label image in the atlas's space, named by the .tsv beside it.");

    public IEnumerable<Option> Options => [level, structures, rois];

    /// <summary>The detailed set, the parental one if the atlas has it, and then those that were asked for; none is split yet.</summary>
    public IReadOnlyList<RegionSet> Read(Invocation run, MouseAtlas atlas)
    {
        List<RegionSet> sets = [atlas.Detailed, atlas.Parental];
        if (run.Get(level) is { } depth)
        {
            sets.Add(Blame.On(level.Name, () => atlas.Level(depth)));
        }

        if (run.Get(structures) is { } list)
        {
            string[] words = list.Split(',', StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries);
            sets.Add(Blame.On(structures.Name, () => atlas.Select(words)));
        }

        if (run.Get(rois) is { } path)
        {
            sets.Add(Blame.On(path, () => atlas.Rois(ImageFile.ReadLabels(path), LabelFile.Beside(path))));
        }

        return [.. sets.DistinctBy(set => set.Name)];
    }
}
