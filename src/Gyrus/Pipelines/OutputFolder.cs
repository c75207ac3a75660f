using System.Numerics;
using Gyrus.Formats;
using Gyrus.Formats.Tables;
using Gyrus.Imaging;

namespace Gyrus.Pipelines;

/// <summary>Names and writes results as a common prefix, such as DIR/NAME_, followed by a suffix.</summary>
internal sealed class OutputFolder(string prefix, OutputLedger ledger)
{
    /// <summary>The results whose suffixes share a start, such as "hemi-L_".</summary>
    public OutputFolder Under(string part) => new(prefix + part, ledger);

    /// <summary>Claims the path for a suffix with its ending, such as "report.html".</summary>
    public string PathOf(string suffix) => ledger.Claim(prefix + suffix, EditedMasks.IsEditable(suffix));

    /// <summary>The path of a folder of results. Its files are claimed one by one.</summary>
    public string FolderOf(string suffix) => prefix + suffix;

    public string ImagePath(string suffix) => PathOf(suffix + ".nii.gz");

    /// <summary>Whether an image can be written without a clash.</summary>
    public bool MayWrite(string suffix) => ledger.MayWrite(prefix + suffix + ".nii.gz");

    /// <summary>
    /// The mask or segmentation with this suffix, if the user has edited it. The caller reads it in place of the computed one, and
    /// lists it among what its steps use. Writing to an edited file does nothing.
    /// </summary>
    /// <param name="suffix">It ends in mask, seg or labels.</param>
    /// <param name="overruledBy">An option that was given and takes the file's place. The result is then null.</param>
    public RecordedInput? Edited(string suffix, string? overruledBy = null) => ledger.PickUp(ImagePath(suffix), overruledBy);

    /// <summary>Every edited result whose suffix has this start and end, for a step that learns their full names only as it runs.</summary>
    public RecordedInput[] AllEdited(string start, string end) =>
    [
        .. Directory.GetFiles(Path.GetDirectoryName(Path.GetFullPath(prefix + start))!, $"*{end}.*")
            .Select(EditNotices.ResultOf).OfType<string>().Distinct().Order(StringComparer.Ordinal)
            .Where(path => path.StartsWith(Path.GetFullPath(prefix + start), StringComparison.Ordinal))
            .Where(path => path.EndsWith($"{end}.nii.gz", StringComparison.Ordinal))
            .Select(path => ledger.PickUp(path, null)).OfType<RecordedInput>(),
    ];

    public void Write<T>(string suffix, Volume<T> volume)
        where T : unmanaged, INumber<T> => ImageFile.Write(ImagePath(suffix), volume);

    public void Write<T>(string suffix, Series<T> series)
        where T : unmanaged, INumber<T> => ImageFile.Write(ImagePath(suffix), series);

    /// <summary>Writes a label image in the smallest type that holds it, and its look-up table.</summary>
    public void WriteLabels<T>(string suffix, Volume<T> labels, IEnumerable<Label> names)
        where T : unmanaged, IBinaryInteger<T>
    {
        if (labels is Volume<int> wide)
        {
            ImageFile.WriteLabels(ImagePath(suffix), wide);
        }
        else
        {
            Write(suffix, labels);
        }

        TableWriter.WriteLabels(PathOf(suffix + ".tsv"), names);
    }

    /// <inheritdoc cref="OutputLedger.Checkpoint"/>
    public void Checkpoint() => ledger.Checkpoint();
}
