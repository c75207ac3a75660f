namespace Gyrus.Imaging;

/// <summary>What a value in a label image stands for.</summary>
/// <param name="Id">The voxel value.</param>
/// <param name="Name">The region's name.</param>
/// <param name="Colour">Its colour as 0xRRGGBB.</param>
public sealed record Label(int Id, string Name, int Colour)
{
    /// <summary>A label whose colour follows from its id, so that neighbouring ids differ clearly.</summary>
    internal static Label WithDefaultColour(int id, string name)
    {
        const double GoldenAngle = 2.399963229728653;
        int Channel(int k) => (int)(150 + 100 * Math.Cos(id * GoldenAngle + k * 2 * Math.PI / 3));
        return new Label(id, name, Channel(0) << 16 | Channel(1) << 8 | Channel(2));
    }

    /// <summary>A label that has no name but its number, such as "label 7".</summary>
    internal static Label Numbered(int id, string kind = "label") => WithDefaultColour(id, FormattableString.Invariant($"{kind} {id}"));
}
