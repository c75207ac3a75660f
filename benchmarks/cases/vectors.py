"""How results differ between AVX-512, AVX2 alone and no hardware vectors. Fails if a difference passes its tolerance."""
import json
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

import nibabel as nb
import numpy as np

from harness import DATA, gyrus_command, timed

# The settings of the runtime, by the width of vectors that they leave. Some processors use AVX-512 only when asked to.
MODES = {512: "DOTNET_PreferredVectorBitWidth=512", 256: "DOTNET_EnableAVX512=0", 0: "DOTNET_EnableHWIntrinsic=0"}


def _image(a: np.ndarray, b: np.ndarray) -> float:
    return float(100 * np.linalg.norm(a - b) / np.linalg.norm(a))


def _labels(a: np.ndarray, b: np.ndarray) -> float:
    return float(100 * np.count_nonzero(a != b) / np.count_nonzero((a != 0) | (b != 0)))


def _shared(a: np.ndarray, b: np.ndarray) -> float:
    return float(np.abs(a - b)[(a > 0) & (b > 0)].mean())


def _vectors(a: np.ndarray, b: np.ndarray) -> float:
    return float(np.linalg.norm(a - b, axis=-1).mean())


Difference = Callable[[np.ndarray, np.ndarray], float]
UNITS: dict[Difference, str] = {_image: "% RMS", _labels: "% of labelled voxels", _shared: "mean", _vectors: "mm, mean"}


@dataclass
class Job:
    """In the words, OUT stands for the folder of results. Each check names an image there, a difference and its tolerance."""
    words: list[object]
    checks: list[tuple[str, Difference, float]]


def _jobs() -> dict[str, Job]:
    folder = ["-o", "OUT", "--name", "x"]
    mouse, other, dwi = DATA / "mouse/fvb1/t2w.nii.gz", DATA / "mouse/fvb2", DATA / "dwi/adult20/dwi.nii.gz"
    stacks = [word for run in (1, 3, 5) for stem in [DATA / f"fetal/mial1/run{run}"]
              for word in ("-i", f"{stem}.nii.gz", "-m", f"{stem}_mask.nii.gz")]
    return {
        "denoise": Job(["denoise", mouse, "-o", "OUT/x_denoised.nii.gz"], [("denoised", _image, 0.01)]),
        "tensor": Job(["dwi", "tensor", dwi, *folder], [("fa", _image, 0.01), ("md", _image, 0.01)]),
        "deconvolution": Job(["dwi", "csd", dwi, *folder], [("csd-fod", _image, 0.1)]),
        "tracking": Job(["dwi", "track", dwi, "--algorithm", "euler", "--count", 20_000, "-o", "OUT/x.tck"],
                        [("tck-probability", _image, 1)]),
        "registration": Job(["register", "--fixed", mouse, "--moving", other / "t2w.nii.gz", "--labels", other / "labels.nii.gz", *folder],
                            [("warp", _vectors, 0.015), ("warped-labels", _labels, 1)]),
        "mouse": Job(["mouse", "run", "--t2w", mouse, *folder], [("strip-mask", _labels, 1), ("atlas-allen_dseg", _labels, 5)]),
        "fetal": Job(["fetal", "reconstruct", *stacks, "--resolution", 1.1, "-o", "OUT/x_volume.nii.gz"], [("volume", _image, 5)]),
        "cortex": Job(["cortex", "run", "--t1w", DATA / "human/aomic1/orig.mgz", *folder],
                      [("strip-mask", _labels, 0.5), ("mgdm-seg", _labels, 1), ("hemi-L_cruise-cortex", _labels, 1),
                       ("hemi-L_cruise-thick", _shared, 0.05), ("hemi-L_layering-depth", _shared, 0.02)]),
    }


def _run_modes(work: Path, name: str, job: Job) -> dict[int, Path]:
    """The folder of results for each width that this processor has, the widest first."""
    folders = {}
    for bits, setting in MODES.items():
        folder = work / f"{name}-{bits}"
        words = [f"{folder}{word[3:]}" if word.startswith("OUT") else word for word in map(str, job.words)]
        timing = timed("env", setting, f"GYRUS_ATLAS_CACHE={work / 'cache'}", *gyrus_command(), *words)
        used = json.loads(next(folder.glob("*.run.json")).read_text())["vectorBits"]
        if used > bits:
            raise SystemExit(f"{setting} left vectors of {used} bits")
        folders[used] = folder
        print(f"  {name}, {used}-bit vectors: {timing.cpu_seconds:.1f} CPU s", flush=True)
    return folders


def run(work: Path) -> None:
    timed("env", f"GYRUS_ATLAS_CACHE={work / 'cache'}", *gyrus_command(), "atlas", "install", "mouse", "--from", DATA / "mouse")
    beyond = []
    for name, job in _jobs().items():
        folders = _run_modes(work, name, job)
        for suffix, difference, tolerance in job.checks:
            widest, *others = (np.nan_to_num(nb.load(folder / f"x_{suffix}.nii.gz").get_fdata()) for folder in folders.values())
            found = [difference(widest, other) if other.shape == widest.shape else np.inf for other in others]
            figures = ", ".join(f"{value:.2g} at {bits} bits" for bits, value in zip(list(folders)[1:], found))
            print(f"    {suffix:<24} {figures}; tolerance {tolerance} ({UNITS[difference]})", flush=True)
            if not all(value <= tolerance for value in found):
                beyond.append(f"{name} {suffix}")
    if beyond:
        raise SystemExit(f"beyond the tolerance: {', '.join(beyond)}")
