using System.Numerics;
using System.Numerics.Tensors;
using Gyrus.Imaging;
using Gyrus.Intensity;
using Gyrus.Numerics;

namespace Gyrus.Rodent.Anatomy;

/// <summary>Ventricles and tracts, which tell front from back where a slab shows too little of the outline.</summary>
internal static class InnerDetail
{
    private const double FineMillimetres = 0.2, CoarseMillimetres = 0.6;

    /// <summary>Limits the say of a lesion or a vessel, as a share of the local intensity.</summary>
    private const float LargestContrast = 0.15f;

    /// <summary>Each voxel's contrast to its surroundings.</summary>
    public static Volume<float> Of(Volume<float> image, double size)
    {
        Volume<float> detail = Gaussian.Smooth(image, FineMillimetres * size), around = Gaussian.Smooth(image, CoarseMillimetres * size);
        TensorPrimitives.Add(around.Data, float.Epsilon, around.Data);
        TensorPrimitives.Divide(detail.Data, around.Data, detail.Data);
        TensorPrimitives.Clamp(detail.Data, 1 - LargestContrast, 1 + LargestContrast, detail.Data);
        return detail;
    }

    /// <summary>The correlation between a scan's detail and the atlas's. Its sign depends on the contrast.</summary>
    public static double Correlation(Volume<float> detail, BrainOutline outline, Affine pose)
    {
        const int FewestPoints = 100;
        (LinearSampler sampler, Matrix4x4 toVoxel) = (new LinearSampler(detail), (detail.Grid.WorldToVoxel * pose).ToMatrix());
        (float[] seen, float[] expected, int count) = (new float[outline.Interior.Length], new float[outline.Interior.Length], 0);
        for (int i = 0; i < seen.Length; i++)
        {
            if (Vector3.Transform(outline.Interior[i], toVoxel) is var voxel && sampler.Covers(voxel))
            {
                (seen[count], expected[count]) = (sampler.At(voxel), outline.Detail[i]);
                count++;
            }
        }

        float correlation = count < FewestPoints ? 0 : TensorPrimitives.CosineSimilarity(Centred(seen[..count]), Centred(expected[..count]));
        return float.IsFinite(correlation) ? correlation : 0;
    }

    private static float[] Centred(float[] values)
    {
        TensorPrimitives.Subtract(values, values.Average(), values);
        return values;
    }
}
