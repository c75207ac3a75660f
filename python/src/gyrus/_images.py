"""Images as arguments and as results."""
import os
from pathlib import Path
from typing import Any, TypeAlias

import nibabel
import numpy
from nibabel.spatialimages import SpatialImage
from numpy.typing import NDArray

from ._errors import InputError

PathLike: TypeAlias = str | os.PathLike[str]
ImageLike: TypeAlias = str | os.PathLike[str] | SpatialImage


class Image(nibabel.Nifti1Image):  # type: ignore[misc]
    """A Nifti1Image. Its get_filename() gives its path if it was saved.

    Where the Nighres of the paper returns one image, later releases return {"result": image}; so image["result"] is the image too.
    """

    def __getitem__(self, key: object) -> "Image":
        if isinstance(key, str) and key == "result":
            return self
        raise TypeError("An image has only the key 'result'; for its voxels use get_fdata().")


def like(model: SpatialImage, data: NDArray[Any]) -> Image:
    """An image of other voxels in the place of the model, stored in their own type."""
    if data.dtype.kind == "b":
        data = data.astype(numpy.uint8)
    elif data.dtype == numpy.float16:
        data = data.astype(numpy.float32)
    header = model.header if isinstance(model.header, nibabel.Nifti1Header) else None
    return Image(data, model.affine, header, dtype=data.dtype)


def voxels(image: SpatialImage) -> NDArray[Any]:
    """The image's values, with any edits that were made to the array from get_fdata()."""
    cached = getattr(image, "_fdata_cache", None) if nibabel.is_proxy(image.dataobj) else None
    return numpy.asanyarray(image.dataobj if cached is None else cached)


def detached(path: Path) -> Image:
    """Reads a file that is about to be deleted."""
    image = Image.from_filename(path, mmap=False)
    return like(image, voxels(image))


def checked(argument: str, image: object) -> SpatialImage:
    if not isinstance(image, SpatialImage) or image.affine is None:
        raise InputError(f"{argument} must be a path, or a nibabel image with an affine, as from Nifti1Image(array, affine).")
    return image


def file_of(image: SpatialImage) -> Path | None:
    """The file that holds just what the image holds, if there is one."""
    name = image.get_filename()
    unchanged = isinstance(image, nibabel.Nifti1Image) and not image.in_memory and name == getattr(image.dataobj, "file_like", None)
    return Path(name).absolute() if name and unchanged and numpy.array_equal(nibabel.load(name).affine, image.affine) else None


def path_of(source: object) -> Path | None:
    """The path that an argument is or came from."""
    name = source.get_filename() if isinstance(source, SpatialImage) else source
    return Path(name) if isinstance(name, (str, os.PathLike)) else None


def stem(name: str) -> str:
    """A file's name without the ending of an image or a mesh. Other dots stay."""
    for ending in ".gz", ".nii", ".mgz", ".mgh", ".nrrd", ".nhdr", ".img", ".hdr", ".gii", ".surf", ".vtk", ".ply", ".obj":
        if name.lower().endswith(ending):
            name = name[:-len(ending)]
    return name
