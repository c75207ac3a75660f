using Gyrus.Formats;
using Gyrus.Formats.Tracts;
using Gyrus.Imaging;
using Gyrus.Numerics;
using Gyrus.Registration;
using Gyrus.Tests.Support;

namespace Gyrus.Tests.Imaging;

public sealed class OverlapTests : IDisposable
{
    private static readonly Grid Head = Phantom.Cube(16);
    private static readonly Volume<byte> Brain = Phantom.Mask(Head, point => point.Length < 6);
    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Theory]
    [InlineData("apply image.nii -t far.tfm -r image.nii -o out.nii", "image.nii")]
    [InlineData("apply far.nii -t none.tfm -r image.nii -o out.nii", "far.nii")]
    [InlineData("image stats image.nii --labels far.nii -o out.tsv", "far.nii")]
    [InlineData("image stats image.nii --labels brain.nii --mask far.nii -o out.tsv", "far.nii")]
    [InlineData("compare labels brain.nii far.nii", "far.nii")]
    [InlineData("denoise image.nii --mask far.nii -o out.nii", "far.nii")]
    [InlineData("register --fixed image.nii --moving image.nii --labels far.nii -o out.d", "far.nii")]
    [InlineData("register --fixed image.nii --moving image.nii --fixed-exclude far.nii -o out.d", "far.nii")]
    [InlineData("laminar layer --inner brain.nii --outer far.nii -o out.d", "far.nii")]
    public void WhatMissesItsImageIsRefusedByName(string line, string culprit)
    {
        Affine away = Affine.Translation(new Vector3D(100, 0, 0));
        ImageFile.Write(scratch["image.nii"], Phantom.Of(Head, point => (float)(20 - point.Length)));
        ImageFile.Write(scratch["brain.nii"], Brain);
        ImageFile.Write(scratch["far.nii"], Brain.Moved(away));
        TransformFile.Write(scratch["far.tfm"], new AffineTransform(away));
        TransformFile.Write(scratch["none.tfm"], Transform.Identity);

        string message = CommandLine.Refuses([.. line.Split(' ').Select(word => word.Contains('.') ? scratch[word] : word)]);

        Assert.Matches($"{culprit}: .*does not overlap.* 100 mm", message);
        Assert.False(File.Exists(scratch["out.nii"]) || File.Exists(scratch["out.tsv"]));
    }

    [Fact]
    public void StreamlinesThatATransformTakesOutOfTheReferenceAreWarnedOf()
    {
        ImageFile.Write(scratch["brain.nii"], Brain);
        TractogramFile.Write(scratch["a.tck"], new Tractogram([[default, System.Numerics.Vector3.One]]));
        TransformFile.Write(scratch["far.tfm"], new AffineTransform(Affine.Translation(new Vector3D(100, 0, 0))));
        var run = CommandLine.Run("apply", scratch["a.tck"], "-t", scratch["far.tfm"], "-r", scratch["brain.nii"], "-o", scratch["b.tck"]);
        Assert.Contains("all of it lies outside", run.Error);
    }

    [Fact]
    public void AMaskThatLostItsOriginIsWarnedOf()
    {
        Volume<byte> moved = Brain.Moved(Affine.Translation(new Vector3D(8, 8, 8)));
        Heard.Once("another position", () => moved.PlacedOn(Head));
        Heard.Once("88% of the mask lies outside", () => moved.Crop(Box.Of(Head).Grow(-1)).PlacedOn(Head));
    }

    [Fact]
    public void AWholeBrainsMaskOnAThinSlabIsNot()
    {
        Grid slab = Phantom.Centred(20, 20, 1, new Vector3D(0.5, 0.5, 0.2));
        Assert.Equal(1, Heard.Nothing(() => Brain.PlacedOn(slab))[10, 10, 0]);
    }

    [Theory]
    [InlineData(1, 0, 1, "pixdim says 0.5")]
    [InlineData(0.5, 5, 1, "10 voxels apart")]
    [InlineData(0.5, 5, 2, null)]
    [InlineData(0.501, 0, 1, null)]
    public void AnSformIsHeldAgainstTheRestOfItsHeader(double size, double shift, int code, string? warning)
    {
        Affine qform = Affine.Scaling(new Vector3D(0.5, 0.5, 0.5));
        Affine sform = Affine.Scaling(new Vector3D(size, size, size)) with { Offset = new Vector3D(shift, 0, 0) };
        ImageFile.Write(scratch["a.nii"], new Volume<byte>(new Grid(4, 4, 4, sform) { Forms = new StoredForms(code, 1, qform) }));

        Volume<float> Read(string name) => ImageFile.Read(scratch[name]);
        _ = warning is null ? Heard.Nothing(() => Read("a.nii")) : Heard.Once(warning, () => Read("a.nii"));
        CommandLine.Succeeds("image", "reorient", scratch["a.nii"], "--trust", "qform", "-o", scratch["b.nii"]);
        Images.AssertNear(qform, Heard.Nothing(() => Read("b.nii")).Grid.VoxelToWorld);
    }
}
