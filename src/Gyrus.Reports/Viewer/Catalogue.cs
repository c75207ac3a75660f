using Gyrus.Formats;
using Gyrus.Formats.Meshes;
using Gyrus.Formats.Tracts;

namespace Gyrus.Reports.Viewer;

/// <summary>What a folder has to show.</summary>
/// <param name="Folder">The folder's name.</param>
/// <param name="Files">The files that can be shown.</param>
/// <param name="Scenes">Ready-made views, the best first.</param>
/// <param name="IsCut">Whether the folder holds more files than were looked at.</param>
internal sealed record Catalogue(string Folder, IReadOnlyList<CatalogueEntry> Files, IReadOnlyList<Scene> Scenes, bool IsCut)
{
    public static Catalogue Of(ServedFolder folder)
    {
        string[] names = [.. folder.GivenImages, .. folder.Files().Take(ServedFolder.MostFiles)];
        CatalogueEntry[] files =
        [
            .. names.Select(name => folder.Find(name) is { } path && KindOf(name, path) is { } kind ? new CatalogueEntry(name, kind) : null)
                .OfType<CatalogueEntry>().OrderBy(entry => entry.Kind).ThenBy(entry => entry.Name, StringComparer.Ordinal),
        ];
        Scene[] scenes = SceneRecipes.Apply(files, folder.GivenImages.FirstOrDefault());
        return new Catalogue(folder.Name, files, scenes, names.Length >= ServedFolder.MostFiles);
    }

    public static FileKind? KindOf(string name, string path) =>
        name.StartsWith('/') || (ImageFormats.Ending(name) is { } ending && !ending.StartsWith(".img", StringComparison.Ordinal)) ? FileKind.Volume
        : HoldsTracts(path) ? FileKind.Tracts
        : SurfaceFormat.Of(name) is { } format ? (format.HoldsMesh ? FileKind.Surface : FileKind.Map)
        : Path.GetExtension(name).ToLowerInvariant() switch
        {
            ".html" => FileKind.Report,
            ".png" or ".jpg" or ".tsv" or ".csv" => FileKind.Document,
            _ => null,
        };

    private static bool HoldsTracts(string path)
    {
        try
        {
            return TractogramFile.Recognises(path);
        }
        catch (InputException)
        {
            // A damaged .vtk file is listed as a surface, and its fault is told when it is opened.
            return false;
        }
    }
}

internal sealed record CatalogueEntry(string Name, FileKind Kind);
