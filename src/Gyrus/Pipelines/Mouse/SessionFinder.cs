using Gyrus.Formats;
using Gyrus.Formats.Bids;
using Gyrus.Formats.Bruker;
using Gyrus.Formats.Physio;

namespace Gyrus.Pipelines.Mouse;

/// <summary>Finds the scans of a session, and tells which are of use.</summary>
internal static class SessionFinder
{
    private const int MostListed = 6;

    /// <summary>The one session of a BIDS folder that has the given labels; null if the folder is not BIDS.</summary>
    public static BidsSession? Choose(string folder, string? subject, string? session)
    {
        static bool Is(string? wanted, string start, string? label) => wanted is null || wanted == label || wanted == start + label;
        static string List(IReadOnlyList<BidsSession> sessions) =>
            string.Join(", ", sessions.Take(MostListed).Select(each => each.Name)) + (sessions.Count > MostListed ? ", ..." : "");

        IReadOnlyList<BidsSession> all = BidsLayout.SessionsAt(folder);
        return all.Count == 0 ? null : all.Where(each => Is(subject, "sub-", each.Subject) && Is(session, "ses-", each.Label)).ToArray() switch
        {
            [var only] => only,
            [] => throw new InputException(folder, $"there is no such subject and session; it holds {List(all)}."),
            var many => throw new InputException(
                folder, $"this holds {many.Length} sessions ({List(many)}); choose one with --subject and --session, or run all with 'gyrus bids'."),
        };
    }

    /// <summary>The study, after checking that it is not a folder of several.</summary>
    public static BrukerStudy Single(BrukerStudy study) =>
        study.Images.Select(StudyIdentity.FolderOf).Distinct().ToArray() is [var first, _, ..] all
            ? throw new InputException($"the folder holds {all.Length} Bruker studies; give one, such as {first}.")
            : study.Images.DistinctBy(StudyIdentity.Of).ToArray() is [var one, var other, ..]
            ? throw new InputException($"scans {one.Scan} and {other.Scan} are of different Bruker studies; give each study a folder of its own.")
            : study;

    /// <summary>Sorts the images that were made from a study.</summary>
    public static MouseSession Converted(BrukerStudy study, IEnumerable<string> images)
    {
        MouseSession session = Sort([.. images.Select(BidsFile.At).OfType<BidsFile>()]);
        MouseScan WithRecording(MouseScan scan) =>
            scan is { Kind: MouseScanKind.Functional, Physio: null } && BidsFile.At(scan.Paths[0])?.Entity("run") is { } run
                && study.Images.FirstOrDefault(image => $"{image.Scan}" == run) is { } source
                && BidsFolder.Files(BrukerFolders.ScanOf(source.Folder)).Where(IsRecording).ToArray() is [var only]
                ? scan with { Physio = only }
                : scan;

        return new MouseSession([.. session.Scans.Select(WithRecording)])
        {
            Unused = [.. study.Faults.Select(fault => UnusedScan.Of(ScanName(fault.File), fault)), .. session.Unused],
        };
    }

    public static MouseSession Sort(IReadOnlyList<BidsFile> images)
    {
        (List<MouseScan> scans, List<UnusedScan> unused) = ([], []);
        ILookup<string?, BidsFile> byExcuse = images.ToLookup(image => KindOf([image]) is null ? null : ImageTypes.WhyNoScan(image, images));
        unused.AddRange(byExcuse.Where(strays => strays.Key is not null)
            .SelectMany(strays => strays.Select(image => new UnusedScan(Path.GetFileName(image.Path), $"{strays.Key}.", IsFault: true))));
        foreach (BidsFile[] files in byExcuse[null].GroupBy(WithoutEcho).Select(echoes => echoes.ToArray()))
        {
            string name = Path.GetFileName(files[0].Path);
            try
            {
                if (files[0].IsMagnitude && KindOf(files) is { } kind)
                {
                    scans.Add(Describe(kind, files));
                }
                else
                {
                    unused.Add(new UnusedScan(name, Excuse(files[0]), IsFault: false));
                }
            }
            catch (InputException fault)
            {
                unused.Add(UnusedScan.Of(name, fault));
            }
        }

        // Of anatomical scans the one with most voxels is best, and of equal ones the last, which was probably a repeat of a spoilt one.
        static bool IsAnatomical(MouseScan scan) => scan.Kind is MouseScanKind.T2Weighted or MouseScanKind.T1Weighted;
        return new MouseSession([.. scans.Where(IsAnatomical).Reverse().OrderByDescending(Voxels), .. scans.Where(scan => !IsAnatomical(scan))])
        {
            Unused = unused,
        };
    }

    private static bool IsRecording(string path) => path.EndsWith(".i32", StringComparison.OrdinalIgnoreCase);

    private static string ScanName(string? file) => "scan " + (file ?? "").Split(Path.DirectorySeparatorChar)
        .Reverse().SkipWhile(part => part != "pdata").Skip(1).FirstOrDefault(Path.GetFileName(Path.GetDirectoryName(file)));

    /// <summary>The echoes of one anatomical scan share this key.</summary>
    private static string WithoutEcho(BidsFile image) => image.Datatype == "anat" && image.Entity("echo") is { } echo
        ? image.Path.Replace($"_echo-{echo}_", "_", StringComparison.Ordinal)
        : image.Path;

    private static MouseScanKind? KindOf(BidsFile[] files) => files[0].Suffix switch
    {
        "T2w" => files.Length > 1 ? MouseScanKind.Echoes : MouseScanKind.T2Weighted,
        "T1w" => MouseScanKind.T1Weighted,
        "MESE" => MouseScanKind.Echoes,
        "T2map" => MouseScanKind.T2Map,
        "dwi" => MouseScanKind.Diffusion,
        "bold" => MouseScanKind.Functional,
        _ => null,
    };

    private static string Excuse(BidsFile image) => image.Suffix switch
    {
        _ when !image.IsMagnitude => "it holds no magnitudes.",
        "localizer" => "it is a localizer.",
        "sbref" or "epi" => "it is a single echo-planar volume, not a time series.",
        "fieldmap" => "it is a field map, and distortion is not corrected.",
        "map" => "it is a map that ParaVision computed; maps are fitted anew from their scans.",
        var suffix => $"the pipeline has no step for scans of this kind ({suffix}).",
    };

    private static MouseScan Describe(MouseScanKind kind, BidsFile[] files)
    {
        var scan = new MouseScan(kind, [.. files.Select(file => file.RequireContent())]);
        return kind switch
        {
            MouseScanKind.Diffusion => scan with { Bval = files[0].Companion(".bval"), Bvec = files[0].Companion(".bvec") },

            // A recording without breathing is passed on too, so that the run says why it is of no use.
            MouseScanKind.Functional =>
                scan with { Physio = PhysioFile.Beside(files[0].Path) ?? files[0].Companions(".tsv.gz", "physio").FirstOrDefault() },
            _ => scan,
        };
    }

    /// <summary>An image that cannot be read comes last; its fault is reported when it is tried.</summary>
    private static int Voxels(MouseScan scan)
    {
        try
        {
            return ImageFile.ReadGrid(scan.Paths[0]).Count;
        }
        catch (InputException)
        {
            return 0;
        }
    }
}
