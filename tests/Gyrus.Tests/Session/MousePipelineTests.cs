using Gyrus.Formats;
using Gyrus.Formats.Bruker;
using Gyrus.Imaging;
using Gyrus.Numerics;
using Gyrus.Pipelines.Mouse;
using Gyrus.Rodent.Simulation;
using Gyrus.Tests.Support;

namespace Gyrus.Tests.Session;

public sealed class MousePipelineTests : IDisposable
{
    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void TheNextAnatomicalScanStandsInAndAMapInSecondsIsTabulatedInMilliseconds()
    {
        var shift = new Vector3D(0.4, -0.3, 0.5);
        Grid grid = Phantom.Centred(64, 20, 56, new Vector3D(0.25, 0.5, 0.25));
        var random = new Random(1);
        ImageFile.Write(scratch["empty.nii"], new Volume<float>(MousePhantom.ScanGrid));
        ImageFile.Write(scratch["t2w.nii"], MousePhantom.Head());
        ImageFile.Write(scratch["map.nii"], Phantom.Of(grid, point => MousePhantom.T2WeightedAt(point + shift) / 2500));
        ImageFile.Write(scratch["noise.nii"], Phantom.Of(grid, _ => random.NextSingle()));
        var session = new MouseSession(
            new MouseScan(MouseScanKind.T2Weighted, scratch["empty.nii"]),
            new MouseScan(MouseScanKind.T2Weighted, scratch["t2w.nii"]),
            new MouseScan(MouseScanKind.T2Map, scratch["map.nii"]),
            new MouseScan(MouseScanKind.T2Map, scratch["noise.nii"]));

        MouseSessionResult result = MousePipeline.Run(session, MousePhantom.Atlas);

        Assert.Equal(["empty.nii", "noise.nii"], result.Unused.Select(scan => scan.Name));
        Images.AssertNear(shift, Assert.Single(result.Scans).Aligned.ToAnatomy.Offset, 0.15);
        var table = result.Table(MousePhantom.Atlas.Detailed);
        Assert.Equal(40, table["t2_ms"][table.Regions.Index().Single(row => row.Item.Id == MousePhantom.Striatum).Index], 1.5);
    }

    [Fact]
    public void ABrukerStudyIsSortedWithItsDamagedScanListedAndTheLaterOfTwoT2wFirst()
    {
        string study = scratch["study"];
        Array.ForEach(["2", "3", "10"], scan => new BrukerScan().Write(Path.Combine(study, scan)));
        File.WriteAllBytes(Path.Combine(study, "3/pdata/1/2dseq"), [1, 2]);

        MouseSession session = MouseSession.FromBruker(BrukerStudy.Open(study), scratch["bids"]);

        Assert.Equal([true, false], session.Scans.Select(scan => scan.Name.Contains("run-10_T2w", StringComparison.Ordinal)));
        Assert.Equal(("scan 3", true), (Assert.Single(session.Unused).Name, session.Unused[0].IsFault));
    }

    [SharedDataFact]
    public void ARealStudyYieldsItsT2wAndReasonsForTheRest()
    {
        MouseSession session = MouseSession.FromBruker(BrukerStudy.Open(SharedData.At("mouse/pv360_mouse")), scratch["bids"]);

        Assert.Contains("run-5_T2w", session.Anatomical.First().Name);
        Assert.Equal(5, session.Unused.Count(scan => !scan.IsFault));
    }

    [Theory]
    [InlineData("give a folder of scans, or --t2w")]
    [InlineData("give one with --t2w", "--bold")]
    [InlineData("goes with one functional scan", "--t2w", "--physio")]
    public void AnIncompleteSessionIsRefused(string message, params string[] flags)
    {
        ImageFile.Write(scratch["scan.nii"], new Volume<float>(Phantom.Cube(4)));
        object[] scans = [.. flags.SelectMany(flag => new[] { flag, scratch["scan.nii"] })];

        Assert.Contains(
            message, CommandLine.Refuses(["mouse", "run", .. scans, "--atlas", MousePhantom.WriteAtlas(scratch.Folder), "-o", scratch["out"]]));
    }
}
