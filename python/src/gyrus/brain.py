"""Skull stripping, whole-brain segmentation, and the extraction of regions from it."""
from pathlib import Path

import numpy

from . import _images
from ._errors import IgnoredArgumentWarning, InputError, choose, ignored, warn
from ._images import Image, ImageLike, PathLike
from ._job import Job, Results, destination
from .io import load_volume

# By the start of a contrast type. Intensities are fitted to the subject, so the field strength at its end does not matter.
_CONTRASTS = {
    "--uni": ("mp2rage", "uni"),
    "--t1map": ("t1map",),
    "--t1w": ("mprage", "normmprage", "hcpt1w", "utrechtt1", "flash", "t1pv", "t1w"),
    "--t2w": ("hcpt2w", "flair", "t2w"),
    "--mpm": ("mpm", "qsm", "r1"),
    "--fa": ("dwifa", "fa"),
    "--md": ("dwimd", "md"),
}

# The command's name for each region, and the abbreviation in its files' names.
_REGIONS = {
    "left_cerebrum": ("left-cerebrum", "lcr"),
    "right_cerebrum": ("right-cerebrum", "rcr"),
    "cerebrum": ("cerebrum", "cr"),
    "cerebellum": ("cerebellum", "cb"),
    "cerebellum_brainstem": ("cerebellum", "cbs"),
    "subcortex": ("subcortex", "sub"),
    "tissues(anat)": ("whole-brain", "an"),
    "tissues(func)": ("whole-brain", "fn"),
}


def mp2rage_skullstripping(
    second_inversion: ImageLike, t1_weighted: ImageLike | None = None, t1_map: ImageLike | None = None,
    skip_zero_values: bool = True, topology_lut_dir: PathLike | None = None,
    save_data: bool = False, output_dir: PathLike | None = None, file_name: str | None = None, *, overwrite: bool = False,
) -> Results:
    """Finds the brain in an MP2RAGE, given its second inversion with the uniform image, the T1 map or both.

    Returns "brain_mask" and "inv2_masked", and "t1w_masked" and "t1map_masked" for those that were given.
    """
    ignored("zeros always count as background", skip_zero_values=(skip_zero_values, True))
    if t1_weighted is None and t1_map is None:
        raise InputError("Give t1_weighted or t1_map as well as second_inversion, which has too little contrast to place the atlas.")
    optional = {"t1w": t1_weighted, "t1map": t1_map}
    with Job(destination(second_inversion, save_data, output_dir, file_name, overwrite)) as job:
        job.run_into_folder(
            "cortex", "strip", "--inv2", job.image("second_inversion", second_inversion),
            *job.option("--uni", "t1_weighted", t1_weighted), *job.option("--t1map", "t1_map", t1_map),
        )
        masked = {f"{name}_masked": f"strip-{name}" for name, image in optional.items() if image is not None}
        return job.results({"brain_mask": "strip-mask", "inv2_masked": "strip-inv2", **masked})


def mp2rage_dura_estimation(
    second_inversion: ImageLike, skullstrip_mask: ImageLike, background_distance: float = 5.0, output_type: str = "dura_region",
    save_data: bool = False, output_dir: PathLike | None = None, file_name: str | None = None, *, overwrite: bool = False,
) -> Image:
    """The probability of dura within background_distance millimetres of the mask's edge."""
    choose("output_type", output_type, {"dura_region": None})
    with Job(destination(second_inversion, save_data, output_dir, file_name, overwrite)) as job:
        job.run_into_folder(
            "dura", "--inv2", job.image("second_inversion", second_inversion), "--mask", job.image("skullstrip_mask", skullstrip_mask),
            "--depth", background_distance,
        )
        return job.results({"result": "dura-proba"})["result"]


def mgdm_segmentation(
    contrast_image1: ImageLike, contrast_type1: str, contrast_image2: ImageLike | None = None, contrast_type2: str | None = None,
    contrast_image3: ImageLike | None = None, contrast_type3: str | None = None,
    contrast_image4: ImageLike | None = None, contrast_type4: str | None = None,
    n_steps: int = 5, max_iterations: int = 800, topology: str = "wcs", atlas_file: PathLike | None = None,
    topology_lut_dir: PathLike | None = None, adjust_intensity_priors: bool = False, compute_posterior: bool = False,
    diffuse_probabilities: bool = False, save_data: bool = False, output_dir: PathLike | None = None, file_name: str | None = None,
    *, overwrite: bool = False, normalize_qmaps: bool = True, posterior_scale: float = 5.0,
) -> Results:
    """Segments a stripped brain from one to four contrasts, whose types are Nighres's, such as "Mp2rage7T" and "T1map7T".

    Returns "segmentation", the likeliest "labels" and their "memberships" (both 4D), and the "distance" to a boundary in millimetres.
    Each of n_steps is two level-set steps, or max_iterations if that is fewer. atlas_file is the folder of a Gyrus atlas.
    """
    ignored("the atlas's topology is always kept", topology=(topology, "wcs"))
    ignored(
        "memberships are always posterior probabilities, from intensities that are fitted to the subject",
        compute_posterior=(compute_posterior, False), posterior_scale=(posterior_scale, 5.0),
        diffuse_probabilities=(diffuse_probabilities, False), normalize_qmaps=(normalize_qmaps, True),
    )
    images = contrast_image1, contrast_image2, contrast_image3, contrast_image4
    kinds = contrast_type1, contrast_type2, contrast_type3, contrast_type4
    with Job(destination(contrast_image1, save_data, output_dir, file_name, overwrite)) as job:
        contrasts = [word for number, pair in enumerate(zip(images, kinds), 1) for word in _contrast(job, number, *pair)]
        job.run_into_folder("cortex", "segment", *contrasts, *_atlas(atlas_file), "--iterations", n_steps * min(2, max_iterations))
        return job.results({"segmentation": "mgdm-seg", "labels": "mgdm-lbls", "memberships": "mgdm-mems", "distance": "mgdm-dist"})


def extract_brain_region(
    segmentation: ImageLike, levelset_boundary: ImageLike, maximum_membership: ImageLike, maximum_label: ImageLike,
    extracted_region: str, atlas_file: PathLike | None = None, normalize_probabilities: bool = False,
    estimate_tissue_densities: bool = False, partial_volume_distance: float = 1.0,
    save_data: bool = False, output_dir: PathLike | None = None, file_name: str | None = None, *, overwrite: bool = False,
) -> Results:
    """Takes the grey matter ("region"), what it encloses ("inside") and the rest ("background") from mgdm_segmentation's results.

    Returns each of the three with "_mask", "_proba" and "_lvl". The probabilities always sum to one. Where the segmentation was edited,
    it overrules the memberships. levelset_boundary is not read, as the memberships already place the boundaries.
    """
    region, abbreviation = choose("extracted_region", extracted_region, _REGIONS)
    ignored(
        "the memberships are used as they are",
        estimate_tissue_densities=(estimate_tissue_densities, False), partial_volume_distance=(partial_volume_distance, 1.0),
    )
    with Job(destination(segmentation, save_data, output_dir, file_name, overwrite)) as job:
        labels, memberships = _with_edits(segmentation, maximum_label, maximum_membership)
        job.run_into_folder(
            "cortex", "region", "--labels", job.image("maximum_label", labels),
            "--memberships", job.image("maximum_membership", memberships), "--region", region, *_atlas(atlas_file),
        )
        suffixes = {}
        for part, tissue in ("region", "gm"), ("inside", "wm"), ("background", "bg"):
            for kind in "mask", "proba", "lvl":
                suffixes[f"{part}_{kind}"] = suffix = f"x{kind}-{abbreviation}{tissue}"
                job.output(f"x{kind}-{part}").rename(job.output(suffix))
        return job.results(suffixes)


def _contrast(job: Job, number: int, image: ImageLike | None, kind: str | None) -> list[object]:
    if image is None and kind is None:
        return []
    if image is None or kind is None:
        raise InputError(f"contrast_image{number} and contrast_type{number} go together.")
    if kind in ("PV", "Filters"):
        warn(f"contrast_image{number} has no effect: maps of type {kind!r} are no part of the segmentation.", IgnoredArgumentWarning)
        return []
    for flag, starts in _CONTRASTS.items():
        if kind.lower().startswith(starts):
            return job.option(flag, f"contrast_image{number}", image)
    known = ", ".join(start for starts in _CONTRASTS.values() for start in starts)
    raise InputError(f"contrast_type{number} must start with one of {known}, not {kind!r}.")


def _atlas(atlas_file: PathLike | None) -> list[object]:
    path = Path(atlas_file or "").absolute()
    if atlas_file is None or path.suffix == ".txt":
        ignored("Nighres's atlases cannot be read, so the built-in one is used", atlas_file=(atlas_file, None))
        return []
    return ["--atlas", path.parent if path.name == "atlas.json" else path]


def _with_edits(segmentation: ImageLike, labels: ImageLike, memberships: ImageLike) -> tuple[ImageLike, ImageLike]:
    """Gives the whole membership to the segmentation's label wherever that is not the likeliest one."""
    chosen, ranked = numpy.rint(_images.voxels(load_volume(segmentation))), load_volume(labels)
    if len(ranked.shape) != 4 or chosen.shape != ranked.shape[:3]:
        raise InputError(f"maximum_label must be 4D on the segmentation's grid of {chosen.shape}, but its shape is {ranked.shape}.")
    ids = _images.voxels(ranked)
    edited = chosen != ids[..., 0]
    if not edited.any():
        return labels, memberships
    ids, shares = ids.copy(), _images.voxels(load_volume(memberships)).astype("f4")
    ids[edited, 0], shares[edited] = chosen[edited], numpy.eye(ids.shape[3])[0]
    return _images.like(ranked, ids), _images.like(ranked, shares)
