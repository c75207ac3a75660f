using Gyrus.Atlases;
using Gyrus.Formats.Tables;
using Gyrus.Tests.Support;

namespace Gyrus.Tests.Robustness;

public sealed class JsonTests : IDisposable
{
    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Theory]
    [InlineData("""{"A": "2,5"}""")]
    [InlineData("""{"A": 2.5, "A": 2.5, "B": 1, "B": 2}""")]
    [InlineData("""{"B": [NaN, -Infinity], /* " */ "C": NaN, "A": 25e-1}""")]
    [InlineData("""{"\ud800": "\udc00", "A": 2.5, "\udfff": 1}""")]
    public void WhatProgramsAndPeopleWriteIsRead(string text) => Assert.Equal(2.5, Read(text).Number("A"));

    [Theory]
    [InlineData("""{"A": 2,5}""", "write decimals with a point")]
    [InlineData("""{"A": "2,500"}""", "could be a fraction or thousands")]
    [InlineData("""{“A”: 2.5}""", "straight quotation marks")]
    [InlineData("""{"A": 2, "A": 2.5}""", "\"A\" is given twice")]
    public void WhatIsDoubtfulIsNamed(string text, string cause) => Assert.Contains(cause, Images.Refusal("a.json", () => Read(text).Number("A")));

    [Fact]
    public void MendingLeavesSoundTextAlone() =>
        Assert.Equal("\"NaN 😀 \\ud800 \ufffd", Read("""{"A": "\"NaN \ud83d\ude00 \\ud800 \ud800"}""").Text("A"));

    [Fact]
    public void HalfASurrogatePairInAnAtlasNameIsNoFault()
    {
        using var trial = new Trial("atlas-manifest");
        File.WriteAllText(trial.Path, """{"formatVersion": 1.0, "name": "a\ud800"}""");
        Assert.Equal("a\ufffd", BrainAtlas.Read(Parsers.Beside(trial.Path, "")).Name);
    }

    private Sidecar Read(string text)
    {
        File.WriteAllText(scratch["a.json"], text);
        return Sidecar.Read(scratch["a.json"]);
    }
}
