"""Fetal reconstruction of six simulated and three real stacks, beside SVRTK's `mirtk reconstruct`."""
from pathlib import Path

from harness import DATA, fresh, gyrus, has_peer, show, show_steps, timed

RESOLUTION = 0.8


def real_stacks(*runs: int) -> list[Path]:
    return [DATA / f"fetal/mial1/run{number}" for number in runs]


def stack_options(stems: list[Path]) -> list[str]:
    return [word for stem in stems for word in ("-i", f"{stem}.nii.gz", "-m", f"{stem}_mask.nii.gz")]


def compare(work: Path, name: str, stems: list[Path], thickness: float) -> None:
    stacks, masks = ([f"{stem}{suffix}.nii.gz" for stem in stems] for suffix in ("", "_mask"))
    peer = None
    if has_peer("mirtk"):
        peer = timed(
            "env", "-C", work, "mirtk", "reconstruct", "svrtk.nii.gz", len(stacks), *stacks, "-mask", masks[0],
            "-thickness", *[thickness] * len(stacks), "-resolution", RESOLUTION)
        show(f"{name}, SVRTK", peer)
    folder = fresh(work)
    show(name, gyrus("fetal", "reconstruct", *stack_options(stems), "--resolution", RESOLUTION, "-o", folder / "volume.nii.gz"), peer=peer)
    show_steps(folder / "volume.nii.gz.run.json")


def run(work: Path) -> None:
    show("demo: simulate, reconstruct, orient", gyrus("demo", "fetal", "--motion", 5, "-o", work, "--overwrite"))
    compare(work, "six simulated stacks", [work / f"phantom_stack-{number}" for number in range(1, 7)], 3.3)
    compare(work, "mial1 runs 1, 3, 5", real_stacks(1, 3, 5), 3)
