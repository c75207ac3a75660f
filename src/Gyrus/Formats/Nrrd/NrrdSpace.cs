using Gyrus.Formats.Tables;
using Gyrus.Numerics;

namespace Gyrus.Formats.Nrrd;

/// <summary>The space in which a header gives its vectors.</summary>
/// <param name="ToRas">Negates the axes that do not point right, forwards and up.</param>
/// <param name="Unit">Millimetres for each unit of length.</param>
/// <param name="IsAnatomical">Whether the header names the directions; if not, they are taken as LPS, as ITK takes them.</param>
internal sealed record NrrdSpace(Affine ToRas, double Unit, bool IsAnatomical)
{
    public static NrrdSpace Of(NrrdFields fields)
    {
        string name = (fields["space"] ?? "").ToUpperInvariant().Replace('_', '-').Replace("-TIME", "", StringComparison.Ordinal);
        double unit = Millimetres(fields["space units"]?.Split(['"', ' '], StringSplitOptions.RemoveEmptyEntries).FirstOrDefault());
        return name switch
        {
            "RIGHT-ANTERIOR-SUPERIOR" or "RAS" or "RAST" => new(Affine.Identity, unit, true),
            "LEFT-ANTERIOR-SUPERIOR" or "LAS" or "LAST" => new(Affine.Scaling(new Vector3D(-1, 1, 1)), unit, true),
            "LEFT-POSTERIOR-SUPERIOR" or "LPS" or "LPST" => new(SpaceNote.LpsFlip, unit, true),
            "" or "SCANNER-XYZ" or "3D-RIGHT-HANDED" or "3D-LEFT-HANDED" => new(SpaceNote.LpsFlip, unit, false),
            _ => throw new InputException($"the space '{NumberText.Excerpt(fields.Require("space"))}' is not one that NRRD defines."),
        };
    }

    public static double Millimetres(string? unit) => unit?.ToLowerInvariant() switch
    {
        null or "" or "???" or "mm" or "millimeter" or "millimeters" or "millimetre" or "millimetres" or "pixel" or "pixels" => 1,
        "um" or "µm" or "μm" or "micron" or "microns" or "micrometer" or "micrometers" or "micrometre" or "micrometres" => 1e-3,
        "nm" => 1e-6,
        "cm" => 10,
        "m" => 1000,
        _ => throw new InputException($"the unit '{NumberText.Excerpt(unit)}' is none of m, cm, mm, um and nm."),
    };

    /// <summary>A vector of 2 to 4 components in RAS millimetres; the fourth is time, and is dropped.</summary>
    public Vector3D Vector(string text, string field) => NrrdFields.Numbers(text, field) is { Length: >= 2 and <= 4 } parts
        ? ToRas.ApplyToDirection(new Vector3D(parts[0], parts[1], parts.ElementAtOrDefault(2))) * Unit
        : throw new InputException($"the field '{field}' holds '{NumberText.Excerpt(text)}' where a vector such as (1,0,0) is needed.");
}
