"""Resting-state fMRI at AIDAmri's matrix size with planted networks, motion and breathing, and again at four times the length."""
from pathlib import Path

import nibabel
import numpy
from scipy import ndimage

from harness import gyrus, show

SHAPE, SPACING, REPETITION, DUMMIES, LEAD = (128, 128, 20), (0.141, 0.141, 0.4), 1.42, 4, 2.5
REGIONS, NETWORKS = 24, ([0, 5, 9, 14, 19], [2, 7, 12, 16, 22])


def simulate(folder: Path, volumes: int, seed: int = 1) -> numpy.ndarray:
    """Writes rest.nii, rest.I32, atlas.nii and mask.nii, and returns the correlations of the planted signals."""
    random = numpy.random.default_rng(seed)
    x, y, z = numpy.meshgrid(*[(numpy.arange(size) - size / 2) * step for size, step in zip(SHAPE, SPACING)], indexing="ij")
    radius = numpy.sqrt((x / 5) ** 2 + (y / 3.2) ** 2 + (z / 6) ** 2)
    wedges = (numpy.arctan2(y, x) % (2 * numpy.pi) * 4 / numpy.pi).astype(int)
    labels = numpy.where(radius < 1, 1 + wedges + 8 * ((z + 4) * 3 / 8).astype(int), 0)
    texture = ndimage.gaussian_filter(random.normal(size=SHAPE), (2, 2, 1))
    anatomy = ndimage.gaussian_filter(1000 * (radius < 1) * (1 + 0.12 * texture / texture.std()), (0.7, 0.7, 0))

    clock = numpy.arange(0, 2 * LEAD + (DUMMIES + volumes) * REPETITION, 0.001)
    gasps = numpy.zeros(clock.size)
    peaks = numpy.cumsum(random.uniform(0.5, 0.7, int(clock[-1] / 0.5)))
    gasps[(peaks[peaks < clock[-1]] * 1000).astype(int)] = 1
    chest = ndimage.gaussian_filter1d(gasps, 70)
    chest /= chest.max()
    turns = numpy.argsort([*range(0, SHAPE[2], 2), *range(1, SHAPE[2], 2)])
    samples = (1000 * (LEAD + REPETITION * (numpy.arange(DUMMIES + volumes)[:, None] + turns / SHAPE[2]))).astype(int)
    trigger = numpy.ones(clock.size)
    trigger[samples.ravel()[:, None] + numpy.arange(5)] = 0
    sensor = chest + 0.3 * numpy.sin(clock / 9) + random.normal(0, 0.05, clock.size)
    numpy.stack([clock, sensor, trigger, 0 * clock], axis=1).astype("<f4").tofile(folder / "rest.I32")

    sources = random.normal(size=(int(clock[-1] * 10) + 1, REGIONS + 2))
    sources = ndimage.gaussian_filter1d(sources, 12, axis=0) - ndimage.gaussian_filter1d(sources, 100, axis=0)
    bold = sources[:, :REGIONS] / sources.std()
    for index, members in enumerate(NETWORKS):
        bold[:, members] = 0.5 * bold[:, members] + 0.866 * sources[:, [REGIONS + index]] / sources.std()
    slide = ndimage.gaussian_filter1d(random.normal(0, 1, (volumes, 2)), 2, axis=0) + (numpy.arange(volumes) > volumes // 2)[:, None]
    scan = numpy.empty((*SHAPE, volumes), "f4", order="F")
    for t, k in numpy.ndindex(volumes, SHAPE[2]):
        now = samples[DUMMIES + t, k]
        gain = 1 + 0.01 * numpy.append(0, bold[now // 100])[labels[..., k]] + 0.05 * chest[now] + 0.04 * t / volumes
        moved = ndimage.fourier_shift(numpy.fft.fft2(anatomy[..., k] * gain), slide[t] + (0, 0.5 * chest[now]))
        scan[..., k, t] = numpy.abs(numpy.fft.ifft2(moved) + random.normal(0, 25, (*SHAPE[:2], 2)) @ (1, 1j))
    for name, data in ("rest", scan), ("atlas", labels.astype("u1")), ("mask", (labels > 0).astype("u1")):
        nibabel.save(nibabel.Nifti1Image(data, numpy.diag([*SPACING, 1])), folder / f"{name}.nii")
    return numpy.corrcoef(bold[samples[DUMMIES:].mean(axis=1).astype(int) // 100].T)


def run(work: Path) -> None:
    for volumes in 105, 420:
        truth, results = simulate(work, volumes), work / f"{volumes}"
        inputs = ["--labels", work / "atlas.nii", "--mask", work / "mask.nii", "--physio", work / "rest.I32"]
        timing = gyrus("fmri", "run", work / "rest.nii", *inputs, "--tr", REPETITION, "--slice-order", "interleaved", "-o", results)
        error = (numpy.loadtxt(results / "rest_connectivity-r.txt") - truth)[numpy.triu_indices(REGIONS, 1)]
        show(f"fmri run, {volumes} volumes", timing, f"r is off by {numpy.sqrt(numpy.mean(error ** 2)):.3f} (RMS)")
