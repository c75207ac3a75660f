"""Fetal reconstruction of six simulated and three real stacks, beside SVRTK's `mirtk reconstruct`."""
from pathlib import Path

import nibabel as nb
import numpy as np

from harness import DATA, fresh, gyrus, has_peer, show, show_steps, timed

RESOLUTION = 0.8


def real_stacks(*runs: int) -> list[Path]:
    return [DATA / f"fetal/mial1/run{number}" for number in runs]


def stack_options(stems: list[Path]) -> list[str]:
    return [word for stem in stems for word in ("-i", f"{stem}.nii.gz", "-m", f"{stem}_mask.nii.gz")]


def agreement(work: Path, volume: Path, truth: Path | None) -> str:
    """The correlation with the truth inside its brain, after a rigid fit, since a reconstruction's pose is arbitrary."""
    if truth is None:
        return ""
    folder = fresh(work)
    gyrus("register", "--fixed", truth, "--moving", volume, "--model", "rigid", "--search", "all", "--name", "x", "-o", folder)
    known, found = (nb.load(path).get_fdata() for path in (truth, folder / "x_warped.nii.gz"))
    brain = known > 0
    return f"correlation with the truth {np.corrcoef(known[brain], np.nan_to_num(found[brain]))[0, 1]:.3f}"


def compare(work: Path, name: str, stems: list[Path], thickness: float, truth: Path | None = None) -> None:
    stacks, masks = ([f"{stem}{suffix}.nii.gz" for stem in stems] for suffix in ("", "_mask"))
    peer = None
    if has_peer("mirtk"):
        peer = timed(
            "env", "-C", work, "mirtk", "reconstruct", "svrtk.nii.gz", len(stacks), *stacks, "-mask", masks[0],
            "-thickness", *[thickness] * len(stacks), "-resolution", RESOLUTION)
        show(f"{name}, SVRTK", peer, agreement(work, work / "svrtk.nii.gz", truth))
    folder = fresh(work)
    timing = gyrus("fetal", "reconstruct", *stack_options(stems), "--resolution", RESOLUTION, "-o", folder / "volume.nii.gz")
    show(name, timing, agreement(work, folder / "volume.nii.gz", truth), peer)
    show_steps(folder / "volume.nii.gz.run.json")


def run(work: Path) -> None:
    show("demo: simulate, reconstruct, orient", gyrus("demo", "fetal", "--motion", 5, "-o", work, "--overwrite"))
    simulated = [work / f"phantom_stack-{number}" for number in range(1, 7)]
    compare(work, "six simulated stacks", simulated, 3.3, work / "phantom_truth.nii.gz")
    compare(work, "mial1 runs 1, 3, 5", real_stacks(1, 3, 5), 3)
