"""Allen labels on four mice against their published labels, beside NiftyReg; the two templates; a simulated stroke; a brain mask."""
import csv
import os
import tempfile
from pathlib import Path

import nibabel as nb
import numpy as np
from scipy import ndimage

from harness import DATA, Timing, gyrus, has_peer, show, timed

MOUSE = DATA / "mouse"
# The published label of a right structure (the left one is 20 more), and the Allen structures that it is made of.
STRUCTURES = {1: "HIP SUB ProS", 3: "CP ACB", 7: "TH", 8: "CB arb", 9: "SCs SCm", 11: "HY", 12: "IC", 13: "PAG", 16: "MOB AOB onl"}
TEMPLATES: dict[str, list[str]] = {"CIVM": ["--civm-template"], "synthetic": []}
MIDLINE_SHIFT_MM = 1.0


def voxels(path: Path) -> np.ndarray:
    return np.asanyarray(nb.load(path).dataobj)


def overlap(a: np.ndarray, b: np.ndarray) -> float:
    return float(2 * np.count_nonzero(a & b) / (np.count_nonzero(a) + np.count_nonzero(b)))


def mean_dice(found: np.ndarray, truth: np.ndarray, counted: np.ndarray) -> float:
    with open(MOUSE / "ccf/structure_tree_2017.csv") as file:
        paths = {row["acronym"]: row["structure_id_path"] for row in csv.DictReader(file)}
    scores = []
    for label, acronyms in STRUCTURES.items():
        wholes = tuple(paths[acronym] for acronym in acronyms.split())
        parts = [int(path.split("/")[-2]) for path in paths.values() if path.startswith(wholes)]
        scores.append(overlap(np.isin(found[counted], parts), np.isin(np.rint(truth[counted]), (label, label + 20))))
    return float(np.mean(scores))


def label(work: Path, scan: Path, *options: object) -> tuple[Timing, np.ndarray]:
    folder = Path(tempfile.mkdtemp(dir=work))
    timing = gyrus("mouse", "run", "--t2w", scan, *options, "-o", folder, "--name", "x")
    return timing, voxels(folder / "x_atlas-allen_dseg.nii.gz")


def simulate_stroke(subject: Path, work: Path) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """Writes stroke.nii.gz and lesion.nii.gz. Returns the lesion before and after it swells, and the displaced labels."""
    scan, labels = nb.load(subject / "t2w.nii.gz"), voxels(subject / "labels.nii.gz")
    size, index = scan.header.get_zooms()[0], np.indices(scan.shape, dtype=float)
    x, y, z = (index - np.reshape(ndimage.center_of_mass(np.isin(labels, (3, 23))), (3, 1, 1, 1))) * size
    lesion = (((x - 3.6) / 2.7) ** 2 + ((y + 0.8) / 3.6) ** 2 + ((z - 0.4) / 3.2) ** 2 < 1) & (labels > 0)
    image, soft = scan.get_fdata(), ndimage.gaussian_filter(lesion.astype(float), 0.7)
    image += soft * (image > 0) * (1.3 * np.median(image[lesion]) - 0.7 * image)
    # The skull holds both outer surfaces, so the swelling pushes the midline into the healthy side.
    index[0] += MIDLINE_SHIFT_MM / size * np.exp(-((x / 2.6) ** 2 + ((y + 0.8) / 3.6) ** 2 + (z / 4) ** 2))
    swollen = ndimage.map_coordinates(lesion.astype(np.uint8), index, order=0)
    stroke = ndimage.map_coordinates(image, index, order=3) * ndimage.map_coordinates((image > 0).astype(np.uint8), index, order=0)
    nb.save(nb.Nifti1Image(stroke.astype(np.float32), scan.affine), work / "stroke.nii.gz")
    nb.save(nb.Nifti1Image(swollen, scan.affine), work / "lesion.nii.gz")
    return lesion, swollen > 0, ndimage.map_coordinates(labels, index, order=0)


def stroke_case(work: Path, subject: Path, healthy: np.ndarray) -> None:
    lesion, swollen, displaced = simulate_stroke(subject, work)
    timing, found = label(work, work / "stroke.nii.gz", "--lesion", work / "lesion.nii.gz")
    before, after = mean_dice(healthy, voxels(subject / "labels.nii.gz"), ~lesion), mean_dice(found, displaced, ~swollen)
    share = swollen.sum() / np.count_nonzero(displaced)
    show(f"{subject.name} with a stroke ({share:.0%} of the brain)", timing, f"Dice outside it {after:.3f}, healthy {before:.3f}")


def niftyreg(work: Path, subject: Path) -> Timing | None:
    if not has_peer("reg_f3d"):
        return None
    gyrus("mouse", "atlas", "--civm-template", "-o", work, "--overwrite")
    pair = ["-ref", subject / "t2w.nii.gz", "-flo", work / "mouse_template.nii.gz", "-res", work / "peer.nii"]
    pair += ["-aff", work / "peer.txt"]
    steps = [timed("reg_aladin", *pair), timed("reg_f3d", *pair, "-cpp", work / "cpp.nii")]
    total = Timing(sum(step.seconds for step in steps), sum(step.cpu_seconds for step in steps), max(step.gibibytes for step in steps))
    show("NiftyReg, CIVM template", total)
    return total


def run(work: Path) -> None:
    os.environ["GYRUS_ATLAS_CACHE"] = str(work / "cache")
    for atlas in ("mouse", "mouse-civm"):
        gyrus("atlas", "install", atlas, "--from", MOUSE)
    peer = niftyreg(work, MOUSE / "fvb1")
    for subject in sorted(MOUSE.glob("fvb*")):
        truth = voxels(subject / "labels.nii.gz")
        for template, options in TEMPLATES.items():
            timing, found = label(work, subject / "t2w.nii.gz", *options)
            show(f"{subject.name}, {template} template", timing, f"Dice {mean_dice(found, truth, truth >= 0):.3f}", peer)
        stroke_case(work, subject, found)
    timing = gyrus("mouse", "strip", MOUSE / "sherm1/t1w.nii", "-o", work, "--name", "head", "--overwrite")
    dice = overlap(voxels(work / "head_strip-mask.nii.gz") > 0, voxels(MOUSE / "sherm1/mask.nii") > 0)
    show("sherm1, brain mask", timing, f"Dice {dice:.3f}")
