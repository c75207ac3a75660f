import os
import shlex
from pathlib import Path

import nibabel
import numpy
import pytest

REPOSITORY = Path(__file__).resolve().parents[2]
INNER_RADIUS, OUTER_RADIUS = 4.0, 8.0


def pytest_configure() -> None:
    """Tests the newest build in this checkout, unless GYRUS names another command. The user's atlases are out of sight."""
    os.environ["GYRUS_ATLAS_CACHE"] = str(Path(__file__).parent / "no-atlases")
    builds = sorted(REPOSITORY.glob("src/Gyrus.Cli/bin/*/*/Gyrus.Cli.dll"), key=os.path.getmtime)
    if builds:
        os.environ.setdefault("GYRUS", shlex.join(["dotnet", str(builds[-1])]))


@pytest.fixture(scope="session")
def radius() -> nibabel.Nifti1Image:
    """The distance in millimetres from the world's origin, on a mirrored grid of half-millimetre voxels."""
    affine = nibabel.affines.from_matvec(numpy.diag([-0.5, 0.5, 0.5]), [9.75, -9.75, -9.75])
    points = nibabel.affines.apply_affine(affine, numpy.moveaxis(numpy.indices((40, 40, 40)), 0, -1))
    return nibabel.Nifti1Image(numpy.linalg.norm(points, axis=-1).astype("f4"), affine)


@pytest.fixture(scope="session")
def shell(radius: nibabel.Nifti1Image) -> list[nibabel.Nifti1Image]:
    """The level sets of two spheres."""
    return [nibabel.Nifti1Image(radius.dataobj - size, radius.affine) for size in (INNER_RADIUS, OUTER_RADIUS)]
