using System.Text.Json.Serialization;

namespace Gyrus.Reports.Viewer;

/// <summary>What the viewer does with a file, in the order that it lists them.</summary>
[JsonConverter(typeof(JsonStringEnumConverter<FileKind>))]
internal enum FileKind
{
    Report,
    Volume,
    Surface,

    /// <summary>Values or labels at the vertices of a surface.</summary>
    Map,
    Tracts,

    /// <summary>A picture or a table, which the browser opens by itself.</summary>
    Document,
}
