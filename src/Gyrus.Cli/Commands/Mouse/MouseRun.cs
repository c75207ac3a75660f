using Gyrus.Atlases;
using Gyrus.Cli.Commands.Cortex;
using Gyrus.Cli.Hosting;
using Gyrus.Formats;
using Gyrus.Formats.Tables;
using Gyrus.Imaging;
using Gyrus.Numerics;
using Gyrus.Pipelines;
using Gyrus.Pipelines.Measures;
using Gyrus.Pipelines.Mouse;
using Gyrus.Reports;
using Gyrus.Reports.Rodent;
using Gyrus.Rodent;
using Gyrus.Rodent.Lesions;
using Gyrus.Rodent.Tables;

namespace Gyrus.Cli.Commands.Mouse;

/// <summary>The mouse pipeline as resumable steps, for its command and the demo. What a skipped step would read is never read.</summary>
internal sealed class MouseRun(Invocation run, OutputFolder folder, Func<MouseAtlas> readAtlas)
{
    private MouseAtlas? atlas;
    private RegionSet[]? sets;

    /// <summary>The options that the fit of the atlas depends on, and how to read them.</summary>
    public required (object[] Uses, Func<MouseOptions> Read) Anatomy { get; init; }

    public bool HasMask { get; init; }

    public (object[] Uses, Func<MouseAtlas, IReadOnlyList<RegionSet>> Read) Regions { get; init; } =
        ([], labels => [labels.Detailed, labels.Parental]);

    public MousePipelineOptions Options { get; init; } = new();

    public bool SaveTracts { get; init; }

    public bool DetailedNodes { get; init; }

    private MouseAtlas Atlas => atlas ??= readAtlas();

    /// <summary>Each set is followed by its split form; the detailed one is first.</summary>
    private RegionSet[] Sets => sets ??= [.. Regions.Read(Atlas).DistinctBy(set => set.Name).SelectMany(set => new[] { set, set.Split() })];

    /// <summary>The place of the set that the report shows.</summary>
    private int Shown => Math.Max(Array.FindIndex(Sets, set => set.Name == "parental"), 0);

    public void Execute(MouseSession session, string title)
    {
        string report = folder.PathOf("report.html");
        CheckHeaders(session);
        run.Warn(Faults(session.Unused));
        RecordedInput? edit = folder.Edited("strip-mask", overruledBy: HasMask ? "--mask" : null);
        Step<FittedAnatomy> anatomy = run.Steps.Run(
            "anatomy", [Anatomy.Uses, edit, session.Anatomical.Select(UsesOf).ToArray()], () => FitAtlas(session, edit));
        List<Step<Part>> parts = [run.Steps.Run("labels", [anatomy, Regions.Uses, EditedLabels(folder)], () => Label(anatomy.Value))];
        foreach ((MouseScan scan, string tag, string ordinal) in session.Dependent)
        {
            object settings = scan.Kind switch
            {
                MouseScanKind.Diffusion => (Options.Tracking, SaveTracts, DetailedNodes),
                MouseScanKind.Functional => (Options.Cleaning, DetailedNodes),
                _ => Options.Decay,
            };
            object?[] uses = [anatomy, Regions.Uses, UsesOf(scan), settings, EditedLabels(folder.Under(tag + "_"))];
            parts.Add(run.Steps.Run(tag, uses, () => Analyse(scan, tag, ordinal, anatomy.Value)));
        }

        run.Steps.Run(
            "report",
            [parts, session.Unused, title, run.Log.Warnings],
            () => Summarise([.. parts.Select(part => part.Value)], session.Unused, title).Save(report));
        run.Steps.Finish();
        run.Output.WriteLine($"The report is at {Path.GetFullPath(report)}");
    }

    private static RecordedInput[] EditedLabels(OutputFolder of) => of.AllEdited("atlas-", "_dseg");

    private static object?[] UsesOf(MouseScan scan) => [scan.Kind, scan.Name, scan.EchoTimes, .. scan.Files.Select(file => new InputPath(file))];

    private static IEnumerable<string> Faults(IEnumerable<UnusedScan> scans) => scans.Where(scan => scan.IsFault).Select(scan => scan.ToString());

    /// <summary>Passes on doubts about the headers, and refuses a session that cannot fit into memory.</summary>
    private void CheckHeaders(MouseSession session)
    {
        ImageHeader? Header(MouseScan scan)
        {
            try
            {
                return ImageFile.ReadHeader(scan.Paths[0]);
            }
            catch (InputException)
            {
                // Its own step lists it as unused.
                return null;
            }
        }

        (MouseScan Scan, ImageHeader Header)[] headers =
            [.. session.Scans.Select(scan => (scan, Header(scan)!)).Where(scan => scan.Item2 is not null)];
        run.Warn(headers.SelectMany(scan => scan.Header.Warnings.Select(warning => $"{scan.Scan.Paths[0]}: {warning}")));
        if (headers.OrderBy(scan => scan.Scan.Kind).FirstOrDefault().Header is { } first)
        {
            MemoryLimit.Current.Require(MemoryEstimate.Mouse(first.Grid, headers.Select(scan => scan.Header).Where(header => header.Volumes > 1)));
        }
    }

    private FittedAnatomy FitAtlas(MouseSession session, RecordedInput? edit)
    {
        // A fault in the region options should not wait for the registration.
        _ = Sets;
        MouseOptions options = edit is null ? Anatomy.Read() : Anatomy.Read() with { Mask = ImageFile.ReadMask(edit.Path) };
        (MouseLabelResult labels, FittedAnatomy anatomy) =
            CortexRun.ShowingMisfit(folder, () => AnatomyStep.Run(session, Atlas, options, run.Progress, run.Cancellation));
        run.Warn([.. Faults(anatomy.Unused), .. labels.Warnings]);
        run.Steps.Later(() => MouseAnatomyFiles.Write(folder, labels));
        return anatomy;
    }

    private Part Label(FittedAnatomy anatomy)
    {
        run.Progress.Report("Labelling");
        Volume<int>[] labels = RegionSet.DrawAll(Sets, anatomy.Grid, anatomy.ToAtlas, anatomy.Brain.Mask);
        Volume<byte>? mask = anatomy.Brain.Lesion;
        WriteLabels(folder, labels, anatomy.Brain.Header);
        RegionTable[] tables = Parallelism.Map(Sets.Length, i => SessionTables.OfAnatomy(Sets[i], labels[i], mask));
        HtmlReport report = SessionReport.Anatomy(anatomy, Sets[Shown], labels[Shown]);
        LesionVolume? lesion = mask is null ? null : LesionVolume.MeasureBySide(mask, labels[1], Sets[1].Labels);
        if (lesion is not null)
        {
            run.Warn(lesion.Warnings);
            folder.WriteLesionVolume(lesion);
            folder.Write("space-atlas_lesion", anatomy.LesionIn(Atlas));
            report.Lesion(anatomy.Brain, lesion, tables[Shown + 1]);
        }

        return new Part([.. tables.Select(table => table.Columns)], SessionMeasures.Of(anatomy, lesion), report, anatomy.Unused);
    }

    private Part Analyse(MouseScan scan, string tag, string ordinal, FittedAnatomy anatomy)
    {
        // Regions of the user's own may cross the midline on purpose, so they are nodes as they are.
        RegionSet[] nodes = [.. Sets.Where((set, i) => set.Name.StartsWith("rois", StringComparison.Ordinal) ? i % 2 == 0
            : i % 2 == 1 && (i > 1 || Shown == 0 || DetailedNodes))];
        (ScanResult? result, UnusedScan? fault) =
            new ScanAnalysis(anatomy, Atlas, Options with { Nodes = nodes }, run.Progress, run.Cancellation).Try(scan);
        if (result is null)
        {
            run.Warn(fault!.ToString());
            return new Part([.. Sets.Select(_ => Array.Empty<RegionColumn>())], [], new HtmlReport(""), [fault]);
        }

        run.Warn(result.Warnings.Distinct().Select(warning => $"{scan.Name}: {warning}"));
        run.Progress.Report("Writing results");
        (OutputFolder own, Volume<int>[] labels) = (folder.Under(tag + "_"), result.Aligned.Draw(Sets));
        WriteLabels(own, labels, result.Aligned.Header);
        run.Steps.Later(() => ScanFiles.Write(own, result, anatomy.Brain.Header));
        if (SaveTracts && result is DiffusionScanResult diffusion)
        {
            ScanFiles.WriteTracts(own, diffusion);
        }

        return new Part(
            [.. Sets.Select((set, i) => SessionTables.Means(set, labels[i], result, ordinal))],
            SessionMeasures.Of(result, tag),
            SessionReport.Scan(result, tag, Sets[Shown], labels[Shown]),
            []);
    }

    /// <summary>Writes the labels of each set, and puts those that the user edited in their place.</summary>
    private void WriteLabels(OutputFolder into, Volume<int>[] labels, HeaderCorrection header)
    {
        string[] suffixes = [.. Sets.Select(set => $"atlas-{set.Name}_dseg")];
        for (int i = 0; i < labels.Length; i++)
        {
            labels[i] = into.Edited(suffixes[i]) is { } edit ? header.Apply(ImageFile.ReadLabels(edit.Path)).NearestOn(labels[i].Grid) : labels[i];
        }

        run.Steps.Later(() => Parallelism.For(Sets.Length, i => into.WriteLabels(suffixes[i], header.Restore(labels[i]), Sets[i].Labels)));
    }

    private HtmlReport Summarise(Part[] parts, IReadOnlyList<UnusedScan> notAnalysed, string title)
    {
        run.Progress.Report("Writing tables and the report");
        RegionTable[] tables = [.. Sets.Select((set, i) => new RegionTable(set.Labels).With(parts.SelectMany(part => part.Columns[i])))];
        foreach ((RegionSet set, RegionTable table) in Sets.Zip(tables))
        {
            SessionTables.Write(folder.PathOf($"atlas-{set.Name}_regions.tsv"), table);
        }

        UnusedScan[] unused = [.. notAnalysed.Concat(parts.SelectMany(part => part.Unused)).Distinct().OrderBy(scan => !scan.IsFault)];
        TableWriter.Write(folder.PathOf("unused-scans.tsv"), ["scan", "reason"], unused.Select(scan => new object[] { scan.Name, scan.Reason }));
        folder.WriteMeasures(parts.SelectMany(part => part.Measures));
        return parts.Aggregate(new HtmlReport("Mouse brain", title).Warnings(run.Log.Warnings), (report, part) => report.Include(part.Report))
            .Unused(unused)
            .Section("Regions", "Diffusivities are in mm²/s. The full tables are the files that end in _regions.tsv.").Regions(tables[Shown]);
    }

    /// <summary>What a scan adds to the table of each region set, to the measures and to the report.</summary>
    private sealed record Part(IReadOnlyList<RegionColumn>[] Columns, Measure[] Measures, HtmlReport Report, IReadOnlyList<UnusedScan> Unused);
}
