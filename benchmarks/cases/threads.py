"""Each pipeline on one thread and on two, and whether both write the same bytes."""
import filecmp
import os
from pathlib import Path

from cases.cortex import write_mp2rage
from cases.fetal import real_stacks, stack_options
from harness import DATA, fresh, gyrus, show

ROUNDS = 2


def compare(work: Path, title: str, *command: object) -> None:
    # The two take turns, so that a change in the machine's speed meets both.
    folders = {(turn, threads): fresh(work) for turn in range(ROUNDS) for threads in (1, 2)}
    timings = {key: gyrus(*command, "--threads", key[1], "--name", "x", "-o", folder) for key, folder in folders.items()}
    one, two = (min((timings[turn, threads] for turn in range(ROUNDS)), key=lambda timing: timing.seconds) for threads in (1, 2))
    names = [path.name for path in folders[0, 1].glob("x_*") if path.is_file() and not path.name.endswith(".run.json")]
    same = filecmp.cmpfiles(folders[0, 1], folders[0, 2], names, shallow=False)[0]
    show(f"{title}, 1 thread", one)
    show(f"{title}, 2 threads", two, f"{one.seconds / two.seconds:.2f} times as fast; {len(same)} of {len(names)} files are the same")


def run(work: Path) -> None:
    compare(work, "cortex at 0.7 mm", "cortex", "run", *write_mp2rage(work, 0.7))
    compare(work, "cortex at 1 mm", "cortex", "run", "--t1w", DATA / "human/aomic1/orig.mgz")
    compare(work, "fetal, six real stacks", "fetal", "run", *stack_options(real_stacks(*range(1, 7))))

    os.environ["GYRUS_ATLAS_CACHE"] = str(work / "cache")
    gyrus("atlas", "install", "mouse", "--from", DATA / "mouse")
    compare(work, "mouse, T2w alone", "mouse", "run", "--t2w", DATA / "mouse/fvb1/t2w.nii.gz")
    gyrus("demo", "mouse", "--allen", "--scans-only", "-o", work)
    scans = [word for kind in ("t2w", "echoes", "dwi", "bold") for word in (f"--{kind}", work / f"mouse_scan-{kind}.nii.gz")]
    compare(work, "mouse, whole session", "mouse", "run", *scans, "--lesion", work / "mouse_truth-lesion.nii.gz")
