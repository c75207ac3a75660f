using System.Numerics.Tensors;
using Gyrus.Formats;
using Gyrus.Formats.Bruker;
using Gyrus.Formats.Tables;
using Gyrus.Imaging;
using Gyrus.Numerics;
using Gyrus.Pipelines;
using Gyrus.Tests.Robustness;
using Gyrus.Tests.Support;
using MathNet.Numerics.Statistics;

namespace Gyrus.Tests.Formats;

public sealed class RealBrukerTests : IDisposable
{
    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [SharedDataTheory]
    [InlineData("pv5_banana", "sbref")]
    [InlineData("pv6_cest", "T2w")]
    [InlineData("pv6_phantom", "T1w")]
    [InlineData("pv360_mouse", "localizer localizer localizer T2w T1w sbref fieldmap")]
    public void EveryStudyConverts(string name, string suffixes)
    {
        IReadOnlyList<string> paths = BrukerToBids.Write(BrukerStudy.Open(SharedData.At($"mouse/{name}")), scratch.Folder);
        Assert.Equal(suffixes.Split(' '), paths.Select(path => ImageFormats.Stem(path).Split('_')[^1]));
    }

    [SharedDataFact]
    public void ThePhantomEqualsAnotherProgramsConversion()
    {
        float[] ours = ImageFile.Read(SharedData.At("mouse/pv6_phantom")).Data, theirs =
            ImageFile.Read(SharedData.At("mouse/pv6_phantom/reference.nii.gz")).Data;
        double slope = ParameterList.Read(SharedData.At("mouse/pv6_phantom/1/pdata/1/visu_pars")).Number("VisuCoreDataSlope")!.Value;
        Assert.InRange(ours.Zip(theirs, (scaled, stored) => Math.Abs(scaled / slope - stored)).Max(), 0, 0.01);
    }

    [SharedDataFact]
    [Trait(Trouble.Trait, Trouble.BrukerPose)]
    public void TheMouseIsUprightAndItsLocalizersCutItsSlices()
    {
        IReadOnlyList<BrukerImage> images = BrukerStudy.Open(SharedData.At("mouse/pv360_mouse")).Images;
        Volume<float> flash = images.Single(image => image.Kind == ScanKind.T1Weighted).Read().Frames[0];

        // Seen in the slices: the top of the head is in the first rows, and the brainstem in the first slice.
        Assert.Equal("RIA", AxisCodes.Of(flash.Grid));
        Assert.All(images.Take(3), localizer =>
        {
            Volume<float> plane = localizer.Read().Frames[0];
            double Agreement(Vector3D voxels)
            {
                // Five thin cuts span the localizer's thickness.
                Affine thin = Affine.Scaling(new(1, 1, 0.2)) with { Offset = voxels with { Z = -0.4 } };
                Volume<float> slab = flash.LinearOn(plane.Grid.Derive(plane.Grid.SizeX, plane.Grid.SizeY, 5, thin), float.NaN);
                float[] cut = new float[plane.Data.Length];
                for (int z = 0; z < slab.Grid.SizeZ; z++)
                {
                    TensorPrimitives.Add(cut, slab.Slice(z), cut);
                }

                int[] shared = [.. Enumerable.Range(0, cut.Length).Where(i => float.IsFinite(cut[i]))];
                return Correlation.Pearson(shared.Select(i => (double)cut[i]), shared.Select(i => (double)plane.Data[i]));
            }

            // In the horizontal plane the skull's edges run from front to back, so only the sagittal plane pins that direction.
            Vector3D[] across = [default, new(4, 0, 0), new(-4, 0, 0)], along = [new(0, 4, 0), new(0, -4, 0)];
            Assert.Equal(default, across.Concat(AxisCodes.Of(plane.Grid) == "RPI" ? [] : along).MaxBy(Agreement));
            Assert.InRange(Agreement(default), 0.6, 1);
        });
    }

    [SharedDataFact]
    public void EchoesAreTakenFromBetweenTheSlices()
    {
        IReadOnlyList<string> paths = BrukerToBids.Write(BrukerStudy.Open(WithVoxels("msme")), scratch["bids"]);
        string third = paths.Single(path => path.EndsWith("run-11_echo-3_MESE.nii.gz", StringComparison.Ordinal));
        Assert.Equal(11 + 6, paths.Count);
        Assert.Equal(0.024, Sidecar.Beside(third)!.Number("EchoTime"));
        Assert.Equal((4 * 11 + 2) * 9.1758, ImageFile.Read(third)[7, 7, 4], 0.01);
        string map = paths.Single(path => path.EndsWith("desc-T2RelaxationTime_map.nii.gz", StringComparison.Ordinal));
        Assert.Equal(("ms", 6 * 4 + 2f), (Sidecar.Beside(map)!.Text("Units"), ImageFile.Read(map)[7, 7, 4]));
        Assert.Equal(11, ImageFile.ReadSeries(scratch["msme"]).Frames.Count);
    }

    [SharedDataFact]
    public void GradientsAgreeWithParaVisionsOwnMatricesInImageAxes()
    {
        string scan = WithVoxels("dti");
        IReadOnlyList<string> paths = BrukerToBids.Write(BrukerStudy.Open(scan), scratch["bids"]);
        Assert.Equal(1 + 23, paths.Count);
        DiffusionScan dwi = DiffusionFile.Read(paths[0]);
        Assert.Equal((5 * 34 + 1) * 41.8182, dwi.Series.Frames[34][0, 0, 1], 0.05);
        Assert.Equal(5, Enumerable.Range(0, 35).Count(dwi.Gradients.IsUnweighted));
        double[] matrices = ParameterList.Read(Path.Combine(scan, "method")).Numbers("PVM_DwBMatImag");
        File.Delete(Path.Combine(scan, "method"));
        GradientTable withoutMethod = DiffusionFile.Read(scan).Gradients;
        Affine toImage = dwi.Series.Grid.VoxelToWorld.OrthogonalPart().Transposed();
        Assert.All(Enumerable.Range(5, 30), volume =>
        {
            Vector3D direction = toImage.ApplyToDirection(dwi.Gradients.Directions[volume]);
            double weighting = Enumerable.Range(0, 9).Sum(cell => matrices[9 * volume + cell] * direction[cell / 3] * direction[cell % 3]);
            Assert.InRange(weighting / dwi.Gradients.BValues[volume], 0.99, 1.0001);
            Assert.Equal(1, Math.Abs(withoutMethod.Directions[volume].Dot(dwi.Gradients.Directions[volume])), 1e-6);
        });
    }

    [SharedDataFact]
    public void SlicesWithAGapKeepTheirThickness()
    {
        Assert.Contains("no 2dseq", CommandLine.Refuses("bruker", "list", SharedData.At("mouse/pv360_headers/epi")));
        string path = Assert.Single(BrukerToBids.Write(BrukerStudy.Open(WithVoxels("epi")), scratch["bids"]));
        Assert.Equal(1.25, ImageFile.ReadGrid(path).Spacing.Z, 1e-5);
        Assert.Equal(1, Sidecar.Beside(path)!.Number("SliceThickness"));
    }

    /// <summary>Copies a scan that has only headers, and fills each frame with its own number.</summary>
    private string WithVoxels(string name)
    {
        string source = SharedData.At($"mouse/pv360_headers/{name}");
        foreach (string file in Directory.GetFiles(source, "*", SearchOption.AllDirectories))
        {
            AtomicFile.WriteBytes(Path.Combine(scratch[name], Path.GetRelativePath(source, file)), File.ReadAllBytes(file));
        }

        foreach (string folder in Directory.GetDirectories(Path.Combine(scratch[name], "pdata")))
        {
            ParameterList visu = ParameterList.Read(Path.Combine(folder, "visu_pars"));
            using FileStream voxels = File.Create(Path.Combine(folder, "2dseq"));
            for (int frame = 0; frame < visu.Number("VisuCoreFrameCount"); frame++)
            {
                byte[] word = visu.Text("VisuCoreWordType") switch
                {
                    "_16BIT_SGN_INT" => BitConverter.GetBytes((short)frame),
                    "_32BIT_SGN_INT" => BitConverter.GetBytes(frame),
                    _ => BitConverter.GetBytes((float)frame),
                };
                voxels.Write([.. Enumerable.Repeat(word, (int)visu.Numbers("VisuCoreSize").Aggregate((a, b) => a * b)).SelectMany(bytes => bytes)]);
            }
        }

        return scratch[name];
    }
}
