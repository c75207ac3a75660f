"""Level sets and meshes, both in millimetres."""
import numpy

from . import _images
from ._errors import InputError, ignored
from ._images import Image, ImageLike, PathLike
from ._job import Destination, Job, destination
from .io import Mesh, load_mesh, load_volume


def probability_to_levelset(
    probability_image: ImageLike, save_data: bool = False, output_dir: PathLike | None = None, file_name: str | None = None,
    *, overwrite: bool = False, mask_image: ImageLike | None = None,
) -> Image:
    """The signed distance from the surface of a mask or probability, negative inside. Outside mask_image it is the largest distance."""
    return _levelset(probability_image, mask_image, destination(probability_image, save_data, output_dir, file_name, overwrite), "p2l-surf")


def levelset_to_mesh(
    levelset_image: ImageLike, connectivity: str = "18/6", level: float = 0.0, inclusive: bool = True,
    save_data: bool = False, output_dir: PathLike | None = None, file_name: str | None = None,
    *, overwrite: bool = False, use_resolutions: bool = False,
) -> dict[str, Mesh]:
    """The closed mesh around the voxels below a level, under the key "result". It is always in world millimetres."""
    ignored("there is one rule for marching cubes", connectivity=(connectivity, "18/6"), inclusive=(inclusive, True))
    with Job(destination(levelset_image, save_data, output_dir, file_name, overwrite)) as job:
        path = job.output("l2m-mesh", ".vtk")
        job.run("surface", "mesh", job.image("levelset_image", levelset_image), "--level", level, "-o", path)
        mesh = load_mesh(path)
        job.save()
        return {"result": mesh}


def _levelset(image: ImageLike, mask: ImageLike | None, target: Destination | None, suffix: str) -> Image:
    with Job(target) as job:
        job.run("laminar", "levelset", job.image("probability_image", image), "-o", path := job.output(suffix))
        if mask is not None:
            distances, inside = _images.detached(path), _images.voxels(load_volume(mask)) != 0
            if inside.shape != distances.shape:
                raise InputError("mask_image must lie on the grid of probability_image.")
            _images.like(distances, numpy.where(inside, distances.dataobj, distances.dataobj.max())).to_filename(path)
        return job.results({"result": suffix})["result"]
