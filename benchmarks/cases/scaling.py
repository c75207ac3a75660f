"""How time and memory grow when a job has ten times the usual voxels, slices, time points or streamlines."""
import shutil
from collections.abc import Callable
from pathlib import Path

from cases import cortex, diffusion, fetal, fmri
from harness import Timing, fresh, gyrus, show


def head(work: Path, voxel_mm: float) -> Timing:
    return gyrus("cortex", "run", *cortex.write_mp2rage(work, voxel_mm), "-o", work)


def stacks(work: Path, count: float) -> Timing:
    """The six real stacks, each given as often as it takes."""
    stems = fetal.real_stacks(*[1 + number % 6 for number in range(int(count))])
    return gyrus("fetal", "reconstruct", *fetal.stack_options(stems), "-o", work / "volume.nii.gz")


def time_points(work: Path, count: float) -> Timing:
    fmri.simulate(work, int(count))
    inputs = ["--labels", work / "atlas.nii", "--mask", work / "mask.nii", "--physio", work / "rest.I32"]
    return gyrus("fmri", "run", work / "rest.nii", *inputs, "--tr", fmri.REPETITION, "--slice-order", "interleaved", "-o", work)


def streamlines(work: Path, count: float) -> Timing:
    diffusion.make_regions(work)
    seeding = ["--mask", work / "mask.nii", "--seeds", work / "mask.nii", "--count", int(count), "--step", 1.5]
    return gyrus("dwi", "track", diffusion.SCAN, "--algorithm", "euler", *seeding, "-o", work / "tracts.tck")


def compare(work: Path, title: str, job: Callable[[Path, float], Timing], sizes: tuple[float, float], growth: float = 10) -> None:
    timings = []
    for size in sizes:
        folder = fresh(work)
        timings.append(job(folder, size))
        shutil.rmtree(folder)
    usual, large = timings
    show(title.format(sizes[0]), usual)
    ratios = f"{large.seconds / usual.seconds:.1f} times the time and {large.gibibytes / usual.gibibytes:.1f} times the memory"
    show(title.format(sizes[1]), large, f"{ratios} for {growth:.1f} times the job")


def run(work: Path) -> None:
    compare(work, "fetal reconstruct, {} stacks", stacks, (6, 60))
    compare(work, "fmri run, {} volumes", time_points, (105, 1050))
    compare(work, "dwi track, {:,} streamlines", streamlines, (1_000_000, 10_000_000))
    compare(work, "cortex run at {} mm", head, (0.7, 0.33), (0.7 / 0.33) ** 3)
