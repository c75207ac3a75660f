namespace Gyrus.Atlases;

/// <summary>The atlases that can be installed. Any change to a package's files needs a new edition.</summary>
internal static class AtlasCatalogue
{
    public static AtlasPackage Fetal { get; } = new(
        "fetal",
        edition: 1,
        "T2-weighted fetal brain templates at 28 and 34 weeks, with masks and tissue labels; from fetuses operated on for spina bifida.",
        "CC0 1.0 (public domain). Please credit the spatio-temporal atlas of the fetal brain with spina bifida aperta (Fidon et al. 2021).",
        [
            SpinaBifida("ga28.nii.gz", "fetal_SB_atlas_GA28_operated/srr.nii.gz", 1_012_965,
                "13dc0348097d28e23bbd2eecc4a3cfa05970d137474c4610141c9595ce6d018a"),
            SpinaBifida("ga28_labels.nii.gz", "fetal_SB_atlas_GA28_operated/parcellation.nii.gz", 55_280,
                "94a8b40a96ce8c240daf0d5c969bdbb94835c0e74021a2239ddeba82562e25af"),
            SpinaBifida("ga28_mask.nii.gz", "fetal_SB_atlas_GA28_operated/mask.nii.gz", 67_816,
                "d1398cc87b6227c3652deb0c6802b5134d7bb70cd4a71b266f959a75c080ca4b"),
            SpinaBifida("ga34.nii.gz", "fetal_SB_atlas_GA34_operated/srr.nii.gz", 1_804_041,
                "af6a31a26026e11a961bad7c89d16b1f4ba7bb57119df3098bb4d99d57e516b1"),
            SpinaBifida("ga34_labels.nii.gz", "fetal_SB_atlas_GA34_operated/parcellation.nii.gz", 89_607,
                "b02741fdf239ef5aa6ac9fd2a163faf32f280d99e3167abe10226b93e09c6f31"),
            SpinaBifida("ga34_mask.nii.gz", "fetal_SB_atlas_GA34_operated/mask.nii.gz", 87_803,
                "81bca8c7fb4b5dc0b6863fe81d343fc642f28987a931b3f77182274a098167f1"),
            SpinaBifida("LICENSE.txt", "LICENSE.txt", 127,
                "bb2967e079e68990073e290865b6d500577a64b95fb703791a32ab7fd0d029e7"),
        ]);

    public static AtlasPackage Mouse { get; } = new(
        "mouse",
        edition: 1,
        "The Allen Mouse Brain Common Coordinate Framework (CCF v3): the annotation at 50 micrometres and the structure tree.",
        "Data of the Allen Institute for Brain Science, under its terms of use (alleninstitute.org/terms-of-use); cite Wang et al. 2020. "
            + "The annotation comes from AIDAmri's repository (GPL-3.0) and the tree from cortex-lab/allenCCF (no licence stated).",
        [
            AidaMri(AllenFiles.Annotation, "ARA/annotation/annotation.nrrd", 880_845,
                "84e7cecea1b03af16e923c3639602b8324929f833425ba03582bf56f962ea0d4"),
            PinnedFile.OnGitHub(
                AllenFiles.Tree, "cortex-lab/allenCCF", "0b4a1c8cdaa1ac65416b02f2091dde6c5cc3171f", "structure_tree_safe_2017.csv", 224_536,
                "d4c7e752df7917b3588d1d6d7876990e042f0b10c26d79b541b18b0a903403a7"),
        ]);

    public static AtlasPackage MouseTemplate { get; } = new(
        "mouse-civm",
        edition: 1,
        "An optional MRI template for the mouse atlas: the isotropic part of an ex vivo diffusion scan from Duke's CIVM, in CCF shape.",
        "CC BY-NC-SA 4.0: no commercial use. Credit the Duke Center for In Vivo Microscopy and DSI Studio.",
        [
            AidaMri(AllenFiles.Template, "bin/dsi_studio_ubuntu_1804/dsi-studio/atlas/CIVM_mouse/CIVM_mouse.ISO.nii.gz", 3_313_710,
                "6ad04bd561f60a6cd0efc3be4294103fdbaabdc75c8d3e71c13be9e42e30e65a"),
        ]);

    public static IReadOnlyList<AtlasPackage> Packages { get; } = [Fetal, Mouse, MouseTemplate];

    private static PinnedFile AidaMri(string name, string path, long bytes, string sha256) =>
        PinnedFile.OnGitHub(name, "Aswendt-Lab/AIDAmri", "e07c3ebd67d3e0e0028c0ee02deba2242cc8bd34", path, bytes, sha256);

    private static PinnedFile SpinaBifida(string name, string path, long bytes, string sha256) => PinnedFile.OnGitHub(
        name,
        "LucasFidon/trustworthy-ai-fetal-brain-segmentation",
        "38cf1fb77bc896d133941b8f5388ef18feb2cae7",
        "data/fetal_brain_atlases/SpinaBifida_Fidon2021/" + path,
        bytes,
        sha256);
}
