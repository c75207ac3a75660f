"""Cortical reconstruction."""
import numpy

from . import _images
from ._errors import IgnoredArgumentWarning, InputError, ignored, warn
from ._images import ImageLike, PathLike
from ._job import Job, Results, destination
from .io import load_volume

# The command's default smoothness stands for Nighres's default ratio of the two weights.
_SMOOTHNESS_PER_RATIO, _MOST_SMOOTHNESS = 0.15 / (0.1 / 0.4), 0.6

# A starting mask that overlaps the white matter less than this (Dice) is more than its topology-corrected copy.
_LEAST_START_OVERLAP = 0.95

# Probabilities whose sum is further from one than this were not normalised.
_SUM_TOLERANCE = 0.05


def cruise_cortex_extraction(
    init_image: ImageLike, wm_image: ImageLike, gm_image: ImageLike, csf_image: ImageLike, vd_image: ImageLike | None = None,
    data_weight: float = 0.4, regularization_weight: float = 0.1, max_iterations: int = 500, normalize_probabilities: bool = False,
    correct_wm_pv: bool = True, wm_dropoff_dist: float = 1.0, topology: str = "wcs", topology_lut_dir: PathLike | None = None,
    save_data: bool = False, output_dir: PathLike | None = None, file_name: str | None = None, *, overwrite: bool = False,
) -> Results:
    """Finds the white, central and pial surfaces from the probabilities of white matter, grey matter and the rest.

    Returns "cortex" (1 grey, 2 white), the level sets "gwb", "avg" and "cgb" and the "thickness", all in millimetres, and the normalised
    probabilities "pwm", "pgm" and "pcsf". The surfaces start from wm_image, so there is a warning if init_image differs much from it.
    The ratio of regularization_weight to data_weight sets their smoothness. vd_image is kept out of the cortex.
    """
    ignored(
        "the surfaces start next to their place, and need no such setting",
        max_iterations=(max_iterations, 500), correct_wm_pv=(correct_wm_pv, True), wm_dropoff_dist=(wm_dropoff_dist, 1.0),
    )
    ignored("the surfaces are always spheres, unless the image's edge cuts them", topology=(topology, "wcs"))
    smoothness = _SMOOTHNESS_PER_RATIO * regularization_weight / data_weight if data_weight > 0 else -1
    if not 0 <= smoothness <= _MOST_SMOOTHNESS + 1e-9:
        raise InputError("data_weight must be positive, and regularization_weight from 0 to data_weight.")
    with Job(destination(gm_image, save_data, output_dir, file_name, overwrite)) as job:
        _write_probabilities(job, init_image, [wm_image, gm_image, csf_image], normalize_probabilities)
        excluded = [] if vd_image is None else ["--dura", (path := job.image("vd_image", vd_image)), "--vessels", path]
        job.run_into_folder(
            "cortex", "cruise", "--inside", job.image("wm_image", wm_image), "--region", job.image("gm_image", gm_image),
            "--background", job.image("csf_image", csf_image), *excluded, "--smoothness", round(smoothness, 6),
        )
        names = {key: f"cruise-{key}" for key in ("cortex", "gwb", "cgb", "avg", "pwm", "pgm", "pcsf")}
        return job.results({**names, "thickness": "cruise-thick"})


def _write_probabilities(job: Job, start: ImageLike, tissues: list[ImageLike], normalising: bool) -> None:
    """Writes the tissues as the command normalises them, and warns of arguments that Nighres would have used otherwise."""
    model, *images = [load_volume(image) for image in (start, *tissues)]
    if any(image.shape != model.shape or not numpy.allclose(image.affine, model.affine, atol=1e-3) for image in images):
        raise InputError("init_image, wm_image, gm_image and csf_image must lie on one grid.")
    white, grey, rest = (numpy.fmax(_images.voxels(image), 0, dtype="f4") for image in images)
    total = white + grey + rest
    if not normalising and numpy.any((numpy.abs(total - 1) > _SUM_TOLERANCE) & (total > 0)):
        warn("normalize_probabilities=False has no effect: the three maps are always scaled to sum to one.", IgnoredArgumentWarning)
    given, used = _images.voxels(model) > 0, (white > grey) & (white > rest)
    if 2 * numpy.count_nonzero(given & used) < _LEAST_START_OVERLAP * (numpy.count_nonzero(given) + numpy.count_nonzero(used)):
        warn("init_image has no effect: it differs from wm_image, where the surfaces start; edit that.", IgnoredArgumentWarning)
    rest[total == 0] = total[total == 0] = 1
    for suffix, share in ("pwm", white), ("pgm", grey), ("pcsf", rest):
        _images.like(images[0], share / total).to_filename(job.output(f"cruise-{suffix}"))
