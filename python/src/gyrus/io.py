"""Loads and saves volumes, meshes and vertex data. Meshes are in world millimetres (RAS)."""
import os
from collections.abc import Mapping
from pathlib import Path
from typing import Any, TypeAlias

import nibabel
import numpy
from nibabel.gifti import GiftiDataArray, GiftiImage
from nibabel.spatialimages import SpatialImage
from numpy.typing import ArrayLike, DTypeLike, NDArray

from . import _images
from ._errors import InputError
from ._images import ImageLike, PathLike
from ._job import Job

Mesh: TypeAlias = dict[str, NDArray[Any]]
"""The keys are "coords" (vertices by 3), "faces" (triangles by 3), "points" (the same array as "coords") and perhaps "data"."""

MeshLike: TypeAlias = str | os.PathLike[str] | Mapping[str, Any]

_POINTS, _TRIANGLES = "NIFTI_INTENT_POINTSET", "NIFTI_INTENT_TRIANGLE"


def load_volume(volume: ImageLike) -> SpatialImage:
    """The image itself, or the one in a file. What nibabel cannot open, such as NRRD or a DICOM folder, goes through the command."""
    if not isinstance(volume, (str, os.PathLike)):
        return _images.checked("volume", volume)
    if os.fspath(volume).endswith((".nii", ".nii.gz", ".mgz", ".mgh", ".mnc", ".img", ".hdr")):
        try:
            return nibabel.load(volume)
        except (OSError, EOFError, nibabel.filebasedimages.ImageFileError, nibabel.spatialimages.HeaderDataError) as error:
            raise InputError(f"{volume}: {error}") from error
    with Job() as job:
        job.run("convert", Path(volume).absolute(), converted := job.scratch("volume", ".nii"))
        return _images.detached(converted)


def save_volume(filename: PathLike, volume: ImageLike, dtype: DTypeLike = "float32", overwrite_file: bool = True) -> None:
    """Saves as NIfTI, MGH or NRRD, by the name's ending. With dtype=None the voxels keep their type."""
    image = load_volume(volume)
    with Job() as job:
        stored = _images.like(image, _images.voxels(image))
        stored.set_data_dtype(dtype or stored.get_data_dtype())
        stored.to_filename(source := job.scratch("volume", ".nii"))
        _convert_to(job, source, filename, overwrite_file)


def load_mesh(surf_mesh: MeshLike) -> Mesh:
    """A mesh from a dictionary or from a GIFTI, VTK, PLY, OBJ or FreeSurfer file, with its vertex values as "data" if it has any."""
    if isinstance(surf_mesh, (str, os.PathLike)):
        content = _read_gifti(surf_mesh)
        if not content.get_arrays_from_intent(_POINTS):
            raise InputError(f"{surf_mesh}: this file holds no mesh.")
        return load_mesh({"coords": content.agg_data(_POINTS), "faces": content.agg_data(_TRIANGLES), "data": _columns(content)})
    points, faces = numpy.asarray(surf_mesh.get("coords", surf_mesh.get("points"))), numpy.asarray(surf_mesh.get("faces"))
    if points.shape[1:] != (3,) or faces.shape[1:] != (3,):
        raise InputError("A mesh needs the keys 'coords' (or 'points') and 'faces', each an array with three columns.")
    if "points" in surf_mesh and not numpy.array_equal(points, surf_mesh["points"]):
        raise InputError("The mesh's 'coords' and 'points' differ; replace both, or delete one.")
    values = {} if surf_mesh.get("data") is None else {"data": numpy.asarray(surf_mesh["data"])}
    return {"coords": points, "points": points, "faces": faces, **values}


def load_mesh_geometry(surf_mesh: MeshLike) -> Mesh:
    """As load_mesh, without vertex values."""
    return {key: value for key, value in load_mesh(surf_mesh).items() if key != "data"}


def load_mesh_data(surf_data: PathLike | NDArray[Any], gii_darray: int | None = None) -> NDArray[Any]:
    """Vertex values, with a column for each map if there are several; gii_darray picks one. A FreeSurfer .label gives vertex numbers."""
    if isinstance(surf_data, numpy.ndarray):
        return surf_data
    if os.fspath(surf_data).endswith(".label"):
        return numpy.asarray(nibabel.freesurfer.read_label(surf_data))
    if os.fspath(surf_data).endswith((".nii", ".nii.gz", ".mgz", ".mgh")):
        return numpy.squeeze(_images.voxels(load_volume(surf_data)))
    if (values := _columns(_read_gifti(surf_data))) is None:
        raise InputError(f"{surf_data}: this file holds no vertex values.")
    return values if gii_darray is None else values.reshape(len(values), -1)[:, gii_darray]


def save_mesh(filename: PathLike, surf_dict: MeshLike) -> None:
    """Saves a mesh and its "data" in the format that the name tells, and warns of what that format cannot hold."""
    mesh = load_mesh(surf_dict)
    geometry = [GiftiDataArray(mesh["coords"].astype("f4"), _POINTS), GiftiDataArray(mesh["faces"].astype("i4"), _TRIANGLES)]
    _write_gifti(filename, geometry + (_maps(mesh["data"]) if "data" in mesh else []))


def save_mesh_geometry(filename: PathLike, surf_dict: MeshLike) -> None:
    """The same as save_mesh."""
    save_mesh(filename, surf_dict)


def save_mesh_data(filename: PathLike, surf_data: ArrayLike) -> None:
    """Saves vertex values as GIFTI or in FreeSurfer's format, by the name."""
    _write_gifti(filename, _maps(numpy.asarray(surf_data)))


def _convert_to(job: Job, source: Path, filename: PathLike, overwrite: bool) -> None:
    if os.path.exists(filename) and not overwrite:
        raise InputError(f"{filename} exists; pass overwrite_file=True to replace it.")
    target = Path(filename).absolute()
    job.run("convert", source, target, "--overwrite")

    # The record would only name a temporary file.
    target.with_name(target.name + ".run.json").unlink(missing_ok=True)


def _read_gifti(path: PathLike) -> GiftiImage:
    with Job() as job:
        job.run("convert", Path(path).absolute(), converted := job.scratch("mesh", ".gii"))
        return nibabel.load(converted)


def _write_gifti(filename: PathLike, arrays: list[GiftiDataArray]) -> None:
    with Job() as job:
        GiftiImage(darrays=arrays).to_filename(source := job.scratch("mesh", ".gii"))
        _convert_to(job, source, filename, overwrite=True)


def _maps(values: NDArray[Any]) -> list[GiftiDataArray]:
    return [GiftiDataArray(column.astype("f4")) for column in values.reshape(len(values), -1).T]


def _columns(content: GiftiImage) -> NDArray[Any] | None:
    maps = [array.data for array in content.darrays if nibabel.nifti1.intent_codes.niistring[array.intent] not in (_POINTS, _TRIANGLES)]
    return None if not maps else numpy.asarray(maps[0]) if len(maps) == 1 else numpy.column_stack(maps)
