using Gyrus.Tests.Support;

namespace Gyrus.Tests.Robustness;

/// <summary>Files that can be read but make little sense end in a result or in exit 2.</summary>
public sealed class OddInputTests
{
    /// <summary>The files of an <see cref="OddScene"/> start with @, and results with %.</summary>
    public static IReadOnlyList<string> Commands { get; } =
    [
        "info @image.nii @mesh.gii @lines.tck",
        "convert @dwi.nii %a.nrrd",
        "convert @image.nii %a.mgz",
        "convert @mesh.gii %lh.white",
        "convert @lines.tck %a.trk",
        "image crop @image.nii --mask @mask.nii --margin 2 -o %a.nii",
        "image reorient @image.nii --axes LIA -o %a.nii",
        "image resample @image.nii --voxel-size 2 -o %a.nii",
        "image resample @image.nii --like @mask.nii --interpolation cubic -o %a.nii",
        "image stats @image.nii --labels @rim.nii -o %a.tsv",
        "denoise @image.nii -o %a.nii",
        "bias @image.nii -o %a.nii",
        "bias @image.nii --method mico --mask @mask.nii -o %a.nii",
        "snr @image.nii",
        "vessels @image.nii --contrast bright -o %",
        "dura --inv2 @image.nii --mask @mask.nii -o %",
        "mp2rage --uni @image.nii --inv2 @image.nii -o %",
        "relax t2 @echoes.nii --echo-times 10,20,30 -o %",
        "register --fixed @image.nii --moving @image.nii --labels @rim.nii -o %",
        "template build @image.nii @image.nii -o %",
        "apply @image.nii -t @warp.nii -r @image.nii -o %a.nii",
        "apply @mesh.gii -t @warp.nii -o %a.gii",
        "compose -t @affine.tfm -t @warp.nii -r @image.nii -o %a.nii",
        "compare images @image.nii @inner.nii",
        "compare labels @rim.nii @mask.nii",
        "slice-motion @echoes.nii -o %",
        "cortex strip --t1w @image.nii -o %",
        "cortex topology @mask.nii -o %",
        "cortex cruise --inside @white.nii --region @grey.nii -o %",
        "laminar levelset @mask.nii -o %a.nii",
        "laminar layer --inner @inner.nii --outer @outer.nii --boundaries -o %",
        "laminar profile @image.nii --rim @rim.nii -o %",
        "laminar mesh --surface @mesh.gii --inner @inner.nii --outer @outer.nii -o %",
        "laminar columns --rim @rim.nii --spacing 2 -o %",
        "laminar smooth @image.nii --rim @rim.nii --fwhm 2 -o %a.nii",
        "laminar distance --seeds @mask.nii --rim @rim.nii -o %a.nii",
        "laminar flatten --rim @rim.nii --at 4,0,0 --radius 3 -o %",
        "surface mesh @inner.nii -o %a.gii",
        "surface check @mesh.gii",
        "surface curvature @mesh.gii -o %",
        "surface inflate @mesh.gii -o %",
        "surface distance @mesh.gii --region @map.gii --label 1 -o %a.gii",
        "surface levelset @mesh.gii --like @image.nii -o %a.nii",
        "surface sample @image.nii --surface @mesh.gii -o %a.gii",
        "surface paint --surface @mesh.gii @map.gii --like @image.nii -o %a.nii",
        "surface register --fixed-inner @inner.nii --fixed-outer @outer.nii --moving-inner @inner.nii --moving-outer @outer.nii -o %",
        "fetal reconstruct -i @image.nii -i @image.nii -m @mask.nii -m @mask.nii -o %a.nii",
        "fetal standardise @image.nii -o %a.nii",
        "dwi tensor @dwi.nii -o %",
        "dwi qball @dwi.nii --order 4 -o %",
        "dwi csd @dwi.nii --order 4 --mask @mask.nii -o %",
        "dwi check @dwi.nii -o %",
        "dwi correct @dwi.nii --mask @mask.nii -o %",
        "dwi register @dwi.nii --anatomy @image.nii -o %",
        "dwi track @dwi.nii --mask @mask.nii --algorithm euler --count 3 -o %a.tck",
        "dwi track @dwi.nii --mask @mask.nii --algorithm particle --count 3 -o %a.tck",
        "dwi connectome @lines.tck --labels @rim.nii -o %",
        "fmri run @bold.nii --labels @rim.nii --mask @mask.nii -o %",
        "fmri motion @bold.nii -o %",
        "fmri smooth @bold.nii --fwhm 2 -o %",
        "fmri slice-timing @bold.nii --slice-order interleaved -o %",
        "fmri timeseries @bold.nii --labels @rim.nii -o %",
        "mouse table @image.nii --labels @rim.nii -o %a.tsv",
        "mouse lesion grow @image.nii --voxel 7,7,7 -o %",
    ];

    public static IEnumerable<string> Oddities => OddScene.Oddities.Keys;

    public static TheoryData<string> EveryOddity => [.. Oddities];

    /// <summary>Each oddity meets a share of the commands, or all of them if GYRUS_ALL_ODDITIES is set.</summary>
    [Theory]
    [MemberData(nameof(EveryOddity))]
    public void OddFilesEndInAResultOrARefusal(string oddity)
    {
        int stride = Environment.GetEnvironmentVariable("GYRUS_ALL_ODDITIES") is null ? OddScene.Oddities.Count : 1;
        int turn = Oddities.ToList().IndexOf(oddity) % stride;
        AssertCope(oddity, Commands.Where((_, index) => index % stride == turn));
    }

    [Theory]
    [InlineData("vanishing voxels", "image resample")]
    [InlineData("tiny voxels", "dura")]
    [InlineData("nearly singular", "template build")]
    [InlineData("huge values", "denoise")]
    [InlineData("huge values", "snr")]
    [InlineData("huge values", "relax")]
    [InlineData("two voxels a side", "fmri run")]
    public void ExtremeWidthsSumsAndGapsAreCopedWith(string oddity, string command) =>
        AssertCope(oddity, Commands.Where(line => line.StartsWith(command, StringComparison.Ordinal)));

    [Theory]
    [InlineData("template build")]
    [InlineData("cortex cruise")]
    [InlineData("dwi register")]
    [InlineData("dwi correct")]
    public void NeedlesThatWouldMakeAHugeWorkingGridAreRefused(string command)
    {
        using var scratch = new Scratch();
        (OddScene.Oddities["needles"] with { SizeX = 20, SizeY = 20, SizeZ = 20 }).Write(Path.Combine(scratch.Folder, "odd"));
        var (status, error) = Run(scratch.Folder, Commands.First(line => line.StartsWith(command, StringComparison.Ordinal)), onlyFirstIsOdd: false);
        Assert.Equal(2, status);
        Assert.Contains("800 times as long as they are wide", error);
    }

    [Fact]
    public void ImpossibleVoxelSizesAreWarnedOf()
    {
        using var scratch = new Scratch();
        OddScene.Oddities["huge voxels"].Write(scratch.Folder);
        Assert.Contains("no scanner gives 14 × 14 × 14 voxels of 9000", CommandLine.Run("info", scratch["image.nii"]).Error);
    }

    internal static void WriteScenes(string folder, string oddity)
    {
        new OddScene().Write(Path.Combine(folder, "sound"));
        (OddScene.Oddities.GetValueOrDefault(oddity) ?? new()).Write(Path.Combine(folder, "odd"));
    }

    internal static (int Status, string Error) Run(string folder, string command, bool onlyFirstIsOdd)
    {
        using var results = new Scratch();
        int inputs = 0;
        var (status, _, error) = CommandLine.Run([.. command.Split(' ').Select(word => word[0] switch
        {
            '@' => Path.Combine(folder, inputs++ > 0 && onlyFirstIsOdd ? "sound" : "odd", word[1..]),
            '%' => results[word[1..]],
            _ => word,
        }), "--quiet"]);
        return (status, error);
    }

    private static void AssertCope(string oddity, IEnumerable<string> commands)
    {
        using var scratch = new Scratch();
        WriteScenes(scratch.Folder, oddity);
        Assert.All(commands, command => Assert.All(command.Count(letter => letter == '@') > 1 ? [false, true] : (bool[])[false], onlyFirstIsOdd =>
        {
            var (status, error) = Run(scratch.Folder, command, onlyFirstIsOdd);
            Assert.True(status is 0 or 2, error);
            Assert.DoesNotContain("--help'", error);
        }));
    }
}
