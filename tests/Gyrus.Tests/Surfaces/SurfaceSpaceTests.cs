using Gyrus.Formats;
using Gyrus.Formats.Meshes;
using Gyrus.Imaging;
using Gyrus.Numerics;
using Gyrus.Surfaces;
using Gyrus.Tests.Support;

namespace Gyrus.Tests.Surfaces;

public sealed class SurfaceSpaceTests : IDisposable
{
    private static readonly Vector3D Offset = new(6, -14, 9);
    private static readonly Grid Head = Phantom.Cube(40, 2);
    private static readonly Mesh White = MarchingCubes.Extract(Phantom.Of(Head, point => (float)(point.Length - 15)));
    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Theory]
    [InlineData(true, true)]
    [InlineData(true, false)]
    [InlineData(false, true)]
    [InlineData(false, false)]
    public void TheImageTellsWhetherTheOffsetIsStillToBeApplied(bool inScannerSpace, bool isMask)
    {
        Volume<float> image = Phantom.Of(Head, point => isMask ? point.Length < 20 ? 1f : 0 : point.Length < 15 ? 110 : point.Length < 38 ? 70 : 0);
        ImageFile.Write(scratch["image.nii"], image);
        MeshFile.Write(scratch["a.surf.gii"], inScannerSpace ? White : White.Transformed(Affine.Translation(-Offset)));
        string geometry = string.Concat(Enumerable.Range(0, 3).Select(
            axis => FormattableString.Invariant($"<MD><Name>VolGeomC_{"RAS"[axis]}</Name><Value>{Offset[axis]}</Value></MD>")));
        string text = File.ReadAllText(scratch["a.surf.gii"]).Replace("SCANNER_ANAT", "UNKNOWN", StringComparison.Ordinal);
        File.WriteAllText(scratch["a.surf.gii"], text.Insert(text.IndexOf("<MD>", StringComparison.Ordinal), geometry));

        Mesh Read() => MeshFile.Read(scratch["a.surf.gii"], image, out _);
        Images.AssertNear(White.Vertices[0], (inScannerSpace ? Heard.Once("scanner space already", Read) : Heard.Nothing(Read)).Vertices[0]);
        CommandLine.Succeeds("convert", scratch["a.surf.gii"], scratch["b.surf.gii"], "--like", scratch["image.nii"]);
        Images.AssertNear(White.Vertices[0], MeshFile.Read(scratch["b.surf.gii"]).Vertices[0]);
        CommandLine.Succeeds("surface", "sample", scratch["image.nii"], "--surface", scratch["a.surf.gii"], "-o", scratch["c.func.gii"]);
        Assert.All(VertexDataFile.Read(scratch["c.func.gii"])[0].Values, value => Assert.InRange(value, isMask ? 0.99 : 70.5, isMask ? 1.01 : 110));
    }

    [Fact]
    public void AStatisticAtTheVerticesKeepsItsDegreesOfFreedom()
    {
        VertexDataFile.Write(scratch["a.func.gii"], [new VertexMap("t", [1, 2]) { Statistic = "TTEST", StatisticParameters = [("intent_p1", "27")] }]);
        Assert.Empty(MeshFile.Convert(scratch["a.func.gii"], scratch["b.func.gii"]));
        Assert.Matches(@"(?s)NIFTI_INTENT_TTEST.*intent_p1</Name>\s*<Value>27<", File.ReadAllText(scratch["b.func.gii"]));
    }
}
