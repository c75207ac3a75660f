using Gyrus.Formats;
using Gyrus.Imaging;
using Gyrus.Intensity;
using Gyrus.Tests.Support;

namespace Gyrus.Tests.Intensity;

public sealed class StrayEchoTests
{
    private static readonly Grid Grid = Phantom.Cube(20);
    private static readonly double[] Times = [10, 20, 30, 40, 50];
    private static readonly Volume<float> Phase = Phantom.Of(Grid, point => (float)Math.IEEERemainder(point.X, Math.Tau));

    [Theory]
    [InlineData("_ph", "M", false)]
    [InlineData("_part-phase_MEGRE", "M", true)]
    [InlineData("a", "P", false)]
    public void PhaseImagesFromAWildcardAreLeftOut(string ending, string type, bool givesTimes)
    {
        using var scratch = new Scratch();
        string Saved(Volume<float> image, string name, double time, string imageType)
        {
            File.WriteAllText(
                scratch[name + ".json"], FormattableString.Invariant($$"""{"EchoTime": {{time / 1000}}, "ImageType": ["{{imageType}}"]}"""));
            return image.Saved(scratch[name + ".nii"]);
        }

        string[] files =
            [.. Times.SelectMany(time => new[] { Saved(Echo(time), $"e{time}", time, "M"), Saved(Phase, $"e{time}{ending}", time, type) })];
        string[] times = givesTimes ? ["--echo-times", "10,10,20,20,30,30,40,40,50,50"] : [];

        Assert.Contains("were left out", CommandLine.Run(["relax", "t2star", .. files, .. times, "-o", scratch.Folder]).Error);
        Assert.Equal(45, ImageFile.Read(scratch["e10_t2starmap.nii.gz"])[10, 10, 10], 1.5);
    }

    [Fact]
    public void PhasesAndMasksWithoutANameAreRefused()
    {
        foreach (Volume<float> stray in new[] { Phase, Phase.Map((value, _) => 1303 * value), Echo(10).Above(100f).ToFloat() })
        {
            var series = new Series<float>([.. Times[..4].Select(Echo), stray]);
            Assert.Contains("volume 5 is a phase image or a mask", Assert.Throws<InputException>(() => EchoDecay.Fit(series, Times)).Message);
        }
    }

    [Fact]
    public void EchoesOutOfOrderAreNamed()
    {
        Assert.Empty(EchoDecay.Fit(new Series<float>(Times.Select(Echo)), Times).Warnings);
        DecayResult result = EchoDecay.Fit(new Series<float>([Echo(10), Echo(50), Echo(20), Echo(30), Echo(40)]), Times);
        Assert.Contains("rises from volume 2 to volume 3", Assert.Single(result.Warnings));
    }

    private static Volume<float> Echo(double time) =>
        Phantom.Of(Grid, point => point.Length < 8 ? (float)(1000 * Math.Exp(-time / 45)) : 0).WithNoise(3, seed: (int)time);
}
