using System.Numerics;
using Gyrus.Imaging;
using Gyrus.Numerics;

namespace Gyrus.Formats;

/// <summary>Keeps the meaning of an image's values in a format that has other words for it, or none.</summary>
internal static class IntentTranslation
{
    /// <summary>Refuses or warns of what a format other than NIfTI cannot say.</summary>
    public static void CheckOutsideNifti(string path, ImageHeader header)
    {
        Intent intent = header.Intent;
        if (header.Components > 1 && (intent.IsNiftyReg || intent.IsSpmMapping) && !intent.IsRasDisplacement)
        {
            throw new InputException(
                path, $"this format cannot say that the image is a transform of {(intent.IsNiftyReg ? "NiftyReg" : "SPM")}'s; "
                    + "make an ITK displacement field of it with 'gyrus compose' first.");
        }

        if (intent is { IsStatistic: true, First: not 0 })
        {
            InputWarnings.Raise(path, "this format does not keep the kind of statistic and its degrees of freedom; NIfTI does.");
        }
    }

    /// <summary>Whether vectors must be turned into LPS, which is what NRRD's space and NIfTI's plain vectors are in.</summary>
    public static bool NeedsLps(ImageHeader header, bool isNifti) =>
        header is { Components: 3, VectorsToRas: { } axes } && axes != SpaceNote.LpsFlip && !(isNifti && header.Intent.IsRasDisplacement);

    public static IEnumerable<Volume<float>> InLps<T>(ImageHeader header, IEnumerable<Volume<T>> frames)
        where T : unmanaged, INumber<T>
    {
        Affine toLps = SpaceNote.LpsFlip * header.VectorsToRas!.Value;
        Volume<float>[] parts = [.. frames.Select(frame => frame.ToFloat())];
        int times = parts.Length / 3;
        for (int time = 0; time < times; time++)
        {
            float[] x = parts[time].Data, y = parts[times + time].Data, z = parts[2 * times + time].Data;
            for (int i = 0; i < x.Length; i++)
            {
                Vector3D turned = toLps.ApplyToDirection(new Vector3D(x[i], y[i], z[i]));
                (x[i], y[i], z[i]) = ((float)turned.X, (float)turned.Y, (float)turned.Z);
            }
        }

        return parts;
    }
}
