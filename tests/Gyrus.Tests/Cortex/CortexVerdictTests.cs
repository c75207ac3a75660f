using Gyrus.Atlases;
using Gyrus.Cortex;
using Gyrus.Imaging;
using Gyrus.Intensity;
using Gyrus.Numerics;
using Gyrus.Tests.Support;

namespace Gyrus.Tests.Cortex;

public class CortexVerdictTests
{
    private static readonly Grid Ordinary = Phantom.Cube(8);
    private static readonly ScanQuality Sharp = new(1, 0.05);

    [Fact]
    public void AGoodCortexPassesInSilence() => Assert.Empty(Warnings(Ordinary, Sharp, Side(2.5f), Side(2.55f)));

    [Fact]
    public void EachFaultIsNamedAlone()
    {
        Grid thick = Phantom.Centred(8, 8, 8, new Vector3D(0.7, 0.7, 3));
        Assert.Contains("slices are 3.0 mm thick", Assert.Single(Warnings(thick, Sharp, Side(2.5f), Side(2.5f))));
        Assert.Contains("blurred", Assert.Single(Warnings(Ordinary, new(1.7, 0.05), Side(2.5f), Side(2.5f))));
        Assert.Contains("4.0 times the noise", Assert.Single(Warnings(Ordinary, Sharp with { RawNoise = 0.25 }, Side(2.5f), Side(2.5f))));
        Assert.Contains("rough", Assert.Single(Warnings(Ordinary, Sharp, Side(2.5f), Side(2.5f, roughness: 30))));
        Assert.Contains("differ by 0.30 mm", Assert.Single(Warnings(Ordinary, Sharp, Side(2.3f), Side(2.6f))));
        Assert.Contains("of the other's cortex", Assert.Single(Warnings(Ordinary, Sharp, Side(2.5f), Side(2.5f, voxels: 70))));
        Assert.Contains("left cortex has a median thickness of 1.85", Assert.Single(Warnings(Ordinary, Sharp, Side(1.85f), Side(1.95f))));
    }

    private static IEnumerable<string> Warnings(Grid scan, ScanQuality quality, CruiseResult left, CruiseResult right) =>
        CortexVerdict.Of(scan, quality, new AtlasScale(1, IsHuman: true), left, right).Where(check => !check.Holds).Select(check => check.Warning);

    /// <summary>Most of its vertices are on the medial wall, which must not count.</summary>
    private static CruiseResult Side(float thickness, double roughness = 15, int voxels = 100) => new()
    {
        Cortex = new Volume<byte>(Ordinary, [.. Enumerable.Range(0, Ordinary.Count).Select(i => i < voxels ? (byte)1 : (byte)0)]),
        VertexThickness = [thickness, 0, 0],
        MedialWall = [false, true, true],
        Roughness = roughness,
    };
}
