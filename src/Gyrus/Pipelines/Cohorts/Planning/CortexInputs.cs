using Gyrus.Formats.Bids;

namespace Gyrus.Pipelines.Cohorts.Planning;

/// <summary>A job for each MP2RAGE of a session or, if it has none, for each T1w.</summary>
internal sealed class CortexInputs(string dataset, CohortOptions options) : PipelineInputs(dataset, options)
{
    private static readonly string[] NotInNames = ["sub", "ses", "inv", "part", "desc"];

    public override string Need => "a T1w, or an inv-2 MP2RAGE with its UNIT1 or T1map, in anat";

    public override IEnumerable<PlannedJob> Find(BidsSession session)
    {
        BidsFile[] inversions = [.. session.Find("anat", "MP2RAGE").Where(image => BidsName.IsSame("inv", image.Entity("inv"), "2"))];
        PlannedJob[] sets = [.. session.Find("anat", "UNIT1", "T1map").Where(Filter.Allows).OrderBy(image => image.Suffix != "UNIT1")
            .GroupBy(image => InversionOf(image, inversions)).Where(set => set.Key is not null).Select(set => Mp2Rage(session, set.Key!, [.. set]))];
        return sets.Length > 0 ? sets : session.Find("anat", "T1w").Where(Filter.Allows).Select(image => Job(session, [("--t1w", image)]));
    }

    public override long PeakBytes(PlannedJob job) => MemoryEstimate.Cortex(job.Sources.Select(HeaderOf).ToArray()[0].Grid, job.Sources.Count);

    /// <summary>The inversion that shares the most entities. Converters often label only some of the parts with an acquisition.</summary>
    private static BidsFile? InversionOf(BidsFile image, BidsFile[] inversions) => inversions
        .Where(inversion => image.Name.Entities.All(entity => inversion.Entity(entity.Key) is null || Shares(inversion, entity.Key, entity.Value))
            || (inversions.Length == 1 && Shares(inversion, "run", image.Entity("run"))))
        .OrderByDescending(inversion => image.Name.Entities.Count(entity => Shares(inversion, entity.Key, entity.Value)))
        .ThenBy(inversion => inversion.Name.Entities.Count).FirstOrDefault();

    private static bool Shares(BidsFile image, string key, string? value) => BidsName.IsSame(key, image.Entity(key), value);

    private PlannedJob Mp2Rage(BidsSession session, BidsFile inversion, BidsFile[] images)
    {
        BidsFile[] used = [.. images.GroupBy(image => image.Suffix).Select(kind => kind.MinBy(image => image.Name.Entities.Count)!)];
        return Job(session, [.. used.Select(image => (image.Suffix == "UNIT1" ? "--uni" : "--t1map", image)), ("--inv2", inversion)]) with
        {
            Warnings = [.. images.Except(used).Select(image => $"{image.Path} is left out, as its MP2RAGE has another; choose with --filter.")],
        };
    }

    private PlannedJob Job(BidsSession session, (string Option, BidsFile Image)[] inputs)
    {
        BidsFile main = inputs[0].Image;
        IEnumerable<string> entities = main.Name.Entities.Where(entity => !NotInNames.Contains(entity.Key))
            .Select(entity => $"_{entity.Key}-{entity.Value}");
        return new PlannedJob(session.Name + string.Concat(entities), session)
        {
            Sources = [.. inputs.Select(input => input.Image)],
            Arguments = [.. inputs.SelectMany(input => Option(input.Option, input.Image.Path)), .. MaskArguments(main)],
        };
    }
}
