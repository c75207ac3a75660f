using System.Text.Json.Nodes;
using Gyrus.Formats;
using Gyrus.Pipelines;
using Gyrus.Tests.Support;

namespace Gyrus.Tests.Pipelines;

public sealed class RunRecordTests : IDisposable
{
    private static readonly string Fixture = Path.Combine(SharedData.Repository, "tests/Gyrus.Tests/Pipelines/Fixtures/version-1.run.json");
    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void AStoredRecordOfVersionOneIsReadAndWrittenAlike()
    {
        RunRecord record = RunRecord.TryRead(Fixture)!;
        Assert.Equal(new StepTime("Layering", 1.25), Assert.Single(record.Steps));
        record.Write(scratch["copy.json"]);
        Assert.True(JsonNode.DeepEquals(JsonNode.Parse(File.ReadAllText(Fixture)), JsonNode.Parse(File.ReadAllText(scratch["copy.json"]))));
    }

    [Fact]
    public void AStoredRecordLetsOnlyTheSameWorkBeRepeated()
    {
        string result = scratch["rim_layering-depth.nii.gz"];
        File.Copy(Fixture, scratch["run.json"]);
        File.WriteAllText(result, "result");
        File.WriteAllText(scratch["moved"], "abc");
        string Claim(string layers)
        {
            var record = new RunRecord("gyrus laminar layer")
            {
                Parameters = new() { ["layers"] = layers },
                Inputs = [RecordedInput.Of("rim", scratch["moved"])],
            };
            using var ledger = new OutputLedger(scratch["run.json"], record, new RunLog(), overwrite: false);
            return ledger.Claim(result);
        }

        Assert.Equal(result, Claim("4"));
        Assert.Contains("--overwrite", Images.Refusal(result, () => Claim("5")));
    }

    [Theory]
    [InlineData("\"formatVersion\": 1", "\"formatVersion\": 2")]
    [InlineData("\"inputs\": [", "\"inputs\": [null,")]
    [InlineData("rim_layering", "\\u0000")]
    [InlineData("}", "")]
    public void ARecordThatIsNewerOrDamagedCountsAsNone(string sound, string damaged)
    {
        File.WriteAllText(scratch["run.json"], File.ReadAllText(Fixture).Replace(sound, damaged));
        Assert.Null(RunRecord.TryRead(scratch["run.json"]));
    }

    [Theory]
    [InlineData("a.hdr")]
    [InlineData("a.nhdr")]
    public void TheHashCoversDetachedVoxels(string name)
    {
        var image = Images.Counting(Images.Oblique);
        ImageFile.Write(scratch[name], image);
        string before = RecordedInput.Of("input", scratch[name]).Sha256;
        image.Frames[0].Data[0] = 7;
        ImageFile.Write(scratch[name], image);
        Assert.NotEqual(before, RecordedInput.Of("input", scratch[name]).Sha256);
    }
}
