using System.Text.Json;
using System.Text.Json.Serialization;
using System.Text.Json.Serialization.Metadata;
using Gyrus.Formats.Tables;
using Gyrus.Pipelines.Cohorts.Groups;
using Gyrus.Pipelines.Cohorts.Running;
using Gyrus.Pipelines.Cohorts.Slurm;

namespace Gyrus.Pipelines.Cohorts;

/// <summary>The files in which a cohort keeps its state. Each starts with its format's version.</summary>
[JsonSourceGenerationOptions(
    PropertyNamingPolicy = JsonKnownNamingPolicy.CamelCase, UseStringEnumConverter = true,
    RespectNullableAnnotations = true, RespectRequiredConstructorParameters = true)]
[JsonSerializable(typeof(JobRecord))]
[JsonSerializable(typeof(Submission))]
[JsonSerializable(typeof(GroupRecord))]
internal sealed partial class StoredJson : JsonSerializerContext
{
    private const string VersionKey = "formatVersion";
    private const int Version = 1;

    public static void Write<T>(string path, T content, JsonTypeInfo<T> type)
    {
        var stored = JsonSerializer.SerializeToNode(content, type)!.AsObject();
        stored.Insert(0, VersionKey, Version);
        JsonFile.Write(path, stored);
    }

    /// <summary>Null if the file is absent or damaged. One from a later version is refused, since it might tell of jobs that still run.</summary>
    public static T? TryRead<T>(string path, JsonTypeInfo<T> type)
        where T : class
    {
        int version;
        try
        {
            JsonElement root = JsonFile.Read(path);
            version = root.GetProperty(VersionKey).GetInt32();
            if (version <= Version)
            {
                // A key that is missing leaves its property null, which the serialiser notices only on writing.
                T? content = root.Deserialize(type);
                return HasNullItem(JsonSerializer.SerializeToElement(content!, type)) ? null : content;
            }
        }
        catch (Exception error)
            when (error is InputException or JsonException or KeyNotFoundException or InvalidOperationException or FormatException)
        {
            return null;
        }

        throw new InputException(path, $"this is in format {version}, from a later Gyrus; use that version, or another output folder.");
    }

    /// <summary>The serialiser checks properties for null, but not the items of lists.</summary>
    private static bool HasNullItem(JsonElement value) => value.ValueKind switch
    {
        JsonValueKind.Array => value.EnumerateArray().Any(item => item.ValueKind == JsonValueKind.Null || HasNullItem(item)),
        JsonValueKind.Object => value.EnumerateObject().Any(property => HasNullItem(property.Value)),
        _ => false,
    };
}
