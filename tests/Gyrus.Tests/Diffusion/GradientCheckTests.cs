using Gyrus.Diffusion;
using Gyrus.Diffusion.Models;
using Gyrus.Formats;
using Gyrus.Imaging;
using Gyrus.Numerics;
using Gyrus.Tests.Robustness;
using Gyrus.Tests.Support;

namespace Gyrus.Tests.Diffusion;

public sealed class GradientCheckTests
{
    [SharedDataTheory]
    [InlineData("dwi/adult20/dwi.nii.gz")]
    [InlineData("dwi/adult15/WIP_dti_ax_601.nii.gz")]
    public void MendsFaultsOfEachKindInARealTable(string file)
    {
        DiffusionScan scan = DiffusionFile.Read(SharedData.At(file));
        Volume<byte> mask = scan.BrainMask(null);
        Affine toWorld = GradientFile.FslToWorld(mask.Grid);
        Assert.Null(GradientCheck.Run(scan, mask).Fault);
        foreach (AxisArrangement fault in AxisArrangement.All.Where((_, i) => i % 3 == 2))
        {
            GradientCheckResult result =
                GradientCheck.Run(new DiffusionScan(scan.Series, scan.Gradients.Rotated(toWorld * fault.Matrix * toWorld.Transposed())), mask);
            Assert.All(
                result.Corrected.Directions.Zip(scan.Gradients.Directions).Skip(1),
                pair => Assert.Equal(1, Math.Abs(pair.First.Dot(pair.Second)), 1e-6));
        }
    }

    [Fact]
    [Trait(Trouble.Trait, Trouble.WrongGradients)]
    public void NamesAFlippedAxisAndASwap()
    {
        DiffusionScan scan =
            DiffusionPhantom.Scan(Phantom.Cube(26, 1.5).Reoriented("LAS"), DiffusionPhantom.Table(8), DiffusionPhantom.Arch, noise: 5);
        string? Fault(Affine change) => GradientCheck.Run(new DiffusionScan(scan.Series, scan.Gradients.Rotated(change))).Fault;
        Assert.Null(Fault(Affine.Identity));
        Assert.Equal("y is flipped (the rows should be x,-y,z)", Fault(Affine.Scaling(new(1, -1, 1))));
        Assert.Equal("y and z are swapped (the rows should be x,z,y)", Fault(new Affine(new(1, 0, 0), new(0, 0, 1), new(0, 1, 0), default)));
    }
}
