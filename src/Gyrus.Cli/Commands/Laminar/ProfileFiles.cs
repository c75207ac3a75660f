using Gyrus.Formats;
using Gyrus.Formats.Meshes;
using Gyrus.Imaging;
using Gyrus.Laminar;
using Gyrus.Pipelines;

namespace Gyrus.Cli.Commands.Laminar;

/// <summary>Writes an image's profiles: one file with a frame for each depth or, for a series, one series for each depth.</summary>
internal sealed class ProfileFiles(OutputFolder folder, string source, IEnumerable<Volume<float>> frames)
{
    private readonly ImageHeader header = ImageFile.ReadHeader(source);

    public void Write(VoxelProfiles profiles)
    {
        if (header.Volumes == 1)
        {
            Volume<float> image = frames.First();
            ImageFile.WriteFrames(folder.ImagePath("lps-data"), profiles.Grid, profiles.Depths.Count, depth => profiles.Sample(image, depth));
            return;
        }

        for (int depth = 0; depth < profiles.Depths.Count; depth++)
        {
            Frames.Write(folder.ImagePath($"lps-data-p{depth}"), source, frames.Select(frame => profiles.Sample(frame, depth)));
        }
    }

    public void Write(VertexProfiles profiles)
    {
        if (header.Volumes == 1)
        {
            Volume<float> image = frames.First();
            VertexMap[] maps = [.. profiles.Depths.Select((depth, i) => new VertexMap($"depth {depth:G4}", profiles.Sample(image, i)))];
            VertexDataFile.Write(folder.PathOf("lps-data.func.gii"), maps);
            return;
        }

        for (int depth = 0; depth < profiles.Depths.Count; depth++)
        {
            VertexMap[] maps = [.. frames.Select((frame, i) => new VertexMap($"frame {i}", profiles.Sample(frame, depth)))];
            VertexDataFile.Write(folder.PathOf($"lps-data-p{depth}.func.gii"), maps, new MeshMetadata { FrameSeconds = header.FrameSeconds });
        }
    }
}
