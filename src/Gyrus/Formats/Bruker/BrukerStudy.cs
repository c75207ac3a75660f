namespace Gyrus.Formats.Bruker;

/// <summary>The reconstructed images of ParaVision 5.1, 6 or 360. A scan that cannot be read is listed, and does not stop the others.</summary>
public sealed class BrukerStudy
{
    private readonly List<BrukerImage> images = [];
    private readonly List<string> warnings = [];
    private readonly List<InputException> faults = [];

    private BrukerStudy()
    {
    }

    /// <summary>The images, in the order of their scans.</summary>
    public IReadOnlyList<BrukerImage> Images => images;

    /// <summary>Assumptions that were made, and scans that hold no image.</summary>
    public IReadOnlyList<string> Warnings => [.. warnings.Distinct()];

    /// <summary>One error for each damaged reconstruction.</summary>
    public IReadOnlyList<InputException> Faults => faults;

    /// <summary>Reads the headers under a study, a scan, a pdata/N folder or a folder of studies. It fails if no image can be read.</summary>
    public static BrukerStudy Open(string folder, BrukerOptions? options = null)
    {
        var study = new BrukerStudy();
        foreach (string reconstruction in InputFile.Guard(folder, () => BrukerFolders.Reconstructions(folder).ToArray()))
        {
            try
            {
                study.images.AddRange(InputFile.Guard(reconstruction, () => study.Read(reconstruction, options ?? new BrukerOptions())));
            }
            catch (InputException fault)
            {
                study.faults.Add(fault);
            }
        }

        return study.images.Count > 0 ? study : throw study.faults.FirstOrDefault() ?? new InputException(folder, study.warnings.Count > 0
            ? $"there is no image here: {study.warnings[0]}"
            : "there is no ParaVision scan here; give a study's folder, unzipped, which holds 1/pdata/1/2dseq and the like.");
    }

    /// <summary>Opens a scan as a command's input image. Maps that ParaVision derived from it are passed over.</summary>
    internal static ImageSource OpenOnlyImage(string path)
    {
        BrukerStudy study = Open(path);
        BrukerImage[] acquired = [.. study.images.Where(image => image.Kind != ScanKind.Derived)];
        return study.faults.Count > 0 ? throw study.faults[0]
            : (acquired.Length > 0 ? acquired : [.. study.images]) is [var only] ? only.Open(study.Warnings)
            : throw new InputException(
                path, $"this holds {study.images.Count} Bruker images, but one is needed; name one scan's folder, or use 'gyrus bruker convert'.");
    }

    private IEnumerable<BrukerImage> Read(string folder, BrukerOptions options)
    {
        if (!File.Exists(Path.Combine(folder, BrukerFolders.VoxelFile)))
        {
            warnings.Add($"{folder} is skipped, since it has no 2dseq file; the scan was not run, reconstructed or copied.");
            return [];
        }

        ParameterList visu = ParameterList.Read(Path.Combine(folder, BrukerFolders.HeaderFile), BrukerFolders.VoxelBytes(folder));
        if (visu.Words("VisuCoreDimDesc").Any(axis => axis is "spectroscopic" or "temporal") || visu.Text("VisuCoreDim") == "1")
        {
            warnings.Add($"{folder} is skipped, since it holds spectra or profiles.");
            return [];
        }

        return new Reconstruction(folder, visu, options, warnings).Images(warnings);
    }
}
