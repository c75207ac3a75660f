from pathlib import Path

import numpy
import pytest
from nibabel import Nifti1Image

import gyrus

TETRAHEDRON = {"points": numpy.array([[0, 0, 0], [1.5, 0, 0], [0, 1, 0], [0, 0, 1]]), "faces": [[0, 2, 1], [0, 1, 3], [0, 3, 2], [1, 2, 3]]}


@pytest.mark.parametrize("name", ["a.obj", "lh.white"])
def test_a_mesh_comes_back(name: str, tmp_path: Path) -> None:
    gyrus.io.save_mesh_geometry(tmp_path / name, TETRAHEDRON)
    mesh = gyrus.io.load_mesh_geometry(tmp_path / name)
    assert numpy.array_equal(mesh["coords"], numpy.asarray(TETRAHEDRON["points"]))
    assert mesh["faces"].tolist() == TETRAHEDRON["faces"]
    assert [path.name for path in tmp_path.iterdir()] == [name]


def test_vertex_values_come_back(tmp_path: Path) -> None:
    gyrus.io.save_mesh(tmp_path / "a.vtk", {**TETRAHEDRON, "data": numpy.arange(8).reshape(4, 2)})
    assert gyrus.io.load_mesh_data(tmp_path / "a.vtk", gii_darray=1).tolist() == [1, 3, 5, 7]
    gyrus.io.save_mesh_data(tmp_path / "lh.thickness", [1, 2, 3, 4.5])
    assert gyrus.io.load_mesh_data(tmp_path / "lh.thickness").tolist() == [1, 2, 3, 4.5]


def test_a_volume_comes_back_from_a_format_that_nibabel_lacks(radius: Nifti1Image, tmp_path: Path) -> None:
    gyrus.io.save_volume(tmp_path / "a.nrrd", radius)
    image = gyrus.io.load_volume(tmp_path / "a.nrrd")
    assert numpy.array_equal(image.dataobj, radius.dataobj) and numpy.allclose(image.affine, radius.affine)
    with pytest.raises(gyrus.InputError, match="exists"):
        gyrus.io.save_volume(tmp_path / "a.nrrd", radius, overwrite_file=False)


def test_the_papers_data_is_found_but_not_fetched(tmp_path: Path) -> None:
    for name in "INV2", "T1w":
        (tmp_path / f"sub001_sess1_{name}.nii.gz").touch()
    with pytest.raises(gyrus.InputError, match="lacks sub001_sess1_T1map.nii.gz"):
        gyrus.data.download_7T_TRT(tmp_path)
    (tmp_path / "sub001_sess1_T1map.nii.gz").touch()
    assert sorted(gyrus.data.download_7T_TRT(tmp_path)) == ["inv2", "t1map", "t1w"]
