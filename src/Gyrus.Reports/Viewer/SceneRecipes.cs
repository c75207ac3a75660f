using Gyrus.Formats;

namespace Gyrus.Reports.Viewer;

/// <summary>Finds the runs in a folder by the suffixes of their files, and makes the views that suit each.</summary>
internal static class SceneRecipes
{
    private const int MostScenes = 2000;

    /// <summary>The images that may lie beneath a run's results, the best first. The empty suffix is a result named by -o FILE.</summary>
    private const string Anatomy = "strip-t1w|strip-t1map|strip-brain|reference|standard|recon|";

    private static readonly SceneLayer Beneath = new(Anatomy), Outline = new("strip-mask") { Opacity = 0.3 };
    private static readonly SceneLayer Pial = new("*pial.surf.gii") { Colour = 0xff9678 };
    private static readonly SceneLayer Thickness = new("*white.surf.gii") { Map = "*thickness.shape.gii", ColourMap = "plasma" };

    /// <summary>A recipe applies to every run that has one of its marks. In a file's suffix, '|' parts alternatives and '*' is L and R.</summary>
    private static readonly (string Marks, Scene Scene)[] Recipes =
    [
        ("*white.surf.gii", new("Cortex", "all", Beneath, new("*white.surf.gii") { Colour = Palette.Blue }, Pial)),
        ("*layering-layers", new("Layers", "slices", Beneath, new("*layering-layers") { Opacity = 1 })),
        ("*layering-depth", new("Depth", "slices", Beneath, Overlay("*layering-depth", "turbo", 0.001, 1))),
        ("*thickness.shape.gii", new("Thickness", "3d", Thickness)),
        ("mgdm-seg", new("Structures", "slices", Beneath, new("mgdm-seg") { Opacity = 0.4 })),
        ("atlas-allen_dseg", new("Allen regions", "slices", Beneath, new("atlas-allen_dseg") { Opacity = 0.4 })),
        ("atlas-custom_dseg", new("Atlas regions", "slices", Beneath, new("atlas-custom_dseg") { Opacity = 0.4 })),
        ("lesion-mask", new("Lesion", "slices", Beneath, new("lesion-mask") { Opacity = 0.3 }) { Recentres = true }),
        ("standard.tfm|standard", new("Upright volume", "slices", new("standard"), new("standard-labels") { Opacity = 0.3 })),
        ("slices.tsv", new("Reconstruction", "slices", new SceneLayer("recon|"))),
        ("tracts.tck|dwi-tracts.tck", new("Tracts", "all", new($"dwi-fa|fa|{Anatomy}"), new("tracts.tck|dwi-tracts.tck"))),
        ("colour-fa|dwi-colour-fa", new("Fibre directions", "slices", new SceneLayer("colour-fa|dwi-colour-fa"))),
        ("fa|dwi-fa", new("Anisotropy", "slices", Overlay("fa|dwi-fa", "gray", 0, 1))),
        ("t2map", new("T2 map", "slices", new SceneLayer("t2map") { ColourMap = "viridis" })),
        ("tsnr", new("Temporal SNR", "slices", new SceneLayer("tsnr") { ColourMap = "viridis" })),
        ("corrected", new("Corrected series", "slices", new SceneLayer("corrected"))),
        ("warped", new("Registration", "slices", new("warped"), new("warped-labels"))),
        ("strip-mask", new("Brain mask", "slices", Beneath, Outline)),
    ];

    /// <param name="files">The folder's files.</param>
    /// <param name="background">An image to put beneath all results, in place of the runs' own.</param>
    public static Scene[] Apply(IReadOnlyList<CatalogueEntry> files, string? background)
    {
        Dictionary<string, string> byStem = files.DistinctBy(Stem).ToDictionary(Stem, file => file.Name);
        Scene[] ofRuns =
        [
            .. Recipes.SelectMany(recipe => Runs(byStem.Keys, recipe.Marks).Select(run => Fill(recipe.Scene, run, byStem, background)))
                .Where(scene => scene.Layers.Length > 0).OrderBy(scene => scene.Run, StringComparer.Ordinal),
        ];
        HashSet<string> shown = [.. ofRuns.SelectMany(scene => scene.Layers, (_, layer) => layer.File)];
        IEnumerable<Scene> tracts = files.Where(file => file.Kind == FileKind.Tracts && !shown.Contains(file.Name))
            .Select(file => Tracts(file.Name, background ?? AnisotropyBeside(file.Name, byStem)));
        Scene[] scenes = [.. ofRuns.Concat(tracts).Take(MostScenes)];
        return scenes.Length == 0 && files.FirstOrDefault(file => file.Kind is FileKind.Volume or FileKind.Surface) is { } first
            ? [new Scene(Path.GetFileName(first.Name), first.Kind == FileKind.Volume ? "slices" : "3d", new SceneLayer(first.Name))]
            : scenes;
    }

    private static SceneLayer Overlay(string suffix, string colours, params double[] window) =>
        new(suffix) { ColourMap = colours, Window = window, Opacity = 1 };

    private static string Stem(CatalogueEntry file) => file.Name[..^(ImageFormats.Ending(file.Name)?.Length ?? 0)];

    /// <summary>The hemispheres come before the plain form, which a command that was run on one side writes.</summary>
    private static string[] Sides(string suffix) => suffix.StartsWith('*') ? ["hemi-L_", "hemi-R_", ""] : [""];

    private static IEnumerable<string> Runs(IEnumerable<string> stems, string marks)
    {
        string[] endings = [.. marks.Split('|').SelectMany(Sides, (mark, side) => $"_{side}{mark.TrimStart('*')}")];
        return stems.Select(stem => endings.FirstOrDefault(ending => stem.EndsWith(ending, StringComparison.Ordinal)) is { } ending
            ? stem[..^ending.Length]
            : null).OfType<string>().Distinct();
    }

    private static Scene Fill(Scene recipe, string run, Dictionary<string, string> byStem, string? background)
    {
        string? Find(string? suffixes, string side) => suffixes?.TrimStart('*').Split('|')
            .Select(suffix => byStem.GetValueOrDefault(suffix.Length > 0 ? $"{run}_{side}{suffix}" : run)).FirstOrDefault(name => name is not null);
        SceneLayer? Found(SceneLayer layer, string side) =>
            ((layer.File.EndsWith(Anatomy, StringComparison.Ordinal) ? background : null) ?? Find(layer.File, side)) is { } file
                ? layer with { File = file, Map = Find(layer.Map, side) }
                : null;
        return recipe with { Run = run, Layers = [.. recipe.Layers.SelectMany(layer => Sides(layer.File), Found).OfType<SceneLayer>()] };
    }

    private static Scene Tracts(string name, string? background) => background is null
        ? new Scene(Path.GetFileName(name), "3d", new SceneLayer(name)) { Run = "Tracts" }
        : new Scene(Path.GetFileName(name), "all", new SceneLayer(background), new SceneLayer(name)) { Run = "Tracts", Recentres = true };

    /// <summary>The folder's FA map if there is just one, since another subject's would mislead.</summary>
    private static string? AnisotropyBeside(string name, Dictionary<string, string> byStem) =>
        byStem.Where(file => file.Key.EndsWith("_fa", StringComparison.Ordinal) && Path.GetDirectoryName(file.Key) == Path.GetDirectoryName(name))
            .ToArray() is [var only] ? only.Value : null;
}
