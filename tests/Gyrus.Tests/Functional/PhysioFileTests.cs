using System.Text;
using Gyrus.Formats;
using Gyrus.Formats.Physio;
using Gyrus.Tests.Support;

namespace Gyrus.Tests.Functional;

public sealed class PhysioFileTests : IDisposable
{
    private const string Description = """{"SamplingFrequency": 1000, "StartTime": -3.217, "Columns": ["trigger", "cardiac", "respiratory"]}""";
    private static readonly Breather Animal = new() { Volumes = 2, Dummies = 0 };
    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void ReadsI32EvenIfCutInItsLastSample()
    {
        Animal.WriteI32(scratch["rest.I32"]);
        File.AppendAllBytes(scratch["rest.I32"], [1, 2, 3, 4, 5]);
        PhysioRecording read = PhysioFile.Read(PhysioFile.Beside(scratch["rest.nii.gz"])!);
        Assert.Equal(Animal.Recording().Respiration, read.Respiration);
        Assert.Equal(Animal.Recording().Triggers, read.Triggers);
        Assert.Null(read.StartSeconds);
    }

    [Theory]
    [InlineData("sub-1/func/sub-1_task-rest_physio.json")]
    [InlineData("task-rest_physio.json")]
    public void ReadsBidsWithItsOwnOrAnInheritedSidecar(string json)
    {
        string text = string.Concat(Animal.Channels().Select(row => FormattableString.Invariant($"{5 - 5 * row[2]}\tn/a\t{row[1]}\n")));
        AtomicFile.Write(scratch["sub-1/func/sub-1_task-rest_physio.tsv.gz"], zipped: true, stream => stream.Write(Encoding.UTF8.GetBytes(text)));
        File.WriteAllText(scratch[json], Description);
        PhysioRecording read = PhysioFile.Read(PhysioFile.Beside(scratch["sub-1/func/sub-1_task-rest_bold.nii.gz"])!);
        Assert.Equal(Animal.Recording().Respiration, read.Respiration);
        Assert.Equal(Animal.Recording().Triggers, read.Triggers);
        Assert.Equal(-3.217, read.StartSeconds);
    }

    [Theory]
    [InlineData(null, ".json")]
    [InlineData("""{"Columns": ["respiratory"]}""", "SamplingFrequency")]
    [InlineData("""{"SamplingFrequency": 50, "Columns": ["cardiac"]}""", "respiratory")]
    [InlineData(Description, "2 columns")]
    public void NamesWhatATableLacks(string? json, string cause)
    {
        File.WriteAllText(scratch["a.tsv"], "1\t2\n3\t4\n");
        File.WriteAllText(scratch[json is null ? "other.json" : "a.json"], json);
        Assert.Contains(cause, Assert.Throws<InputException>(() => PhysioFile.Read(scratch["a.tsv"])).Message);
    }

    [Fact]
    public void RefusesOtherBytesAndOversizedFilesAsI32()
    {
        byte[] noise = new byte[64_000];
        new Random(1).NextBytes(noise);
        File.WriteAllBytes(scratch["a.I32"], noise);
        Assert.Contains("float32", Assert.Throws<InputException>(() => PhysioFile.Read(scratch["a.I32"])).Message);
        using (FileStream file = File.OpenWrite(scratch["a.I32"]))
        {
            file.SetLength(513 << 20);
        }

        Assert.Contains("limit", Assert.Throws<InputException>(() => PhysioFile.Read(scratch["a.I32"])).Message);
    }

    [Fact]
    public void DamagedI32IsReadOrRefused()
    {
        Animal.WriteI32(scratch["a.I32"]);
        Mutations.AreReadOrRefused(scratch["a.I32"], () => PhysioFile.Read(scratch["a.I32"]), rounds: 40, reach: 8000);
    }
}
