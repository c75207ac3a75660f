using Gyrus.Atlases;

namespace Gyrus.Rodent.Anatomy;

/// <summary>
/// The textbook order of T2w intensities, relative to the cortex: fluid is bright, and tissue darkens with its myelin.
/// These round numbers only start the fit to each scan.
/// </summary>
internal static class UsualContrast
{
    private const float Fluid = 1.5f, Grey = 1, MyelinatedGrey = 0.88f, White = 0.72f;

    private static readonly Dictionary<int, float> ByAllenId = new()
    {
        [73] = Fluid, // ventricular systems
        [1009] = White, // fibre tracts
        [549] = MyelinatedGrey, // thalamus
        [313] = MyelinatedGrey, // midbrain
        [1065] = MyelinatedGrey, // hindbrain
        [818] = MyelinatedGrey, // globus pallidus
        [519] = MyelinatedGrey, // cerebellar nuclei
        [795] = Grey, // periaqueductal grey
        [302] = Grey, // superficial superior colliculus
        [840] = Grey, // olfactory nerve, which has no myelin
        [116] = Grey, // choroid plexus
    };

    public static float Of(int id, MouseAtlas atlas) =>
        atlas.HasAllenIds ? ByAllenId.GetValueOrDefault(atlas.Tree.Lineage(id).FirstOrDefault(ByAllenId.ContainsKey), Grey) : Grey;
}
