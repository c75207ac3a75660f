using System.Numerics;
using Gyrus.Imaging;
using Gyrus.Intensity;
using Gyrus.LevelSets;
using Gyrus.Numerics;
using Gyrus.Registration;

namespace Gyrus.Rodent.Anatomy;

/// <summary>Points on and in the atlas's brain, relative to its centre. They are shuffled, so any first few cover the whole.</summary>
internal sealed class BrainOutline
{
    private const double SpacingMillimetres = 0.2, SmoothingMillimetres = 0.3, DepthMillimetres = 0.7;
    private const int MostInside = 8000;

    public BrainOutline(AtlasModel model)
    {
        Grid grid = model.Brain.Grid.WithSpacing(SpacingMillimetres * model.Size);
        Volume<float> smooth = Gaussian.Smooth(model.Brain.ToFloat().LinearOn(grid, outside: null), SmoothingMillimetres * model.Size);
        Volume<byte> brain = ConnectedComponents.FillHoles(smooth.Above(0.42f));
        Volume<float> depth = DistanceTransform.ToBackground(brain);
        Centre = Extent.Of(brain).Centre;
        int[] voxels = [.. Enumerable.Range(0, grid.Count).Where(i => brain.Data[i] != 0)];
        new Random(1).Shuffle(voxels);
        int[] border = [.. voxels.Where(i => depth.Data[i] < 1.1 * grid.Spacing.Largest)];
        var sampler = new LinearSampler(smooth);
        Surface = [.. border.Select(i => (Vector3)(grid.World(i) - Centre))];
        Inward = [.. border.Select(i =>
        {
            sampler.At((Vector3)grid.WorldToVoxel.Apply(grid.World(i)), out Vector3 slope);
            return (Vector3)grid.VoxelToWorld.ApplyToDirection(slope).Normalised();
        })];
        int[] deep = [.. voxels.Where(i => depth.Data[i] > DepthMillimetres * model.Size).Take(MostInside)];
        Interior = [.. deep.Select(i => (Vector3)(grid.World(i) - Centre))];

        // With the outside as bright as the cortex, the outline leaves no mark on the detail.
        Volume<float> detail = InnerDetail.Of(model.Image.Masked(model.Brain, 1f).LinearOn(grid, outside: null), model.Size);
        Detail = [.. deep.Select(i => detail.Data[i])];
    }

    public Vector3D Centre { get; }

    public Vector3[] Surface { get; }

    /// <summary>The unit normal at each point of <see cref="Surface"/>.</summary>
    public Vector3[] Inward { get; }

    public Vector3[] Interior { get; }

    /// <summary>The <see cref="InnerDetail"/> at each point of <see cref="Interior"/>.</summary>
    public float[] Detail { get; }
}
