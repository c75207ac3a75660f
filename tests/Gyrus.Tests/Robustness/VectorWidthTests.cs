using System.Numerics.Tensors;
using Gyrus.Formats;
using Gyrus.Imaging;
using Gyrus.Numerics;
using Gyrus.Pipelines;
using Gyrus.Tests.Support;

namespace Gyrus.Tests.Robustness;

/// <summary>The quick counterpart of benchmarks/cases/vectors.py. The runtime picks its instructions at the start, so each run is a process.</summary>
public sealed class VectorWidthTests : IDisposable
{
    private static readonly (string Setting, int MostBits)[] Modes = [("DOTNET_EnableAVX512=0", 256), ("DOTNET_EnableHWIntrinsic=0", 0)];

    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    /// <summary>Inputs start with @, and results with %. The tolerance is a share of the result's root mean square.</summary>
    [Theory]
    [InlineData("denoise @image.nii -o %x_denoised.nii.gz", "denoised", 1e-4)]
    [InlineData("dwi tensor @dwi.nii --name x -o %", "fa", 1e-4)]
    [InlineData("cortex cruise --inside @white.nii --region @grey.nii --name x -o %", "cruise-gwb", 1e-3)]
    [InlineData("register --fixed @image.nii --moving @moved.nii --model affine --name x -o %", "warped", 0.01)]
    public void NarrowerVectorsOrNoneGiveNearlyTheSameImage(string command, string suffix, double tolerance)
    {
        new OddScene(19, 17, 15).Write(scratch.Folder);
        ImageFile.Write(scratch["moved.nii"], ImageFile.Read(scratch["image.nii"]).Moved(Affine.Translation(new(1.3, -0.6, 0.4))));
        object[] Words(string folder) =>
            [.. command.Split(' ').Select(word => word[0] switch { '@' => scratch[word[1..]], '%' => scratch[$"{folder}/{word[1..]}"], _ => word })];
        float[] Result(string folder) => ImageFile.Read(scratch[$"{folder}/x_{suffix}.nii.gz"]).WithoutMissing().Data;

        CommandLine.Succeeds(Words("widest"));
        foreach ((string setting, int mostBits) in Modes)
        {
            using var process = new GyrusProcess(Words($"{mostBits}"), "env", setting);
            var (status, error) = process.Wait();
            Assert.True(status == 0, error);
            Assert.InRange(RunRecord.TryRead(Directory.GetFiles(scratch[$"{mostBits}"], "*.run.json")[0])!.VectorBits!.Value, 0, mostBits);
            Assert.InRange(TensorPrimitives.Distance<float>(Result("widest"), Result($"{mostBits}")) / TensorPrimitives.Norm<float>(Result("widest")),
                0, tolerance);
        }
    }
}
