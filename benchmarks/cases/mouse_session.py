"""A simulated session at the matrix sizes of AIDAmri's paper: its time, and how much of what was planted 'mouse run' recovers."""
import csv
import os
from pathlib import Path

import nibabel as nb
import numpy as np
from scipy.io import loadmat

from harness import DATA, gyrus, show, show_steps


def rows(path: Path) -> list[dict[str, str]]:
    with open(path, encoding="utf-8") as file:
        return list(csv.DictReader(file, delimiter="\t"))


def recovery(work: Path, network: str, file: str, matrix: str) -> str:
    """How many planted connections are among as many strongest ones, of the thick regions' pairs and of all pairs."""
    stored = loadmat(work / file)
    place = {int(region): index for index, region in enumerate(stored["ids"].ravel())}
    values = np.nan_to_num(stored[matrix])
    pairs = rows(work / "mouse_truth-connections.tsv")
    strengths = np.array([values[place[int(pair["first"])], place[int(pair["second"])]] for pair in pairs])
    is_planted = np.array([pair[network] == "1" for pair in pairs])
    planted, every = strengths[is_planted], values[np.triu_indices(len(place), 1)]

    def found(among: np.ndarray) -> int:
        return int((planted >= np.sort(among)[-len(planted)]).sum())

    return (f"{network}: of {len(planted)} planted connections, {found(strengths)} lead the {len(pairs)} pairs of thick regions "
            f"(weakest {planted.min():.5g}, strongest other {strengths[~is_planted].max():.5g}) "
            f"and {found(every)} lead all {len(every)} pairs")


def score(work: Path) -> None:
    print("    " + recovery(work, "structural", "run_dwi_atlas-parentalsplit_connectome.mat", "connectivity"))
    print("    " + recovery(work, "functional", "run_bold_atlas-parentalsplit_connectivity.mat", "r"))
    truth, found = (np.asarray(nb.load(work / name).dataobj)
                    for name in ("mouse_truth-regions.nii.gz", "run_atlas-parentalsplit_dseg.nii.gz"))
    print(f"    {(truth == found)[truth > 0].mean():.1%} of the regions' voxels have their true label")
    lesion, = rows(work / "run_lesion-volume.tsv")
    unswollen, = rows(work / "mouse_truth-lesion-volume.tsv")
    print(f"    lesion of {float(unswollen['unswollen_mm3']):.1f} mm3: raw {float(lesion['lesion_mm3']):.1f}, "
          f"corrected {float(lesion['lesion_corrected_mm3']):.1f}, indirect {float(lesion['lesion_indirect_mm3']):.1f}")


def run(work: Path) -> None:
    os.environ["GYRUS_ATLAS_CACHE"] = str(work / "cache")
    gyrus("atlas", "install", "mouse", "--from", DATA)
    # A repeated run would skip its steps.
    (work / "run_mouse-run.run.json").unlink(missing_ok=True)
    gyrus("demo", "mouse", "--allen", "--scans-only", "-o", work, "--overwrite")
    scans = [word for kind in ("t2w", "echoes", "dwi", "bold") for word in (f"--{kind}", work / f"mouse_scan-{kind}.nii.gz")]
    timing = gyrus("mouse", "run", *scans, "--lesion", work / "mouse_truth-lesion.nii.gz", "--name", "run", "-o", work, "--overwrite")
    show("mouse run: T2w, T2 map, DWI and fMRI", timing)
    show_steps(work / "run_mouse-run.run.json")
    score(work)
