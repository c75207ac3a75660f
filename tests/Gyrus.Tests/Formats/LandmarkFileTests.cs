using System.Text;
using CsCheck;
using Gyrus.Formats.Landmarks;
using Gyrus.Numerics;
using Gyrus.Tests.Support;

namespace Gyrus.Tests.Formats;

public sealed class LandmarkFileTests : IDisposable
{
    private static readonly string[] Names = ["l", "=1+1", "a, \"b\"", "é", "", "x; y"];
    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Theory]
    [InlineData("# columns = label,x,y,z,sel,vis\nl,1.5,2,3,1,1\n")]
    [InlineData("l,1.5,2,3,1,1")]
    [InlineData("# CoordinateSystem = LPS\r\nid,-1.5,-2,3,0,0,0,1,1,1,0,l,,\r\n")]
    [InlineData("# CoordinateSystem = 1;;;\n\"# columns = label;x;y;z\"\nl;-1,5;-2;3\n")]
    [InlineData("""{"markups": [{"controlPoints": [{"label": "l", "position": [-1.5, -2, 3]}, {"positionStatus": "undefined"}]}]}""")]
    [InlineData("""{"markups": [{"coordinateUnits": "um", "controlPoints": [{"label": "l", "position": [-1500, -2e3, 3e3]}]}]}""")]
    [InlineData("""{"markups": [{"coordinateSystem": "RAS", "controlPoints": [{"label": "l", "position": [1.5, 2, 3]}]}]}""")]
    public void EveryDialectGivesTheSamePoint(string text)
    {
        File.WriteAllText(scratch["points.fcsv"], text, Encoding.Unicode);

        Assert.Equal([new Landmark("l", new Vector3D(1.5, 2, 3))], LandmarkFile.Read(scratch["points.fcsv"]));
    }

    [Theory]
    [InlineData("# CoordinateSystem = 2\nl,1,2,3", "RAS or LPS")]
    [InlineData("# comment\nl,1,2,3\nr,1,two,3", "line 3")]
    [InlineData("l,1,2", "three finite")]
    [InlineData("# columns = label,x,y,z\n", "no landmarks")]
    [InlineData("""{"markups": [{"controlPoints": [{"position": [1, 2]}]}]}""", "three numbers")]
    [InlineData("""{"points": []}""", "not a Slicer")]
    public void FaultsAreNamed(string text, string cause)
    {
        File.WriteAllText(scratch["points.fcsv"], text);

        InputException error = Assert.Throws<InputException>(() => LandmarkFile.Read(scratch["points.fcsv"]));
        Assert.Contains(cause, error.Message);
        Assert.Equal(scratch["points.fcsv"], error.File);
    }

    [Theory]
    [InlineData("points.fcsv")]
    [InlineData("points.mrk.json")]
    public void WhatIsWrittenIsReadBack(string name) =>
        Gen.Select(Gen.Int[0, Names.Length - 1], Gen.Double[-500, 500], Gen.Double[-500, 500], Gen.Double[-500, 500])
            .Select((label, x, y, z) => new Landmark(Names[label], new Vector3D(x, y, z))).Array[1, 4].ForAll(
                landmarks =>
                {
                    LandmarkFile.Write(scratch[name], landmarks);
                    Assert.Equal(landmarks, LandmarkFile.Read(scratch[name]));
                },
                count: 40);

    [Fact]
    public void NamesInAnUnknownCodePageAreRefused()
    {
        File.WriteAllBytes(scratch["a.fcsv"], [0xca, 0xee, 0xf0, 0xe0, .. ",1,2,3"u8]);
        Assert.Contains("unknown encoding", Images.Refusal("a.fcsv", () => LandmarkFile.Read(scratch["a.fcsv"])));
    }

    [SharedDataTheory]
    [InlineData("fetal/landmarks/slicer3.fcsv", "midsag2", 12.5, -93.5)]
    [InlineData("fetal/landmarks/slicer4_ras.fcsv", "L1-P1", 43.3769, 23.1343)]
    [InlineData("fetal/landmarks/slicer4_lps.fcsv", "LM1", 0.2713723, -436.243)]
    [InlineData("fetal/landmarks/slicer5_ras.fcsv", "1", 10.2321648, 3.71826)]
    [InlineData("human/landmarks/afids.mrk.json", "1", -0.2048614, 2.7228808)]
    public void ReadsWhatSlicerWrote(string file, string name, double x, double y)
    {
        Landmark first = LandmarkFile.Read(SharedData.At(file))[0];

        Assert.Equal(name, first.Name);
        Assert.Equal(x, first.Position.X, 1e-6);
        Assert.Equal(y, first.Position.Y, 1e-6);
    }
}
