using Gyrus.Formats;
using Gyrus.Formats.Tables;
using Gyrus.Imaging;
using Gyrus.Rodent.Simulation;
using Gyrus.Tests.Support;

namespace Gyrus.Tests.Cohorts;

public sealed class BidsCommandTests : IDisposable
{
    private readonly Study study = new();

    public void Dispose() => study.Dispose();

    [Fact]
    public void ACorruptMouseIsListedAndTheOtherGetsDerivativesAndTables()
    {
        ImageFile.Write(study["sub-2/ses-a/anat/sub-2_ses-a_T2w.nii.gz"], MousePhantom.Head());
        AtomicFile.WriteText(study["sub-1/ses-a/anat/sub-1_ses-a_T2w.nii.gz"], "not an image");
        string atlas = MousePhantom.WriteAtlas(study.Scratch["atlas"]);

        string error = CommandLine.Refuses("bids", study.Root, study.Output, "participant", "--pipeline", "mouse", "--", "--atlas", atlas);
        CommandLine.Succeeds("bids", study.Root, study.Output, "group");

        Assert.Matches(@"1 of 2 jobs failed.\s+sub-1_ses-a: sub-1.ses-a.anat.sub-1_ses-a_T2w.nii.gz: this is not a NIfTI", error);
        Assert.Matches("sub-1_ses-a\tfailed.*\\s+sub-2_ses-a\tfinished", CommandLine.Succeeds("bids", study.Root, study.Output, "status"));
        Assert.Contains("\"raw\": \"../..\"", study.Read("dataset_description.json"));
        Assert.Contains("bids:raw:sub-2/ses-a/anat/sub-2_ses-a_T2w.nii.gz", study.Read("sub-2/ses-a/anat/sub-2_ses-a_desc-brain_mask.json"));
        Volume<int> labels = ImageFile.ReadLabels(Path.Combine(study.Output, "sub-2/ses-a/anat/sub-2_ses-a_seg-custom_dseg.nii.gz"));
        double Volume(Volume<int> image) => image.Data.Count(id => id == MousePhantom.Thalamus) * image.Grid.VoxelVolume;
        Assert.InRange(Volume(labels) / Volume(MousePhantom.Labels()), 0.8, 1.2);
        var table = TextTable.Read(Path.Combine(study.Output, "group/atlas-custom_regions_volume_mm3.tsv"));
        int column = table.Require(MousePhantom.Atlas.Detailed.Labels.Single(label => label.Id == MousePhantom.Thalamus).Name);
        Assert.Equal(Volume(labels), Assert.Single(table.Rows).Number(column), 0.01);
    }
}
