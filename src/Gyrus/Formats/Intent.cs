namespace Gyrus.Formats;

/// <summary>What an image's values mean, in NIfTI's terms.</summary>
/// <param name="Code">Such as 3 for a t statistic; 0 if nothing is said.</param>
/// <param name="Name">A program's own word for it, of up to 15 characters.</param>
/// <param name="First">The first parameter, such as a statistic's degrees of freedom.</param>
/// <param name="Second">The second parameter.</param>
/// <param name="Third">The third parameter.</param>
internal sealed record Intent(int Code, string Name = "", double First = 0, double Second = 0, double Third = 0)
{
    /// <summary>Displacements are in RAS by the standard; plain vectors are in LPS by ITK's custom.</summary>
    public const int Displacement = 1006, Vector = 1007;

    /// <summary>NiftyReg's kinds of transform, which it keeps in the first parameter.</summary>
    public const int NiftyRegPositions = 0, NiftyRegDisplacements = 1, NiftyRegCubicSpline = 2;

    public static Intent None { get; } = new(0);

    public bool IsStatistic => Code is >= 2 and <= 24;

    public bool IsNiftyReg => Name.StartsWith("NREG_", StringComparison.Ordinal);

    /// <summary>Which of its kinds a transform of NiftyReg's is; null for any other image, and for the oldest releases' files.</summary>
    public double? NiftyRegKind => Name == "NREG_TRANS" ? First : null;

    /// <summary>Whether this is one of SPM's y_ files.</summary>
    public bool IsSpmMapping => Code == Vector && Name == "Mapping";

    public bool IsRasDisplacement => IsNiftyReg ? NiftyRegKind == NiftyRegDisplacements : Code == Displacement;
}
