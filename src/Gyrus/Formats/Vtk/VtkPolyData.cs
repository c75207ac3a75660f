using System.Numerics;

namespace Gyrus.Formats.Vtk;

/// <summary>The geometry of a legacy VTK file, in RAS millimetres.</summary>
internal sealed class VtkPolyData
{
    public Vector3[] Points { get; set; } = [];

    public VtkCells Polygons { get; set; } = VtkCells.None;

    public VtkCells Strips { get; set; } = VtkCells.None;

    public VtkCells Lines { get; set; } = VtkCells.None;

    /// <summary>Values at the points, without normals, colours and texture coordinates.</summary>
    public List<VtkArray> PointData { get; init; } = [];

    public List<VtkArray> CellData { get; } = [];

    /// <summary>Whether the file also has arrays of the kinds that are not read.</summary>
    public bool HasOtherArrays { get; set; }
}

/// <summary>Named values, with the components of each point or cell side by side.</summary>
internal sealed record VtkArray(string Name, int Components, double[] Values, bool IsInteger = false);
