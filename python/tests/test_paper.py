"""Runs the paper's example on the built-in head, thinned to 2 mm and dressed as an MP2RAGE."""
import runpy
from typing import Any

import nibabel
import numpy
import pytest
from scipy import ndimage

import gyrus
from conftest import REPOSITORY

LEFT_CORTEX, LEFT_WHITE, RIGHT_WHITE = 26, 47, 48


@pytest.fixture(scope="module")
def paper(tmp_path_factory: pytest.TempPathFactory) -> dict[str, Any]:
    """The variables that the example leaves."""
    folder = tmp_path_factory.mktemp("paper")
    template = nibabel.load(REPOSITORY / "src/Gyrus/Atlases/Colin27/template.nii.gz").slicer[::2, ::2, ::2]
    head = template.get_fdata() / numpy.percentile(template.get_fdata(), 99)
    second = numpy.clip(3 * head, 0, 1)
    noise = numpy.random.default_rng(1).random(head.shape)
    uniform = numpy.where(second > 0.2, numpy.clip(head, 0, 1), noise)
    for name, data in ("inv2", 500 * second), ("uni", 4095 * uniform), ("t1map", 4000 * numpy.exp(-1.6 * uniform)):
        nibabel.Nifti1Image(data.astype("i2"), template.affine).to_filename(folder / f"{name}.nii")
    with pytest.MonkeyPatch.context() as patch:
        patch.chdir(folder)
        patch.setattr("sys.argv", ["example", "inv2.nii", "uni.nii", "t1map.nii"])
        return runpy.run_path(str(REPOSITORY / "examples/nighres_paper.py"))


def test_the_results_have_nighres_keys_and_file_names(paper: dict[str, Any]) -> None:
    assert set(paper["skullstrip_results"]) == {"brain_mask", "inv2_masked", "t1w_masked", "t1map_masked"}
    assert set(paper["mgdm_results"]) == {"segmentation", "labels", "memberships", "distance"}
    assert set(paper["cruise"]) == {"cortex", "gwb", "cgb", "avg", "thickness", "pwm", "pgm", "pcsf"}
    assert paper["cortex"].paths["inside_proba"].name == "sub001_sess1_left_cerebrum_xproba-lcrwm.nii.gz"
    assert paper["depth"]["boundaries"].shape[3] == 5
    assert isinstance(paper["depth"]["depth"], nibabel.Nifti1Image)


def test_the_layers_fill_the_left_cortex(paper: dict[str, Any]) -> None:
    litres = numpy.count_nonzero(paper["skullstrip_results"]["inv2_masked"].dataobj) * 8e-6
    layers, cortex = paper["depth"]["layers"].get_fdata(), paper["mgdm_results"]["segmentation"].get_fdata() == LEFT_CORTEX
    assert 1.5 < litres < 2.2
    assert 2 * numpy.count_nonzero(cortex & (layers > 0)) / (numpy.count_nonzero(cortex) + numpy.count_nonzero(layers)) > 0.8
    assert numpy.unique(layers).tolist() == [0, 1, 2, 3, 4]
    assert nibabel.affines.apply_affine(paper["depth"]["layers"].affine, numpy.argwhere(layers))[:, 0].mean() < -25


def test_an_edited_segmentation_overrules_the_memberships(paper: dict[str, Any]) -> None:
    mgdm = paper["mgdm_results"]
    labels = numpy.array(mgdm["segmentation"].dataobj)
    edited = nibabel.Nifti1Image(numpy.where(labels == LEFT_WHITE, LEFT_CORTEX, labels).astype("u1"), mgdm["segmentation"].affine)
    made = gyrus.brain.extract_brain_region(edited, mgdm["distance"], mgdm["memberships"], mgdm["labels"], "tissues(anat)")
    assert made["region_mask"].get_fdata()[labels == LEFT_WHITE].all()
    assert made["inside_mask"].get_fdata()[labels == RIGHT_WHITE].mean() > 0.95


def test_dura_lies_at_the_edge_of_the_mask(paper: dict[str, Any]) -> None:
    mask = paper["skullstrip_results"]["brain_mask"]
    dura = gyrus.brain.mp2rage_dura_estimation(paper["skullstrip_results"].paths["brain_mask"].parents[2] / "inv2.nii", mask).get_fdata()
    inside = mask.get_fdata() > 0
    edge = ndimage.binary_dilation(inside, iterations=4) & ~ndimage.binary_erosion(inside, iterations=6)
    assert dura[edge].sum() > 0.95 * dura.sum() > 0
