import shlex
import sys
from pathlib import Path

import numpy
import pytest
from nibabel import Nifti1Image

import gyrus


def test_a_refusal_names_the_file_or_the_argument_and_leaves_nothing(shell: list[Nifti1Image], tmp_path: Path) -> None:
    with pytest.raises(gyrus.InputError, match="absent.nii: there is no such file"):
        gyrus.surface.probability_to_levelset(tmp_path / "absent.nii", save_data=True)
    with pytest.raises(ValueError, match="^inner_levelset and outer_levelset: "):
        gyrus.laminar.volumetric_layering(shell[1], shell[0], save_data=True, output_dir=tmp_path)
    assert not list(tmp_path.iterdir())


def test_a_result_never_replaces_an_input(shell: list[Nifti1Image], tmp_path: Path) -> None:
    inner = tmp_path / "x_layering-depth.nii.gz"
    Nifti1Image(shell[0].dataobj, shell[0].affine).to_filename(inner)
    content = inner.read_bytes()
    with pytest.raises(gyrus.InputError, match="is an input"):
        gyrus.laminar.volumetric_layering(inner, shell[1], save_data=True, file_name="x", overwrite=True)
    assert [path.read_bytes() for path in tmp_path.iterdir()] == [content]


def test_bad_arguments_are_refused(radius: Nifti1Image) -> None:
    with pytest.raises(gyrus.InputError, match="probability_image must be a path"):
        gyrus.surface.probability_to_levelset(numpy.ones((3, 3, 3)))
    with pytest.raises(gyrus.InputError, match="contrast_type1 must start with"):
        gyrus.brain.mgdm_segmentation(radius, "Ultrasound")
    with pytest.raises(gyrus.InputError, match="contrast_type2 go together"):
        gyrus.brain.mgdm_segmentation(radius, "Mp2rage7T", radius)
    with pytest.raises(gyrus.InputError, match="'left_cerebrum', 'right_cerebrum'"):
        gyrus.brain.extract_brain_region(radius, radius, radius, radius, "left")
    with pytest.raises(gyrus.InputError, match="4D"):
        gyrus.laminar.profile_sampling(radius, radius)


def test_arguments_without_effect_warn_at_the_callers_line(shell: list[Nifti1Image], radius: Nifti1Image) -> None:
    inner, outer = (numpy.clip(0.5 - level.dataobj, 0, 1) for level in shell)
    white, grey, rest = (Nifti1Image(2 * share, radius.affine) for share in (inner, outer - inner, 1 - outer))
    with pytest.warns(gyrus.IgnoredArgumentWarning) as caught:
        made = gyrus.cortex.cruise_cortex_extraction(grey, white, grey, rest, topology="no")
    assert [str(warning.message).split()[0] for warning in caught] == ["topology='no'", "normalize_probabilities=False", "init_image"]
    assert {warning.filename for warning in caught} == {__file__}
    assert numpy.median(made["thickness"].get_fdata()[made["cortex"].get_fdata() == 1]) == pytest.approx(4, abs=0.2)
    assert numpy.allclose(made["pwm"].get_fdata(), inner, atol=1e-6)


def test_the_commands_warnings_and_crashes_come_through(monkeypatch: pytest.MonkeyPatch) -> None:
    monkeypatch.setenv("GYRUS", shlex.join([sys.executable, "-c", r"import sys; sys.exit('warning: odd\ngyrus: internal error')"]))
    with pytest.warns(gyrus.GyrusWarning, match="^odd$"), pytest.raises(gyrus.CommandError, match="status 1.\ninternal error"):
        gyrus.run("info")


def test_a_missing_command_says_how_to_name_it(monkeypatch: pytest.MonkeyPatch, tmp_path: Path) -> None:
    for variable in "PATH", "HOME":
        monkeypatch.setenv(variable, str(tmp_path))
    for command in "", str(tmp_path / "absent"):
        monkeypatch.setenv("GYRUS", command)
        with pytest.raises(gyrus.CommandNotFoundError, match="variable GYRUS"):
            gyrus.run("--version")
