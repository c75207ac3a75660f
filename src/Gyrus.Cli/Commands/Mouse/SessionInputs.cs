using System.CommandLine;
using Gyrus.Cli.Commands.Files;
using Gyrus.Cli.Commands.Intensity;
using Gyrus.Cli.Hosting;
using Gyrus.Formats.Bids;
using Gyrus.Formats.Bruker;
using Gyrus.Formats.Physio;
using Gyrus.Pipelines;
using Gyrus.Pipelines.Mouse;

namespace Gyrus.Cli.Commands.Mouse;

/// <summary>The scans of a mouse: a Bruker or BIDS folder, files, or a folder with files that replace its scans of their kinds.</summary>
internal sealed class SessionInputs : IOptionSet
{
    private readonly Option<string?> subject =
        new("--subject") { Description = "The subject of a BIDS folder that has several.", HelpName = "label" };
    private readonly Option<string?> session = new("--session") { Description = "Its session, if it has several.", HelpName = "label" };
    private readonly Option<InputPath?> t2w = Declare.OptionalInput("--t2w", "The T2-weighted scan, which the atlas is fitted to.");
    private readonly Option<InputPath[]> echoes = Declare.Inputs("--echoes", "Spin echoes to map T2 from: one 4D image, or repeated for each echo.");
    private readonly Option<InputPath?> t2map = Declare.OptionalInput("--t2map", "A T2 map, in seconds or milliseconds.");
    private readonly Option<InputPath?> dwi = Declare.OptionalInput("--dwi", "A diffusion-weighted series.");
    private readonly Option<InputPath?> bval = Declare.OptionalInput("--bval", "Its b-values; by default the file with its name.");
    private readonly Option<InputPath?> bvec =
        Declare.OptionalInput("--bvec", "Its directions, as FSL writes them; by default the file with its name.");
    private readonly Option<InputPath?> bold = Declare.OptionalInput("--bold", "A resting-state series.");
    private readonly Option<InputPath?> physio =
        Declare.OptionalInput("--physio", "Its breathing: .I32 or BIDS; by default the file with its name.");
    private readonly EchoInputs echoTimes = new();
    private readonly SubjectOptions scanner = new();

    public Argument<InputPath?> Folder { get; } = new("folder")
    {
        Description = "A Bruker study, or the folder of a BIDS data set, subject or session.",
        Arity = ArgumentArity.ZeroOrOne,
        CustomParser = result => new InputPath(result.Tokens[0].Value),
    };

    public IEnumerable<Option> Options => [subject, session, t2w, echoes, echoTimes.Times, t2map, dwi, bval, bvec, bold, physio, .. scanner.Options];

    /// <summary>Finds the scans and opens the output, into which a Bruker study is converted.</summary>
    public (MouseSession Session, OutputFolder Folder, string Title) Open(Invocation run, FolderOutput output)
    {
        MouseScan[] given = [.. Given(run)];
        InputPath? source = run.Get(Folder);
        BidsSession? bids = source is null ? null : SessionFinder.Choose(source, run.Get(subject), run.Get(session));
        if (bids is null && (run.Get(subject) ?? run.Get(session)) is not null)
        {
            throw new InputException("--subject and --session choose among the sessions of a BIDS folder, and none is given.");
        }

        if (source is not null && bids is null && !(Directory.Exists(source) && BrukerFolders.Recognises(source)))
        {
            throw new InputException(source, "this is neither a Bruker study's folder nor a BIDS folder; give images with --t2w, --dwi and --bold.");
        }

        MouseSession found = bids is null ? new MouseSession() : MouseSession.FromBids(bids);
        if (bids is not null)
        {
            run.Warn(bids.Warnings);
            run.ReadsOnly(source!, found.Scans.SelectMany(scan => scan.Files).Distinct());
        }

        string main =
            bids?.Name ?? source?.Path ?? given.FirstOrDefault()?.Paths[0] ?? throw new InputException("give a folder of scans, or --t2w.");
        OutputFolder folder = output.Open(run, main);
        found = source is not null && bids is null ? Convert(run, source, folder) : found;
        return (Join(run, found, given), folder, Path.GetFileName(Path.TrimEndingDirectorySeparator(Path.GetFullPath(main))));
    }

    private static void RequireOne(MouseScan[] scans, MouseScanKind kind, string flag, bool isGiven)
    {
        if (isGiven && scans.Count(scan => scan.Kind == kind) is not 1 and var count)
        {
            throw new InputException(flag, $"this goes with one {Declare.Spelling(kind)} scan, but there are {count}.");
        }
    }

    private IEnumerable<MouseScan> Given(Invocation run) => new (MouseScanKind Kind, InputPath?[] Files)[]
        {
            (MouseScanKind.T2Weighted, [run.Get(t2w)]), (MouseScanKind.Echoes, run.Get(echoes)), (MouseScanKind.T2Map, [run.Get(t2map)]),
            (MouseScanKind.Diffusion, [run.Get(dwi)]), (MouseScanKind.Functional, [run.Get(bold)]),
        }
        .Where(scan => scan.Files is [not null, ..]).Select(scan => new MouseScan(scan.Kind, [.. scan.Files.Select(file => file!.Path)]));

    private MouseSession Convert(Invocation run, InputPath source, OutputFolder folder)
    {
        BrukerStudy study = SessionFinder.Single(scanner.Open(run, source));
        string root = folder.FolderOf("bids");
        string Relative(string path) => Path.GetRelativePath(root, path);
        string Claim(string path) => folder.PathOf(Path.Combine("bids", Relative(path)));
        Step<string[]> images = run.Steps.Run("conversion", [source, scanner], () =>
        {
            using var conversion = new BrukerConversion(study, root, new BidsNaming(), run.Log, run.Cancellation);
            return conversion.Write(Claim, run.Progress, run.Cancellation).Select(Relative).ToArray();
        });
        return SessionFinder.Converted(study, images.Value.Select(image => Path.Combine(root, image)));
    }

    private MouseSession Join(Invocation run, MouseSession found, MouseScan[] given)
    {
        ILookup<bool, MouseScan> replaced = found.Scans.ToLookup(scan => given.Any(other => other.Kind == scan.Kind));
        MouseScan[] scans = [.. given, .. replaced[false]];
        double[]? times = echoTimes.GivenTimes(run);
        RequireOne(scans, MouseScanKind.Echoes, echoTimes.Times.Name, times is not null);
        RequireOne(scans, MouseScanKind.Diffusion, "--bval or --bvec", (run.Get(bval) ?? run.Get(bvec)) is not null);
        RequireOne(scans, MouseScanKind.Functional, physio.Name, run.Get(physio) is not null);
        MouseScan Completed(MouseScan scan) => scan.Kind switch
        {
            MouseScanKind.Echoes => scan with { EchoTimes = times },
            MouseScanKind.Diffusion => scan with { Bval = run.Get(bval)?.Path ?? scan.Bval, Bvec = run.Get(bvec)?.Path ?? scan.Bvec },
            MouseScanKind.Functional => scan with { Physio = run.Get(physio)?.Path ?? scan.Physio ?? PhysioFile.Beside(scan.Paths[0]) },
            _ => scan,
        };

        return new MouseSession([.. scans.Select(Completed)])
        {
            Unused =
                [.. found.Unused, .. replaced[true].Select(scan => new UnusedScan(scan.Name, "a file was given in its place.", IsFault: false))],
        };
    }
}
