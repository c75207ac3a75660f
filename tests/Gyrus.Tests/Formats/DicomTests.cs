using System.Text;
using Gyrus.Formats;
using Gyrus.Formats.Dicom;
using Gyrus.Formats.Tables;
using Gyrus.Imaging;
using Gyrus.Numerics;
using Gyrus.Tests.Support;

namespace Gyrus.Tests.Formats;

public sealed class DicomTests : IDisposable
{
    private const int Side = 16;
    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [InstalledFact("dcm2niix")]
    public void AFolderIsReadLikeAnyImage()
    {
        WriteSeries(1);
        Volume<float> image = ImageFile.Read(scratch["in"]);
        Assert.Equal(3, image.Grid.SizeZ);
        Images.AssertNear(new Vector3D(-10, -20, 34), image.Grid.World(Array.IndexOf(image.Data, 2000)));
        Assert.Equal(0.03, Sidecar.Beside(scratch["in"])!.Number("EchoTime"));
        Assert.Equal(1, ImageFile.Read(scratch["in/1-0"]).Grid.SizeZ);
        CommandLine.Succeeds("convert", scratch["in"], scratch["out.nii.gz"]);
        Assert.Equal(0.03, Sidecar.Read(scratch["out.json"]).Number("EchoTime"));
    }

    [InstalledFact("dcm2niix")]
    public void SeveralSeriesAndDamagedFilesAreNamed()
    {
        WriteSeries(1);
        WriteSeries(2);
        Assert.Contains("2 images (1_scan, 2_scan)", CommandLine.Refuses("info", scratch["in"]));
        AtomicFile.WriteBytes(scratch["cut/a.dcm"], File.ReadAllBytes(scratch["in/1-0"])[..200]);
        Assert.Matches("cut: dcm2niix", CommandLine.Refuses("info", scratch["cut"]));
    }

    [InstalledFact("dcm2niix")]
    public void MissingSlicesAreNamedAndTheSidecarStays()
    {
        WriteSeries(1, slices: 8);
        Assert.Empty(CommandLine.Run("info", scratch["in"]).Error);
        File.Delete(scratch["in/1-3"]);
        File.Delete(scratch["in/1-4"]);
        Heard.Once("slices are missing (instance numbers 4 to 5)", () => ImageFile.Read(scratch["in"]));
        Assert.Equal(0.03, Sidecar.Beside(scratch["in"])!.Number("EchoTime"));
    }

    [InstalledTheory("dcm2niix")]
    [InlineData(6, 6, 0, "instance numbers 7 to 12")]
    [InlineData(20, 4, 2, "do not fill 4 volumes of 6 slices")]
    public void MissingFilesOfATimeSeriesAreNamed(int first, int count, int status, string message)
    {
        WriteSeries(1, slices: 6, volumes: 4);
        Array.ForEach([.. Enumerable.Range(first, count)], file => File.Delete(scratch[$"in/1-{file}"]));
        var run = CommandLine.Run("convert", scratch["in"], scratch["out.nii"]);
        Assert.Equal(status, run.Status);
        Assert.Contains(message, run.Error);
    }

    [InstalledFact("dcm2niix")]
    public void ASeriesNamedAdcIsFoundEightFoldersDown()
    {
        WriteSeries(1, description: "dwi_ADC", folder: "in/a/b/c/d/e/f/g/h");
        Assert.Equal(3, Heard.Nothing(() => ImageFile.Read(scratch["in"])).Grid.SizeZ);
        WriteSeries(2, description: "dwi");
        Assert.Contains("(1_dwi_ADC, 2_dwi)", CommandLine.Refuses("info", scratch["in"]));
    }

    [InstalledFact("dcm2niix")]
    public void WhatTheScannerDerivedWithinASeriesIsLeftOut()
    {
        WriteSeries(1);
        WriteSeries(1, slices: 1, type: @"DERIVED\SECONDARY\MIP", folder: "in/more", firstNumber: 50);
        Assert.Equal(3, Heard.Once("derived", () => ImageFile.Read(scratch["in"])).Grid.SizeZ);
    }

    [Fact]
    public void WithoutTheProgramTheMessageSaysHowToInstallIt()
    {
        WriteSeries(1);
        Assert.Contains("apt install dcm2niix", Assert.Throws<InputException>(() => DicomReader.Open(scratch["in"], scratch["absent"])).Message);
    }

    [Fact]
    public void AFolderOfOtherFilesIsRefused()
    {
        AtomicFile.WriteText(scratch["in/notes.txt"], "notes");
        Assert.Contains("neither DICOM", CommandLine.Refuses("info", scratch["in"]));
    }

    /// <summary>An element in explicit little-endian syntax.</summary>
    private static byte[] Element(int tag, string type, byte[] value) =>
    [
        .. BitConverter.GetBytes((ushort)(tag >> 16)), .. BitConverter.GetBytes((ushort)tag), .. Encoding.ASCII.GetBytes(type),
        .. type == "OW" ? [0, 0, .. BitConverter.GetBytes(value.Length)] : BitConverter.GetBytes((ushort)value.Length), .. value,
    ];

    private static byte[] Element(int tag, string type, string text) =>
        Element(tag, type, Encoding.ASCII.GetBytes(text.PadRight(text.Length + text.Length % 2, type == "UI" ? '\0' : ' ')));

    private static byte[] Element(int tag, ushort value) => Element(tag, "US", BitConverter.GetBytes(value));

    /// <summary>Axial slices, 2 mm apart, whose voxels count up from 1,000 times the slice's number.</summary>
    private void WriteSeries(
        int series, int slices = 3, int volumes = 1, string description = "scan", string type = @"ORIGINAL\PRIMARY", string folder = "in",
        int firstNumber = 1)
    {
        for (int file = 0; file < slices * volumes; file++)
        {
            int slice = file % slices, number = firstNumber + file;
            byte[][] elements =
            [
                new byte[128], [.. "DICM"u8], Element(0x00020010, "UI", "1.2.840.10008.1.2.1"),
                Element(0x00080008, "CS", type), Element(0x00080018, "UI", $"1.2.3.{series}.{number}"),
                Element(0x00080060, "CS", "MR"),
                Element(0x0008103e, "LO", description), Element(0x00180050, "DS", "2"), Element(0x00180081, "DS", "30"),
                Element(0x0020000e, "UI", $"1.2.3.{series}"), Element(0x00200011, "IS", $"{series}"), Element(0x00200013, "IS", $"{number}"),
                Element(0x00200032, "DS", $@"10\20\{30 + 2 * slice}"), Element(0x00200037, "DS", @"1\0\0\0\1\0"),
                Element(0x00280002, 1), Element(0x00280010, Side), Element(0x00280011, Side), Element(0x00280030, "DS", @"0.5\0.5"),
                Element(0x00280100, 16), Element(0x00280101, 16), Element(0x00280103, 1),
                Element(0x7fe00010, "OW", [.. Enumerable.Range(1000 * slice, Side * Side).SelectMany(value => BitConverter.GetBytes((short)value))]),
            ];
            AtomicFile.WriteBytes(scratch[$"{folder}/{series}-{file}"], [.. elements.SelectMany(bytes => bytes)]);
        }
    }
}
