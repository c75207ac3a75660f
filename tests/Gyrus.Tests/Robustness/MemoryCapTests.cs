using System.Text;
using Gyrus.Formats;
using Gyrus.Formats.Nifti;
using Gyrus.Tests.Support;

namespace Gyrus.Tests.Robustness;

/// <summary>Runs the command in a process whose heap is too small for what the files claim, or would expand to.</summary>
public sealed class MemoryCapTests : IDisposable
{
    private const string Cap = "0x6000000", Zipped = "Encoding=\"GZipBase64Binary\"", CutShort = "ends before its data does";

    private static readonly Dictionary<string, (Func<byte[]> Content, string Cause)> Refused = new()
    {
        ["claim.nii.gz"] = (() => Bombs.CutShort(NiftiHeader(1000)), CutShort),
        ["claim.nrrd"] = (() => Bombs.Nrrd("dimension: 3\nsizes: 1200 1200 1200\nencoding: bzip2", Bombs.Bzip2(40)), CutShort),
        ["interleaved.nrrd"] = (
            () => Bombs.Nrrd("dimension: 4\nsizes: 900 1000 1000 1\nkinds: list space space space\nencoding: bzip2", Bombs.Bzip2(40)), CutShort),
        ["skip.nrrd"] = (() => Bombs.Nrrd("dimension: 1\nsizes: 8\nbyte skip: -1\nencoding: gzip", Bombs.Gzip([], '\0', 999)), "16 MiB longer"),
        ["bomb.vtk.gz"] = (() => Bombs.Gzip("# vtk DataFile Version 3.0\n"u8, ' ', 1900), "expands to over 200 times"),
        ["bomb.nhdr"] = (() => Bombs.Gzip("NRRD0005\n"u8, '#', 999), "larger than 16 MiB"),
        ["bomb.gii"] = (() => Text(Bombs.Gifti(8, Zipped, Convert.ToBase64String(Bombs.Gzip([], '\0', 999)))), "more than the 8 × 1 values"),
        ["claim.gii"] = (() => Text(Bombs.Gifti(499_000_000, Zipped, Convert.ToBase64String(Bombs.CutShort([])))), CutShort),
        ["entities.gii"] = (EntitiesOfEntities, "undeclared entity"),
        ["deep.gii"] = (() => Text("<GIFTI>" + string.Concat(Enumerable.Repeat("<a>", 2_000_000))), "nested more than 16 deep"),
        ["count.ply"] = (() => Text("ply\nformat ascii 1.0\nelement vertex 2000000000\nproperty float x\nend_header\n0"), CutShort),
    };

    private readonly Scratch scratch = new();

    public static TheoryData<string> RefusedFiles => [.. Refused.Keys];

    public void Dispose() => scratch.Dispose();

    [Theory]
    [MemberData(nameof(RefusedFiles))]
    public void ALimitIsMetBeforeTheMemoryIs(string name)
    {
        string target = name.Contains(".n", StringComparison.Ordinal) ? "out.nii" : "out.gii";
        AssertRefused(Refused[name].Cause, "convert", Save(name, Refused[name].Content()), target);
    }

    [Fact]
    public void TextIsMeasuredBeforeItIsHeld()
    {
        ImageFile.Write(scratch["a.nii"], Images.Counting(Images.Oblique));
        string[] relabel = ["image", "relabel", "a.nii", "-o", "out.nii", "--table"];
        AssertRefused("larger than 64 MiB", [.. relabel, Save("bomb.tsv", Bombs.Gzip([], '1', 999))]);
        AssertRefused("more than 5,000,000 cells", [.. relabel, Save("cells.csv", Text(string.Concat(Enumerable.Repeat("1,2\n", 2_600_000))))]);
    }

    [Fact]
    public void ARunOfBrukerValuesIsBoundedByItsImage() =>
        AssertRefused("limit for an image of this size", "info", new BrukerScan().With("VisuCoreDataSlope", "@9999999*(1)").Write(scratch["1"]));

    [Fact]
    public void DataBeyondWhatAHeaderAnnouncesIsNotExpanded()
    {
        Save("gzip.nrrd", Bombs.Nrrd("dimension: 1\nsizes: 8\nencoding: gzip", Bombs.Gzip([], '\0', 999)));
        Save("bzip2.nrrd", Bombs.Nrrd("dimension: 1\nsizes: 8\nencoding: bzip2", Bombs.Bzip2(16_000)));
        Assert.All(["gzip", "bzip2"], name => Assert.Equal(0, Run("convert", name + ".nrrd", name + ".nii").Status));
    }

    [Fact]
    public void ASoundImageThatDoesNotFitIsRefusedToo() =>
        AssertRefused("memory", "convert", Save("large.nii.gz", Bombs.Gzip(NiftiHeader(1000), '\0', 954)), "out.nii");

    /// <summary>The 31 level sets together would take 124 MB, more than the heap.</summary>
    [Fact]
    [Trait(Trouble.Trait, Trouble.ManyLayers)]
    public void ThirtyLayersAndTheirBoundariesFitWhereTheBoxTimesTheLayersWouldNot()
    {
        ImageFile.Write(scratch["rim.nii"], new Laminar.Shell(Phantom.Cube(100, 0.7)).Rim);
        var (status, error) = Run("laminar", "layer", "--rim", "rim.nii", "--layers", "30", "--boundaries", "--band", "1");
        Assert.True(status == 0, error);
        Assert.Equal(31, ImageFile.ReadHeader(scratch["rim_layering-boundaries.nii.gz"]).Frames);
    }

    private static byte[] Text(string text) => Encoding.UTF8.GetBytes(text);

    private static byte[] EntitiesOfEntities()
    {
        IEnumerable<string> entities =
            Enumerable.Range(1, 9).Select(i => $"<!ENTITY e{i} \"{string.Concat(Enumerable.Repeat($"&e{i - 1};", 10))}\">");
        return Text($"<!DOCTYPE GIFTI [<!ENTITY e0 \"text\">{string.Concat(entities)}]><GIFTI><Name>&e9;</Name></GIFTI>");
    }

    /// <summary>The header of a cube of bytes.</summary>
    private static byte[] NiftiHeader(int side)
    {
        var fields = new NiftiFields(NiftiLayout.Version1);
        fields.Put(0, fields.Layout.HeaderBytes);
        "n+1"u8.CopyTo(fields.Bytes.AsSpan(fields.Layout.Magic));
        fields.Put(fields.Layout.DataType, (short)VoxelType.UInt8);
        Array.ForEach([0, 1, 2, 3], axis => fields.PutDim(axis, axis == 0 ? 3 : side));
        return [.. fields.Bytes, 0, 0, 0, 0];
    }

    private string Save(string name, byte[] content)
    {
        File.WriteAllBytes(scratch[name], content);
        return name;
    }

    private void AssertRefused(string cause, params string[] arguments)
    {
        var (status, error) = Run(arguments);
        Assert.True(status == 2 && error.Contains(cause, StringComparison.Ordinal), $"exit {status}: {error}");
        Assert.Empty(Directory.GetFiles(scratch.Folder, "out.*"));
    }

    private (int Status, string Error) Run(params string[] arguments)
    {
        using var process = new GyrusProcess([.. arguments, "--threads", "2"], "env", "-C", scratch.Folder, $"DOTNET_GCHeapHardLimit={Cap}");
        return process.Wait();
    }
}
