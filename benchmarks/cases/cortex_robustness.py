"""The cortex pipeline's overlap with FreeSurfer's labels on a real head that is spoiled in one way at a time, with its verdict."""
import json
from pathlib import Path

import nibabel as nb
import numpy as np
from nibabel.processing import resample_from_to

from harness import DATA, fresh, gyrus, show
from spoiling import SPOILERS, Head

DEEP = {11: [4, 5], 12: [43, 44], 30: [18], 31: [54], 32: [11], 33: [50], 34: [17], 35: [53],
        36: [12], 37: [51], 38: [10], 39: [49], 40: [13], 41: [52]}  # our label: FreeSurfer's
CORTEX = {"L": [3, *range(1000, 1036)], "R": [42, *range(2000, 2036)]}


def _dice(first: np.ndarray, second: np.ndarray) -> float:
    return float(2 * np.sum(first & second) / (first.sum() + second.sum()))


def _inside(surface: Path, grid: nb.Nifti1Image) -> np.ndarray:
    """The voxels whose centre has crossed a closed mesh an odd number of times along the last axis."""
    points, triangles = nb.load(surface).agg_data(("pointset", "triangle"))
    corners = (nb.affines.apply_affine(np.linalg.inv(grid.affine), points) + [1.3e-5, 2.9e-5, 0])[triangles]  # no ray meets a vertex
    crossings = np.zeros(grid.shape, int)
    first, last = np.ceil(corners[..., :2].min(axis=1)), corners[..., :2].max(axis=1)
    for step in np.ndindex(*(np.max(last - first, axis=0) + 1).astype(int)):
        spans = (first + step <= last).all(axis=1)
        ray, near = first[spans] + step, corners[spans]
        flat = near[..., :2] - ray[:, None]
        weights = np.cross(np.roll(flat, -1, axis=1), np.roll(flat, -2, axis=1))
        hit = (weights > 0).all(axis=1) | (weights < 0).all(axis=1)
        height = np.ceil((weights * near[..., 2])[hit].sum(axis=1) / weights[hit].sum(axis=1))
        np.add.at(crossings, tuple(np.c_[ray[hit], height].astype(int).T), 1)
    return np.asarray(crossings.cumsum(axis=2) % 2 == 1)


def score(folder: Path, head: Head) -> str:
    """Scores on the reference's grid. The cortex is taken from the labels, and from the meshes, which no grid rounds."""
    reference = nb.Nifti1Image(head.labels, head.labels_affine).slicer[head.brain_box()]
    truth = np.asanyarray(reference.dataobj)

    def read(suffix: str) -> np.ndarray:
        return np.asanyarray(resample_from_to(nb.load(folder / f"x_{suffix}.nii.gz"), reference, order=0).dataobj)

    structures = read("mgdm-seg")
    deep = np.mean([_dice(structures == ours, np.isin(truth, theirs)) for ours, theirs in DEEP.items()])
    cerebellum = _dice(np.isin(structures, (25, 46)), np.isin(truth, (7, 8, 46, 47)))
    labels, surfaces = [], []
    for side, ids in CORTEX.items():
        white, pial = (_inside(folder / f"x_hemi-{side}_{name}.surf.gii", reference) for name in ("white", "pial"))
        labels.append(_dice(read(f"hemi-{side}_cruise-cortex") == 1, np.isin(truth, ids)))
        surfaces.append(_dice(pial & ~white, np.isin(truth, ids)))
    thickness = np.concatenate([nb.load(folder / f"x_hemi-{side}_thickness.shape.gii").agg_data() for side in CORTEX])
    warnings = json.loads((folder / "x_cortex-run.run.json").read_text())["warnings"]
    return (f"Dice of cortex {np.mean(labels):.3f} (between surfaces {np.mean(surfaces):.3f}), deep {deep:.3f}, "
            f"cerebellum {cerebellum:.3f}; {np.median(thickness[thickness > 0]):.2f} mm thick"
            + "".join(f"\n      {warning}" for warning in warnings))


def run(work: Path) -> None:
    if not (folder := DATA / "human/aomic2").exists():
        print("  the real scans are absent")
        return
    clean = Head.load(folder / "orig.mgz", folder / "aparc_aseg.mgz")
    for name, spoil in SPOILERS.items():
        head = spoil(clean)
        nb.save(nb.Nifti1Image(head.image.astype("f4"), head.affine), work / "head.nii")
        results = fresh(work)
        show(name, gyrus("cortex", "run", "--t1w", work / "head.nii", "--name", "x", "-o", results), score(results, head))
