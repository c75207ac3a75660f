using System.ComponentModel;
using System.Diagnostics;
using System.Text.Json.Nodes;
using Gyrus.Formats.Nifti;
using Gyrus.Formats.Tables;

namespace Gyrus.Formats.Dicom;

/// <summary>Reads one DICOM series by having dcm2niix convert it into a temporary folder, which lasts as long as the image is open.</summary>
internal static class DicomReader
{
    private const int MagicOffset = 128;
    private static readonly TimeSpan LongestRun = TimeSpan.FromMinutes(10);

    public static bool Recognises(ReadOnlySpan<byte> start) => start.Length >= MagicOffset + 4 && start[MagicOffset..].StartsWith("DICM"u8);

    public static bool HoldsDicom(string folder) => InputFile.FilesUnder(folder).Any(path =>
        Path.GetExtension(path).ToUpperInvariant() is ".DCM" or ".IMA" || Recognises(InputFile.Start(path, unzip: false)));

    /// <summary>Opens a folder, or one file by itself.</summary>
    public static ImageSource Open(string path, string program = "dcm2niix")
    {
        DirectoryInfo scratch = Directory.CreateTempSubdirectory("gyrus-dicom-");
        ImageSource? image = null;
        try
        {
            string log = Run(program, Path.GetFullPath(path), scratch.FullName);
            List<string> warnings = [];
            var converted = ConvertedImage.Only(scratch, Complaint(log), warnings);
            image = NiftiReader.Open(converted.Path);
            string? sidecar = ImageFormats.Companion(converted.Plain, ".json");
            double? thickness = sidecar is null ? null : Sidecar.Read(sidecar).Number("SliceThickness");
            if (new SliceCensus(log, converted.SeriesNumber).Judge(image.Header, thickness, converted.WasEvenedOut) is { } gaps)
            {
                warnings.Add(gaps);
            }

            ImageHeader header = image.Header with
            {
                Format = "DICOM, through dcm2niix",
                Gradients = DiffusionFile.FindGradients(converted.Plain, image.Header),
                Acquisition = sidecar is null ? null : JsonObject.Create(JsonFile.Read(sidecar)),
                Warnings = [.. warnings, .. image.Header.Warnings],
            };
            return image.Describing(path, header, afterClosing: () => scratch.Delete(recursive: true));
        }
        catch
        {
            image?.Dispose();
            scratch.Delete(recursive: true);
            throw;
        }
    }

    /// <summary>Returns all that the program printed.</summary>
    private static string Run(string program, string source, string target)
    {
        // The user's own defaults are ignored, and names hold the series' number and description but nothing about the patient.
        string[] arguments =
        [
            "-g", "i", "-z", "n", "-b", "y", "-ba", "y", "-v", "y", "-d", $"{InputFile.DeepestFolder}", "-f", "%s_%d" + ConvertedImage.NameEnd,
            "-s", File.Exists(source) ? "y" : "n", "-o", target, source,
        ];
        using Process process = Start(new ProcessStartInfo(program, arguments) { RedirectStandardOutput = true, RedirectStandardError = true });
        Task<string> output = process.StandardOutput.ReadToEndAsync(), error = process.StandardError.ReadToEndAsync();
        if (!process.WaitForExit(LongestRun))
        {
            process.Kill(entireProcessTree: true);
            process.WaitForExit();
            throw new InputException($"dcm2niix did not finish in {LongestRun.TotalMinutes} minutes; give the folder of one series.");
        }

        string log = (output.Result + error.Result).ReplaceLineEndings("\n");
        return process.ExitCode == 0
            ? log
            : throw new InputException($"dcm2niix could not convert this (exit {process.ExitCode}). {Complaint(log)}");
    }

    /// <summary>The program's last word on absent files, or else its last error or warning; empty if there is none.</summary>
    private static string Complaint(string log)
    {
        string[] lines = log.Split('\n', StringSplitOptions.TrimEntries);
        return lines.LastOrDefault(line => line.Contains("missing images", StringComparison.OrdinalIgnoreCase))
            ?? lines.LastOrDefault(line => line.StartsWith("Error", StringComparison.Ordinal) || line.StartsWith("Warning", StringComparison.Ordinal))
            ?? "";
    }

    private static Process Start(ProcessStartInfo start)
    {
        try
        {
            return Process.Start(start)!;
        }
        catch (Win32Exception)
        {
            throw new InputException(
                "DICOM is read through dcm2niix, which is not on PATH. Install it with 'apt install dcm2niix', "
                    + "'brew install dcm2niix' or 'pip install dcm2niix'.");
        }
    }
}
