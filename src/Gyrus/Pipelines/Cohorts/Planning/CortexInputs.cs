using Gyrus.Formats.Bids;

namespace Gyrus.Pipelines.Cohorts.Planning;

/// <summary>A job for each MP2RAGE of a session or, if none has its second inversion, for each T1w, or else for each UNIT1.</summary>
internal sealed class CortexInputs(string dataset, CohortOptions options) : PipelineInputs(dataset, options)
{
    private static readonly string[] NotInNames = ["sub", "ses", "inv", "part", "desc"];

    public override string Need => "a T1w, a UNIT1, or an inv-2 MP2RAGE with its T1map, in anat";

    public override IEnumerable<PlannedJob> Find(BidsSession session)
    {
        BidsFile[] inversions = Scans(Inversions(session));
        ILookup<BidsFile?, BidsFile> byInversion = Scans(Allowed(session, "UNIT1", "T1map")).OrderBy(image => image.Suffix != "UNIT1")
            .ToLookup(image => InversionOf(image, inversions));
        PlannedJob[] sets = [.. byInversion.Where(set => set.Key is not null).Select(set => Mp2Rage(session, set.Key!, set))];
        BidsFile[] weighted = sets.Length > 0 ? [] : Scans(Allowed(session, "T1w"));
        return weighted.Length > 0
            ? weighted.Select(image => Job(session, [("--t1w", image)]))
            : sets.Concat(byInversion[null].Where(image => image.Suffix == "UNIT1").Select(image => Job(session, [("--uni", image)])));
    }

    public override long PeakBytes(PlannedJob job) => MemoryEstimate.Cortex(job.Sources.Select(HeaderOf).ToArray()[0].Grid, job.Sources.Count);

    /// <summary>A T1map in a session without any other part of an MP2RAGE comes from another method.</summary>
    protected override IEnumerable<BidsFile> Candidates(BidsSession session) =>
    [
        .. Allowed(session, "T1w", "UNIT1"),
        .. session.Find("anat", "UNIT1", "MP2RAGE").Length > 0 ? Allowed(session, "T1map") : [],
        .. Inversions(session).Where(Filter.Allows),
    ];

    protected override string WhyUnused(BidsSession session, BidsFile image) => image.Suffix switch
    {
        "T1w" => "the session's MP2RAGE is used instead; choose with --filter",
        "MP2RAGE" => "no UNIT1 or T1map goes with it; 'gyrus mp2rage' computes them",
        _ when InversionOf(image, Scans(Inversions(session))) is not null => "its MP2RAGE has another; choose with --filter",
        "UNIT1" => "it has no inv-2 image, and the session's T1w is used instead; choose with --filter",
        _ => "it has no inv-2 image",
    };

    private static IEnumerable<BidsFile> Inversions(BidsSession session) =>
        session.Find("anat", "MP2RAGE").Where(image => BidsName.IsSame("inv", image.Entity("inv"), "2"));

    /// <summary>The inversion that shares the most entities. Converters often label only some of the parts with an acquisition.</summary>
    private static BidsFile? InversionOf(BidsFile image, BidsFile[] inversions) => inversions
        .Where(inversion => image.Name.Entities.All(entity => inversion.Entity(entity.Key) is null || Shares(inversion, entity.Key, entity.Value))
            || (inversions.Length == 1 && Shares(inversion, "run", image.Entity("run"))))
        .OrderByDescending(inversion => image.Name.Entities.Count(entity => Shares(inversion, entity.Key, entity.Value)))
        .ThenBy(inversion => inversion.Name.Entities.Count).FirstOrDefault();

    private static bool Shares(BidsFile image, string key, string? value) => BidsName.IsSame(key, image.Entity(key), value);

    private PlannedJob Mp2Rage(BidsSession session, BidsFile inversion, IEnumerable<BidsFile> images)
    {
        BidsFile[] used = [.. images.GroupBy(image => image.Suffix).Select(kind => kind.MinBy(image => image.Name.Entities.Count)!)];
        return Job(session, [.. used.Select(image => (image.Suffix == "UNIT1" ? "--uni" : "--t1map", image)), ("--inv2", inversion)]);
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
