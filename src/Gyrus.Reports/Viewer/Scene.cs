namespace Gyrus.Reports.Viewer;

/// <summary>A ready-made view of one run.</summary>
/// <param name="Title">What it shows.</param>
/// <param name="Layout">"slices", "all" (slices and 3D) or "3d".</param>
/// <param name="Layers">Volumes from the bottom up, and meshes.</param>
internal sealed record Scene(string Title, string Layout, params SceneLayer[] Layers)
{
    /// <summary>The start that the names of the run's files share.</summary>
    public string Run { get; init; } = "";

    /// <summary>Whether the crosshair goes to what is shown. Otherwise it stays in place among the views of one run.</summary>
    public bool Recentres { get; init; }
}

/// <summary>A file, and how to draw it. What is not set follows from the file.</summary>
internal sealed record SceneLayer(string File)
{
    public string? ColourMap { get; init; }

    public double[]? Window { get; init; }

    public double? Opacity { get; init; }

    /// <summary>A surface's colour as 0xRRGGBB.</summary>
    public int? Colour { get; init; }

    /// <summary>The file of values that colour a surface.</summary>
    public string? Map { get; init; }
}
