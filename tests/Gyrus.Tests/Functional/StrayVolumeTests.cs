using Gyrus.Formats;
using Gyrus.Functional;
using Gyrus.Imaging;
using Gyrus.Tests.Intensity;
using Gyrus.Tests.Support;

namespace Gyrus.Tests.Functional;

public sealed class StrayVolumeTests : IDisposable
{
    private static readonly Grid Grid = Phantom.Centred(10, 10, 12, new(0.2, 0.2, 0.4));
    private static readonly CleaningOptions Options = new() { CorrectMotion = false, SmoothingFwhm = 0 };
    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void VolumesBeforeTheSteadyStateAreDiscarded()
    {
        Series<float> unsteady = Scan(1.5, 1.2, 1.06);

        CleaningResult result = RestingState.Clean(unsteady, Options);

        Assert.Equal(RestingState.Clean(Scan(), Options with { DiscardVolumes = 3 }).Cleaned.Frames[0].Data, result.Cleaned.Frames[0].Data);
        Assert.Contains("--discard 3", Assert.Single(result.Warnings));
        Assert.Equal(77, RestingState.Clean(unsteady, Options with { DiscardVolumes = 1 }).Cleaned.Frames.Count);
        Assert.Empty(RestingState.Clean(unsteady, Options with { DiscardVolumes = 3 }).Warnings);
        Assert.Equal(80, RestingState.Clean(unsteady, Options with { KeepUnsteadyVolumes = true }).Cleaned.Frames.Count);
        Assert.Empty(RestingState.Clean(Scan(), Options).Warnings);
    }

    [Fact]
    public void SingleStepsNameThemAndNoiseScans()
    {
        ImageFile.Write(scratch["rest.nii"], Scan([1.5, 1.2, .. Enumerable.Repeat(1.0, 76), 0.01, 0.01]));
        string labels = Phantom.Of(Grid, point => point.X < 0 ? 1 : 2).Saved(scratch["labels.nii"]);

        string[] errors =
        [
            CommandLine.Run("fmri", "timeseries", scratch["rest.nii"], "--labels", labels, "-o", scratch.Folder).Error,
            CommandLine.Run("fmri", "connectivity", scratch["rest_timeseries.tsv"], "-o", scratch["matrices"]).Error,
        ];

        Assert.All(errors, error => Assert.Contains("first 2 volumes come before the steady state", error));
        Assert.All(errors, error => Assert.Contains("2 of the volumes, from number 79", error));
    }

    [Theory]
    [InlineData(0.052, 0.052, "one shot")]
    [InlineData(1, 2, "the header has 2 s")]
    public void TheTimeOfAShotIsDoubtedUnlessTheUserGivesIt(double sidecar, double header, string doubt)
    {
        ImageFile.Write(scratch["rest.nii"], new Series<float>(Scan().Frames) { FrameSeconds = header });
        File.WriteAllText(scratch["rest.json"], FormattableString.Invariant($$"""{"RepetitionTime": {{sidecar}}}"""));
        object[] arguments = ["fmri", "regress", scratch["rest.nii"], "-o", scratch.Folder, "--overwrite"];

        Assert.Contains(doubt, CommandLine.Run(arguments).Error);
        Assert.DoesNotContain("warning", CommandLine.Run([.. arguments, "--tr", sidecar]).Error);
    }

    /// <summary>Eighty noisy volumes that drift, of which the first are scaled by the gains.</summary>
    private static Series<float> Scan(params double[] gains) => new(Enumerable.Range(0, 80).Select(
        t => Phantom.Of(Grid, _ => (float)((1000 - t) * (t < gains.Length ? gains[t] : 1))).WithNoise(10, seed: t + 1)))
    {
        FrameSeconds = 2,
    };
}
