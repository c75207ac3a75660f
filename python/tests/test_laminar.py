from pathlib import Path

import nibabel
import numpy
import pytest
from nibabel import Nifti1Image

import gyrus
from conftest import INNER_RADIUS, OUTER_RADIUS

EQUIVOLUME = numpy.cbrt(numpy.linspace(INNER_RADIUS ** 3, OUTER_RADIUS ** 3, 3))


def test_laminar_pythons_workflow_from_masks_to_profiles_and_meshes(radius: Nifti1Image, tmp_path: Path) -> None:
    for name, size in ("inner", INNER_RADIUS), ("outer", OUTER_RADIUS):
        Nifti1Image((radius.dataobj < size).astype("u1"), radius.affine).to_filename(tmp_path / f"{name}.nii.gz")
    gwb = gyrus.create_levelsets(str(tmp_path / "inner.nii.gz"))
    cgb = gyrus.create_levelsets(tmp_path / "outer.nii.gz", base_name=tmp_path / "cgb")
    depth, layers, boundaries = gyrus.layering(gwb, cgb, n_layers=2, base_name=tmp_path / "l")
    profiles = gyrus.profile_sampling(boundaries, radius, base_name=tmp_path)
    meshes = gyrus.profile_meshing(boundaries, gyrus.surface.levelset_to_mesh(gwb)["result"], base_name=tmp_path / "m")

    cortex = layers.get_fdata() > 0
    truth = (radius.dataobj[cortex] ** 3 - INNER_RADIUS ** 3) / (OUTER_RADIUS ** 3 - INNER_RADIUS ** 3)
    assert numpy.abs(depth.get_fdata()[cortex] - truth).mean() < 0.02
    assert profiles.get_fdata()[cortex].mean(axis=0) == pytest.approx(EQUIVOLUME, abs=0.1)
    assert [numpy.linalg.norm(mesh["coords"], axis=1).mean() for mesh in meshes] == pytest.approx(EQUIVOLUME, abs=0.1)
    saved = {"inner_levelset.nii.gz", "cgb_levelset.nii.gz", "l_depth.nii.gz", "l_boundaries.nii.gz", "profiles.nii.gz", "m_2.vtk"}
    assert saved <= {path.name for path in tmp_path.iterdir()}
    assert not list(tmp_path.glob(".*"))


def test_profiles_follow_the_method_that_made_the_boundaries(radius: Nifti1Image, shell: list[Nifti1Image]) -> None:
    made = gyrus.laminar.volumetric_layering(shell[0], shell[1], 2, method="distance-preserving")
    profiles = gyrus.laminar.profile_sampling(made["boundaries"], radius)
    assert profiles["result"].get_fdata()[made["layers"].get_fdata() > 0].mean(axis=0) == pytest.approx([4, 6, 8], abs=0.05)
    assert made.paths == {}


def test_saved_results_are_replaced_only_by_the_same_or_with_leave(shell: list[Nifti1Image], tmp_path: Path) -> None:
    def layer(count: int, overwrite: bool = False) -> gyrus.Results:
        folder = tmp_path / "a 'b'; c"
        return gyrus.laminar.volumetric_layering(shell[0], shell[1], count, None, True, folder, "-s 0.5mm.nii", overwrite=overwrite)

    assert layer(2).paths["layers"].name == "-s 0.5mm_layering-layers.nii.gz"
    path = layer(2).paths["layers"]
    with pytest.raises(gyrus.InputError, match="overwrite=True"):
        layer(3)
    assert nibabel.load(path).get_fdata().max() == 2
    assert layer(3, overwrite=True)["layers"].get_fdata().max() == 3


def test_edits_to_a_loaded_image_count_and_a_mask_limits_the_level_set(radius: Nifti1Image, tmp_path: Path) -> None:
    Nifti1Image((radius.dataobj < 8).astype("u1"), radius.affine).to_filename(tmp_path / "ball.nii.gz")
    ball = nibabel.load(tmp_path / "ball.nii.gz")
    ball.get_fdata()[radius.dataobj >= 5] = 0
    near = radius.dataobj < 7
    distances = gyrus.surface.probability_to_levelset(ball, mask_image=Nifti1Image(near.astype("u1"), radius.affine)).get_fdata()
    assert numpy.abs(distances - (radius.dataobj - 5))[near].mean() < 0.1
    assert numpy.all(distances[~near] == distances.max())


def test_topology_correction_fills_a_cavity_in_a_level_set(radius: Nifti1Image) -> None:
    hollow = Nifti1Image(numpy.maximum(radius.dataobj - 6, 1 - radius.dataobj), radius.affine)
    made = gyrus.shape.topology_correction(hollow, "signed_distance_function")
    assert numpy.array_equal(made["object"].get_fdata() > 0, radius.dataobj < 6)
    assert numpy.array_equal(made["corrected"].get_fdata() < 0, radius.dataobj < 6)
