using Gyrus.Formats;
using Gyrus.Imaging;
using Gyrus.Intensity;
using Gyrus.Tests.Support;

namespace Gyrus.Tests.Intensity;

public class Mp2RageTests
{
    private static readonly Mp2RageProtocol Protocol = new()
    {
        CycleTime = 6,
        FirstInversionTime = 0.8,
        SecondInversionTime = 2.7,
        FirstFlipAngle = 4,
        SecondFlipAngle = 5,
        ExcitationTime = 0.007,
        ShotsBefore = 50,
        ShotsAfter = 100,
    };

    [Theory]
    [InlineData(0.7, 1, 1)]
    [InlineData(1.2, 1, 651.9)]
    [InlineData(1.9, 0.73, 1303.8)]
    [InlineData(2.4, 1.3, 57.3)]
    public void RecoversT1FromInversionsWhateverThePhaseUnitAndTransmitField(double t1, double transmit, double unitsPerRadian)
    {
        (double first, double second) = Simulate(t1, transmit);
        Volume<float> Image(Func<double, double> atPhase) =>
            Phantom.Of(Phantom.Centred(720, 1, 1, new(1, 1, 1)), p => (float)atPhase(p.X * Math.Tau / 720));
        Volume<float> Phase(double signal) => Image(phase => unitsPerRadian * Math.IEEERemainder(phase + (signal < 0 ? Math.PI : 0), Math.Tau));
        Volume<float> uniform = Mp2Rage.Uniform(Image(_ => Math.Abs(first)), Phase(first), Image(_ => second), Phase(second));
        (uniform.Data[0], uniform.Data[1]) = (0, 4095);
        foreach (Volume<float> scaled in new[] { uniform, uniform.Map((value, _) => value / 4095 - 0.5), uniform.Map((value, _) => value / 4095) })
        {
            Assert.All(Mp2Rage.T1Map(scaled, Protocol, Image(_ => 100 * transmit)).Data[2..], value => Assert.Equal(1000 * t1, value, 2.0));
        }
    }

    [Fact]
    public void ImpossibleTimingAndRescaledImagesAreRefused()
    {
        Volume<float> image = Phantom.Of(Phantom.Cube(2), _ => 255f);
        Assert.Contains("original scale", Assert.Throws<InputException>(() => Mp2Rage.T1Map(image, Protocol)).Message);
        Assert.Contains("do not fit", Assert.Throws<InputException>(() => Mp2Rage.T1Map(image, Protocol with { ShotsBefore = 200 })).Message);
    }

    [Fact]
    public void TheCommandDarkensAirKeepsTissueAndReadsItsTimingFromSidecars()
    {
        using var scratch = new Scratch();
        (double first, double second) = Simulate(1.2, 1);
        double tissue = 4095 * (0.5 + first * second / (first * first + second * second));
        var random = new Random(1);
        Grid grid = Phantom.Cube(32);
        string uniform = Phantom.Of(grid, point => (float)(point.Length < 11 ? tissue : random.Next(4096))).Saved(scratch["uni.nii"]);
        Volume<float> signal = Phantom.Of(grid, point => point.Length < 11 ? (float)(300 + 12 * point.X) : 0).WithNoise(10);
        object[] arguments = ["mp2rage", "--uni", uniform, "--inv2", signal.Saved(scratch["inv2.nii"]), "-o", scratch.Folder];
        Assert.Contains("a T1 map needs", CommandLine.Run(arguments).Error);
        Volume<float> clean = ImageFile.Read(scratch["uni_uni-clean.nii.gz"]);
        Assert.InRange(clean.Under(Phantom.Mask(grid, point => point.Length > 13)).Average(), 0, 80);
        Assert.InRange(clean.Under(Phantom.Mask(grid, point => point.Length < 10)).Min(), 0.99 * tissue, tissue);

        File.WriteAllText(
            scratch["inv2.json"],
            """
            {"InversionTime": 2.7, "FlipAngle": 5,
             "RepetitionTimePreparation": 6, "RepetitionTimeExcitation": 0.007, "NumberShots": [50, 100]}
            """);
        Assert.Contains("needs --flip1,", CommandLine.Refuses([.. arguments, "--ti1", 0.8, "--overwrite"]));
        CommandLine.Succeeds([.. arguments, "--ti1", 0.8, "--flip1", 4, "--overwrite"]);
        Volume<float> t1 = ImageFile.Read(scratch["uni_t1map-clean.nii.gz"]);
        Assert.Equal(1200, t1[16, 16, 16], 2.0);
        Assert.Equal(0, t1[2, 2, 2]);
        Assert.Contains("sign", CommandLine.Refuses("mp2rage", "--inv1", uniform, "--inv2", scratch["inv2.nii"], "-o", scratch["other"]));
    }

    [Theory]
    [InlineData(""" "NumberShots": 200, "SlicePartialFourier": 0.75, "PartialFourier": 0.875 """, false)]
    [InlineData(""" "NumberShots": 150, "SlicePartialFourier": 0.75 """, false)]
    [InlineData(""" "NumberShots": 200, "PartialFourier": 0.75 """, true)]
    public void PartialFourierMovesTheCentreOfTheReadout(string keys, bool isDoubted)
    {
        using var scratch = new Scratch();
        (Volume<float> uniform, _, Volume<float> second) = Head(Phantom.Centred(200, 12, 12, new(0.16, 2.6, 2.6)));
        File.WriteAllText(scratch["inv2.json"], $"{{{keys}}}");

        string error = CommandLine.Run(
            "mp2rage", "--uni", uniform.Saved(scratch["uni.nii"]), "--inv2", second.Saved(scratch["inv2.nii"]), "-o", scratch.Folder,
            "--cycle-time", 6, "--ti1", 0.8, "--ti2", 2.7, "--flip1", 4, "--flip2", 5, "--excitation-time", 0.007).Error;

        Assert.Equal(isDoubted, error.Contains("warning"));
        Volume<byte> tissue = Phantom.Mask(uniform.Grid, point => point.Length < 10 && point.X < -4);
        Assert.Equal(1000, ImageFile.Read(scratch["uni_t1map.nii.gz"]).Under(tissue).Average(), 3.0);
    }

    [Fact]
    public void SwappedImagesAreNamed()
    {
        using var scratch = new Scratch();
        (Volume<float> uniform, Volume<float> first, Volume<float> second) = Head(Phantom.Cube(32));
        (int Status, string Output, string Error) Run(string uni, string inv2) =>
            CommandLine.Run("mp2rage", "--uni", uni, "--inv2", inv2, "-o", scratch["out"], "--overwrite");
        string[] files = [uniform.Saved(scratch["a.nii"]), first.Saved(scratch["b.nii"]), second.Saved(scratch["c.nii"])];

        Assert.Contains("are swapped", Run(files[2], files[0]).Error);
        Assert.Contains("same image", Run(files[0], files[0]).Error);
        Assert.Contains("looks like the first inversion", Run(files[0], files[1]).Error);
        Assert.Contains("belongs after --inv1", Run(files[0], second.Saved(scratch["sub-1_inv-1_MP2RAGE.nii"])).Error);
        Assert.DoesNotMatch("swapped|first inversion", Run(files[0], files[2]).Error);
    }

    [Fact]
    public void ExtremeVoxelsChangeNeitherTheScaleNorTheBackground()
    {
        (Volume<float> uniform, _, Volume<float> second) = Head(Phantom.Cube(32));

        Assert.Equal(1000, Mp2Rage.T1Map(uniform.WithSpecks(), Protocol)[8, 16, 16], 20.0);
        Assert.InRange(Mp2Rage.RemoveBackground(uniform.WithSpecks(), second.WithSpecks()).Data.Take(1000).Average(), 0, 80);
    }

    /// <summary>A ball in air, of three tissues side by side: with a T1 of 1 s, one that the first inversion nulls, and fluid.</summary>
    private static (Volume<float> Uniform, Volume<float> First, Volume<float> Second) Head(Grid grid)
    {
        (double First, double Second)[] tissues = [Simulate(1, 1), Simulate(1.27, 1), Simulate(3, 1)];
        Volume<float> Image(Func<(double First, double Second), double> signal, int seed) => Phantom
            .Of(grid, point => point.Length < 13 ? (float)(30_000 * signal(tissues[point.X < -3 ? 0 : point.X < 5 ? 1 : 2])) : 0)
            .WithNoise(8, isRician: false, seed);
        Volume<float> first = Image(tissue => tissue.First, seed: 1), second = Image(tissue => tissue.Second, seed: 2);
        var uniform = new Volume<float>(grid, [.. first.Data.Zip(second.Data, (a, b) => 4095 * (0.5f + a * b / (a * a + b * b)))]);
        return (uniform, first.WithNoise(8, seed: 3), second.WithNoise(8, seed: 4));
    }

    /// <summary>Steps the magnetisation through twelve cycles a millisecond at a time, sharing no formula with the library.</summary>
    private static (double First, double Second) Simulate(double t1, double transmit)
    {
        (double magnetisation, double[] signals) = (1, new double[2]);
        for (int tick = 0; tick < 12 * 6000; tick++)
        {
            int now = tick % 6000, readout = now < 2000 ? 0 : 1, fromCentre = now - (readout == 0 ? 800 : 2700);
            double flip = double.DegreesToRadians((4 + readout) * transmit);
            magnetisation *= now == 0 ? -0.96 : 1;
            signals[readout] = fromCentre == 0 ? magnetisation * Math.Sin(flip) : signals[readout];
            magnetisation *= fromCentre is >= -350 and < 700 && fromCentre % 7 == 0 ? Math.Cos(flip) : 1;
            magnetisation += (1 - magnetisation) * (1 - Math.Exp(-0.001 / t1));
        }

        return (signals[0], signals[1]);
    }
}
