using System.Numerics;
using System.Text.Json;
using Gyrus.Formats.Tracts;
using Gyrus.Imaging;
using Gyrus.Reports.Viewer;
using Gyrus.Tests.Support;

namespace Gyrus.Tests.Viewer;

public class SceneTests
{
    [Theory]
    [InlineData(
        "s_hemi-L_pial.surf.gii s_hemi-L_white.surf.gii s_hemi-R_white.surf.gii s_mgdm-seg.nii.gz s_strip-t1w.nii.gz",
        "Cortex: s_strip-t1w.nii.gz s_hemi-L_white.surf.gii s_hemi-R_white.surf.gii s_hemi-L_pial.surf.gii")]
    [InlineData("f_recon.nii.gz f_slices.tsv f_stack-1.nii.gz f_standard.nii.gz", "Upright volume: f_standard.nii.gz")]
    [InlineData("axial.nii.gz volume.mgz volume_mask.nii.gz volume_slices.tsv", "Reconstruction: volume.mgz")]
    [InlineData("d_ad.nii.gz d_colour-fa.nii.gz d_fa.nii.gz", "Fibre directions: d_colour-fa.nii.gz")]
    [InlineData("d_ad.nii.gz cst.tck", "cst.tck: cst.tck")]
    [InlineData("a/m_atlas-allen_dseg.nii.gz a/m_strip-brain.nii.gz", "Allen regions: a/m_strip-brain.nii.gz a/m_atlas-allen_dseg.nii.gz")]
    [InlineData("m_atlas-custom_dseg.nii m_strip-brain.nii m_strip-mask.nii", "Atlas regions: m_strip-brain.nii m_atlas-custom_dseg.nii")]
    [InlineData("other_strip-t1w.nii.gz s_mgdm-seg.nii.gz", "Structures: s_mgdm-seg.nii.gz")]
    [InlineData("notes.tsv t1.nii", "t1.nii: t1.nii")]
    public void TheFirstViewSuitsTheRun(string names, string expected)
    {
        CatalogueEntry[] files = [.. names.Split(' ').Select(name => new CatalogueEntry(name, Catalogue.KindOf(name, name)!.Value))];
        Scene first = SceneRecipes.Apply(files, background: null)[0];
        Assert.Equal(expected, $"{first.Title}: {string.Join(' ', first.Layers.Select(layer => layer.File))}");
    }

    [Fact]
    public void ALargeTractogramIsThinnedEvenly()
    {
        const int Lines = 5000, Points = 1000, PointBytes = 12;
        using var scratch = new Scratch();
        TractogramFile.Write(scratch["all.tck"], new Tractogram(
            Enumerable.Range(0, Lines).Select(line => Enumerable.Repeat(new Vector3(line, 0, 0), Points).ToArray())));
        using var packet = new BinaryReader(MeshLayers.Tracts(scratch["all.tck"]).ToStream());
        JsonElement facts = JsonElement.Parse(packet.ReadBytes(packet.ReadInt32()));
        int kept = facts.GetProperty("arrays")[0].GetProperty("bytes").GetInt32() / (Points * PointBytes);
        Assert.Equal(Lines, facts.GetProperty("streamlines").GetInt32());
        Assert.InRange(kept * Points, MeshLayers.MostPoints / 2, MeshLayers.MostPoints);
        Assert.All(Enumerable.Range(0, kept), line => Assert.Equal(4 * line, BitConverter.ToSingle(packet.ReadBytes(Points * PointBytes))));
    }
}
