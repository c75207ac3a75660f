using System.Text.Json;
using System.Text.Json.Serialization;
using Gyrus.Formats;
using Gyrus.Formats.Tables;

namespace Gyrus.Pipelines;

/// <summary>The provenance of a run, stored as JSON beside its results.</summary>
internal sealed record RunRecord(string Command)
{
    private const int CurrentFormat = 1;
    private const int LargestFile = 16 << 20;

    public int FormatVersion { get; init; } = CurrentFormat;

    public string GyrusVersion { get; init; } = typeof(RunRecord).Assembly.GetName().Version!.ToString(3);

    /// <summary>The width of the processor's vectors that were used, on which the last digits of results depend; 0 for none.</summary>
    public int? VectorBits { get; init; }

    /// <summary>False while the run goes on, and after one that failed or was killed.</summary>
    public bool Complete { get; init; }

    public Dictionary<string, string> Parameters { get; init; } = [];

    public IReadOnlyList<RecordedInput> Inputs { get; init; } = [];

    /// <summary>Paths relative to the record's folder.</summary>
    public IReadOnlyList<string> Outputs { get; init; } = [];

    public IReadOnlyList<StepTime> Steps { get; init; } = [];

    public IReadOnlyList<string> Warnings { get; init; } = [];

    /// <summary>The finished steps of a pipeline, by name.</summary>
    public Dictionary<string, FinishedStep>? Finished { get; init; }

    /// <summary>For each mask and segmentation, the hashes that it has as computed. Any other content is an edit.</summary>
    public Dictionary<string, string[]>? Computed { get; init; }

    /// <summary>The hash of each other result as it was written.</summary>
    public Dictionary<string, string>? Written { get; init; }

    /// <summary>The hash of each edited mask and segmentation that was used in place of the computed one.</summary>
    public Dictionary<string, string>? Edits { get; init; }

    /// <summary>The parameters that are at their defaults.</summary>
    [JsonIgnore]
    public IReadOnlyCollection<string> Defaults { get; init; } = [];

    /// <summary>The record at a path, or null if there is none that this version understands.</summary>
    public static RunRecord? TryRead(string path)
    {
        try
        {
            return File.Exists(path)
                && JsonSerializer.Deserialize(TextFile.Read(path, LargestFile), RunRecordJson.Default.RunRecord)
                    is { FormatVersion: CurrentFormat, Parameters: not null, Inputs: not null, Outputs: not null } record
                && record.Inputs.All(input => input is not null)
                && record.Outputs.All(IsName)
                && (record.Finished ?? []).Values.All(step => step is { Files: not null, Warnings: not null } && step.Files.Keys.All(IsName))
                && (record.Computed ?? []).All(mask => IsName(mask.Key) && mask.Value is not null)
                ? record
                : null;
        }
        catch (Exception error) when (error is JsonException or InputException)
        {
            return null;
        }
    }

    /// <summary>
    /// What sets this run's work apart from an earlier one's; null for one command on the same content, wherever it lies, with the same
    /// parameters. An option that the earlier version did not have is no difference while it is at its default.
    /// </summary>
    public string? DifferenceFrom(RunRecord earlier, Func<string, bool> isOutput)
    {
        bool Differs(string name) => earlier.Parameters.TryGetValue(name, out string? before)
            ? Parameters.GetValueOrDefault(name) != before
            : !Defaults.Contains(name);
        return Command != earlier.Command ? "the command"
            : !Inputs.Select(input => input.Role).SequenceEqual(earlier.Inputs.Select(input => input.Role)) ? "the list of inputs"
            : Inputs.Zip(earlier.Inputs, (now, before) => now.DifferenceFrom(before, isOutput)).FirstOrDefault(file => file is not null)
                ?? Parameters.Keys.Union(earlier.Parameters.Keys).Where(Differs).Select(name => $"'{name}'").FirstOrDefault();
    }

    /// <summary>What the record knows of its results' content. Earlier versions noted it only for the steps of pipelines.</summary>
    public Dictionary<string, string> Hashes() =>
        new((Written ?? []).UnionBy((Finished ?? []).Values.SelectMany(step => step.Files), file => file.Key));

    public void Write(string path) => AtomicFile.Write(path, stream => JsonSerializer.Serialize(stream, this, RunRecordJson.Default.RunRecord));

    private static bool IsName(string? name) => !string.IsNullOrEmpty(name) && !name.Contains('\0');
}

[JsonSourceGenerationOptions(
    WriteIndented = true, PropertyNamingPolicy = JsonKnownNamingPolicy.CamelCase, NewLine = "\n",
    DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull)]
[JsonSerializable(typeof(RunRecord))]
internal sealed partial class RunRecordJson : JsonSerializerContext;
