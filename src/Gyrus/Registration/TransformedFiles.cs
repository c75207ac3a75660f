using System.Globalization;
using System.Numerics;
using Gyrus.Formats.Landmarks;
using Gyrus.Formats.Meshes;
using Gyrus.Formats.Tables;
using Gyrus.Formats.Tracts;
using Gyrus.Imaging;
using Gyrus.Numerics;

namespace Gyrus.Registration;

/// <summary>Rewrites files of meshes, streamlines and points with each position mapped, and all else kept.</summary>
internal static class TransformedFiles
{
    public static IReadOnlyList<string> Mesh(string source, string target, Transform map, Grid? grid)
    {
        SurfaceFormat.Require(target, mesh: true);
        SurfaceContent content = SurfaceFiles.Read(source);
        if (content.Mesh is null || !content.Metadata.IsAnatomical)
        {
            throw new InputException(source, "the file holds no vertices that lie in the head, so there is nothing to move.");
        }

        content = content with { Mesh = map.Apply(content.Mesh), Metadata = content.Metadata with { Volume = null } };
        Overlap.Notice(content.Mesh.Vertices, grid, source);
        List<string> warnings = [];
        SurfaceFiles.Write(target, SurfaceFiles.Fit(target, content, warnings));
        return warnings;
    }

    /// <summary>The grid is the one that a .trk header is to name.</summary>
    public static void Streamlines(string source, string target, Transform map, Grid? grid)
    {
        Vector3[] Move(Vector3[] points)
        {
            map.Map(points);
            return points;
        }

        Tractogram given = TractogramFile.Read(source);
        Overlap.Notice(given.Streamlines.SelectMany(Move), grid, source);
        TractogramFile.Write(target, new Tractogram(given.Streamlines.Select(Move)) { Grid = grid ?? given.Grid, ReadValues = given.ReadValues });
    }

    public static void Landmarks(string source, string target, Transform map) =>
        LandmarkFile.Write(target, LandmarkFile.Read(source).Select(landmark => landmark with { Position = map.Apply(landmark.Position) }));

    /// <summary>A table with the columns x, y and z in RAS millimetres, or of just three columns without a header.</summary>
    public static void Points(string source, string target, Transform map)
    {
        TextTable table = TextTable.Read(source);
        bool bare = table.Header.Count == 0 && table.Rows.All(row => row.Count == 3);
        int[] columns = bare ? [0, 1, 2] : [table.Require("x"), table.Require("y"), table.Require("z")];
        object?[] Move(TextRow row)
        {
            var point = new Vector3D(row.Number(columns[0]), row.Number(columns[1]), row.Number(columns[2]));
            Vector3D moved = double.IsFinite(point.Length) ? map.Apply(point) : point * double.NaN;
            return [.. row.Cells.Select((cell, i) => Array.IndexOf(columns, i) is >= 0 and var axis ? moved[axis] : Kept(cell))];
        }

        TableWriter.Write(target, bare ? ["x", "y", "z"] : table.Header, [.. table.Rows.Select(Move)]);
    }

    /// <summary>A negative number must not be taken for text that starts like a formula.</summary>
    private static object Kept(string cell) =>
        cell is ['-', ..] && decimal.TryParse(cell, NumberStyles.Float, CultureInfo.InvariantCulture, out decimal number) ? number : cell;
}
