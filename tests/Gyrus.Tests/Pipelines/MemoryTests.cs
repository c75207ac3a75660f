using Gyrus.Formats;
using Gyrus.Imaging;
using Gyrus.Numerics;
using Gyrus.Pipelines;
using Gyrus.Tests.Support;

namespace Gyrus.Tests.Pipelines;

public sealed class MemoryTests
{
    private const long Mebibyte = 1 << 20, Heap = 8000 * Mebibyte;

    [Theory]
    [InlineData("", 8000, "machine")]
    [InlineData("SLURM_MEM_PER_NODE=3000", 3000, "Slurm")]
    [InlineData("SLURM_MEM_PER_NODE=0", 8000, "machine")]
    [InlineData("SLURM_MEM_PER_NODE=9000", 8000, "machine")]
    [InlineData("SLURM_MEM_PER_CPU=500 SLURM_CPUS_ON_NODE=4", 2000, "Slurm")]
    [InlineData("DOTNET_GCHeapHardLimit=1F4000000", 8000, "GCHeapHardLimit")]
    [InlineData("SLURM_MEM_PER_NODE=3000 GYRUS_MEMORY_GB=15.5", 15872, "GYRUS_MEMORY_GB")]
    public void TheTightestLimitCountsUnlessItIsOverridden(string environment, long mebibytes, string source)
    {
        MemoryLimit limit = Find(environment);
        Assert.Equal(mebibytes * Mebibyte, limit.Bytes);
        Assert.Contains(source, limit.Source);
    }

    [Fact]
    public void AnOverrideThatIsNoNumberIsRefused() =>
        Assert.Contains("'7,5'", Assert.Throws<InputException>(() => Find("GYRUS_MEMORY_GB=7,5")).Message);

    [Fact]
    public void ARefusalGivesBothFiguresTheMendAndTheOverride()
    {
        MemoryLimit limit = Find("SLURM_MEM_PER_NODE=1000");
        limit.Require(1200 * Mebibyte);
        Assert.Matches(
            @"about 2\.5 GiB.*Slurm job allows 1000 MiB.*--mem.*GYRUS_MEMORY_GB=3\.",
            Assert.Throws<InputException>(() => limit.Require(2560 * Mebibyte)).Message);
    }

    [Fact]
    public void TheCortexEstimateFollowsTheVoxels()
    {
        static double Gibibytes(int size, double voxel) =>
            MemoryEstimate.Cortex(Phantom.Centred(size, size, size, new Vector3D(voxel, voxel, voxel)), images: 1) / (1024.0 * Mebibyte);
        Assert.InRange(Gibibytes(256, 1), 0.7, 1.3);

        // Measured peaks are 14 times as high for 14 times the voxels and 28 times those of the working grid.
        Assert.InRange(Gibibytes(768, 1 / 3.0) / Gibibytes(256, 1), 15, 20);
    }

    [InstalledTheory("env")]
    [InlineData("cortex run --t1w IN")]
    [InlineData("fetal run -i IN -i IN")]
    [InlineData("denoise IN")]
    [InlineData("register --fixed IN --moving IN")]
    [InlineData("laminar layer --rim IN")]
    [InlineData("dwi tensor IN")]
    public void UnderAHeapLimitACommandIsRefusedBeforeItReads(string line)
    {
        using var scratch = new Scratch();
        ImageFile.Write(scratch["in.nii.gz"], new Volume<byte>(Phantom.Cube(256)));
        using var run = new GyrusProcess(
            [.. line.Split(' ').Select(word => word == "IN" ? scratch["in.nii.gz"] : word), "-o", scratch["out/x.nii"]],
            "env", "DOTNET_GCHeapHardLimit=0x4000000");
        (int status, string error) = run.Wait();
        Assert.Equal(2, status);
        Assert.Matches("in.nii.gz: this needs about .* DOTNET_GCHeapHardLimit allows 64 MiB", error);
        Assert.False(Directory.Exists(scratch["out"]));
    }

    private static MemoryLimit Find(string environment) => MemoryLimit.Find(
        name => environment.Split(' ').Select(pair => pair.Split('=')).FirstOrDefault(pair => pair[0] == name)?[1], Heap);
}
