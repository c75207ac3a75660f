"""The cortex pipeline on an MP2RAGE at 0.7 mm, made from the built-in Colin27 head, and on real T1w scans."""
from pathlib import Path

import nibabel as nb
import numpy as np
from scipy import ndimage

from cases.cortex_robustness import score
from harness import DATA, REPOSITORY, fresh, gyrus, has_peer, show, show_steps, timed
from spoiling import Head

FIELD_MM, CENTRE_MM = np.array([168, 224, 224]), np.array([0, -17, 10])
RELEASE = "gyrus-release"  # an earlier build, to compare with
AIR_BELOW, NOISE = 18, 3.0  # in the template's units, where white matter is about 110


def write_mp2rage(work: Path, voxel_mm: float) -> list[object]:
    """Writes the two images, and returns the options that name them."""
    template = nb.load(REPOSITORY / "src/Gyrus/Atlases/Colin27/template.nii.gz")
    shape, affine = tuple(np.rint(FIELD_MM / voxel_mm).astype(int)), np.diag([voxel_mm, voxel_mm, voxel_mm, 1])
    affine[:3, 3] = CENTRE_MM - FIELD_MM / 2
    head = ndimage.affine_transform(template.get_fdata(dtype="f4"), np.linalg.inv(template.affine) @ affine, output_shape=shape, order=1)
    random = np.random.default_rng(1)
    tissue = head > AIR_BELOW
    second = np.abs(tissue * (60 + head / 2) + NOISE * random.standard_normal(shape, dtype="f4"))
    uniform = np.where(tissue, 25 * (head + NOISE * random.standard_normal(shape, dtype="f4")), random.integers(0, 4096, shape, "i2"))
    for name, image in (("inv2", 4 * second), ("uni", np.clip(uniform, 0, 4095))):
        nb.save(nb.Nifti1Image(image.astype("i2"), affine), work / f"{name}.nii")
    return ["--inv2", work / "inv2.nii", "--uni", work / "uni.nii"]


def _time(work: Path, title: str, *inputs: object, truth: Head | None = None, peer: str | None = None) -> None:
    earlier = timed(peer, "cortex", "run", *inputs, "-o", fresh(work)) if peer and has_peer(peer) else None
    if earlier:
        show(f"{title}, by {peer}", earlier)
    folder = fresh(work)
    timing = gyrus("cortex", "run", *inputs, "--name", "x", "-o", folder)
    show(title, timing, score(folder, truth) if truth else "", earlier)
    show_steps(folder / "x_cortex-run.run.json")


def run(work: Path) -> None:
    _time(work, "MP2RAGE at 0.7 mm, both hemispheres", *write_mp2rage(work, 0.7))
    if (real := DATA / "human/aomic1/orig.mgz").exists():
        _time(work, "T1w at 1 mm, both hemispheres", "--t1w", real, truth=Head.load(real, real.with_name("aparc_aseg.mgz")))
    if (fine := DATA / "human/forrest/t1w.nii.gz").exists():
        _time(work, "Real T1w at 0.7 mm", "--t1w", fine, peer=RELEASE)
