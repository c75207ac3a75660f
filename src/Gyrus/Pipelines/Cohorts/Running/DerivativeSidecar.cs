using System.Text.Json.Nodes;
using Gyrus.Formats;
using Gyrus.Formats.Tables;

namespace Gyrus.Pipelines.Cohorts.Running;

/// <summary>What BIDS asks of the sidecar of a derived image.</summary>
internal static class DerivativeSidecar
{
    public static JsonObject Of(string image, JobRecord job, string dataset)
    {
        var sidecar = new JsonObject
        {
            ["Sources"] = new JsonArray([.. job.Sources.Select(source => (JsonNode)$"bids:raw:{source}")]),
        };
        string suffix = ImageFormats.Stem(image).Split('_')[^1];
        if (suffix == "mask")
        {
            sidecar["Type"] = "Brain";
        }
        else if (suffix != "dseg")
        {
            sidecar["SkullStripped"] = suffix is "FA" or "bold";
        }

        if (suffix == "bold")
        {
            string source = job.Sources.First(path => ImageFormats.Stem(path).EndsWith("_bold", StringComparison.Ordinal)
                && DerivativeNames.EntitiesOf(image) == DerivativeNames.EntitiesOf(path) + "desc-cleaned_");
            sidecar["TaskName"] = Sidecar.Beside(Path.Combine(dataset, source))?.Text("TaskName") ?? "rest";
            sidecar["RepetitionTime"] = (float)ImageFile.ReadHeader(image).FrameSeconds;
        }

        return sidecar;
    }
}
