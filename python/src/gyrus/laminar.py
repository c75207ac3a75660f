"""Cortical depth, layers, and profiles through them."""
import numpy

from . import _images
from ._errors import InputError, choose, ignored
from ._images import Image, ImageLike, PathLike
from ._job import Destination, Job, Results, destination
from .io import Mesh, MeshLike, load_mesh_geometry, load_volume, save_mesh

_METHODS = {"volume-preserving": "equivolume", "distance-preserving": "equidistant"}

# The median offset from even spacing, as a share of the thickness. In a human cortex it is 0.006 if equidistant, and 0.08 if equivolume.
_EQUIDISTANT_TOLERANCE = 0.02


def volumetric_layering(
    inner_levelset: ImageLike, outer_levelset: ImageLike, n_layers: int = 4, topology_lut_dir: PathLike | None = None,
    save_data: bool = False, output_dir: PathLike | None = None, file_name: str | None = None,
    *, overwrite: bool = False, method: str = "volume-preserving", layer_dir: str = "outward", curv_scale: int = 3,
) -> Results:
    """Layers the cortex between two level sets (in millimetres or voxels), probabilities or masks.

    Returns "depth" (0 at white matter, 1 at the pial surface), "layers" (1 is deepest, 0 outside), and "boundaries":
    n_layers + 1 level sets in millimetres along the fourth axis. The method may also be "distance-preserving".
    """
    ignored(
        "depth comes from the volumes of columns, not from moving a surface by its curvature",
        layer_dir=(layer_dir, "outward"), curv_scale=(curv_scale, 3),
    )
    target = destination(inner_levelset, save_data, output_dir, file_name, overwrite)
    return _layer(inner_levelset, outer_levelset, n_layers, method, target, "layering-")


def profile_sampling(
    profile_surface_image: ImageLike, intensity_image: ImageLike,
    save_data: bool = False, output_dir: PathLike | None = None, file_name: str | None = None,
    *, overwrite: bool = False, method: str | None = None,
) -> Image:
    """For each voxel of the cortex, the intensity where its trajectory crosses each boundary, along the fourth axis; 0 outside.

    The boundaries are volumetric_layering's, whose method is told from their spacing unless it is given. The image may have any grid.
    """
    target = destination(intensity_image, save_data, output_dir, file_name, overwrite)
    return _sample(profile_surface_image, intensity_image, method, target, "lps-data")


def profile_meshing(
    profile_surface_image: ImageLike, starting_surface_mesh: MeshLike,
    save_data: bool = False, output_dir: PathLike | None = None, file_name: str | None = None,
    *, overwrite: bool = False, method: str | None = None,
) -> dict[str, list[Mesh]]:
    """Carries a mesh in world millimetres to each boundary. The key "profile" holds the meshes, the deepest first."""
    target = destination(profile_surface_image, save_data, output_dir, file_name, overwrite)
    return {"profile": _mesh(profile_surface_image, starting_surface_mesh, method, target, "mesh-p")}


def _layer(inner: ImageLike, outer: ImageLike, layers: int, method: str, target: Destination | None, start: str) -> Results:
    with Job(target) as job:
        job.run_into_folder(
            "laminar", "layer", "--inner", job.image("inner_levelset", inner), "--outer", job.image("outer_levelset", outer),
            "--layers", layers, "--method", choose("method", method, _METHODS), "--boundaries",
        )
        keys = "depth", "layers", "boundaries"
        for key, ending in *((key, ".nii.gz") for key in keys), ("layers", ".tsv"):
            job.output(f"layering-{key}", ending).rename(job.output(start + key, ending))
        return job.results({key: start + key for key in keys})


def _sample(boundaries: ImageLike, intensity: ImageLike, method: str | None, target: Destination | None, suffix: str) -> Image:
    with Job(target) as job:
        if numpy.prod(load_volume(intensity).shape[3:]) > 1:
            raise InputError("intensity_image must be 3D; for a series use gyrus.run('laminar', 'profile', ...).")
        cortex, _ = _cortex(job, boundaries, method)
        job.run_into_folder("laminar", "profile", job.image("intensity_image", intensity), *cortex, "--frames")
        job.output("lps-data").rename(job.output(suffix))
        return job.results({"result": suffix})["result"]


def _mesh(boundaries: ImageLike, start: MeshLike, method: str | None, target: Destination | None, suffix: str) -> list[Mesh]:
    with Job(target) as job:
        save_mesh(surface := job.scratch("starting_surface_mesh", ".surf.gii"), load_mesh_geometry(start))
        cortex, count = _cortex(job, boundaries, method)
        job.run_into_folder("laminar", "mesh", *cortex, "--surface", surface)
        meshes = []
        for index in range(count):
            made = job.output(f"mesh-p{index}", ".surf.gii")
            meshes.append(load_mesh_geometry(made))
            if target:
                job.run("convert", made, job.output(f"{suffix}{index}", ".vtk"))
            made.unlink()
        job.save()
        return meshes


def _cortex(job: Job, boundaries: ImageLike, method: str | None) -> tuple[list[object], int]:
    """The command's options for the layering that made some boundaries, and their number."""
    image = load_volume(boundaries)
    if len(image.shape) != 4 or image.shape[3] < 2:
        raise InputError(f"The boundaries must be a 4D image of two or more level sets, but their shape is {image.shape}.")
    levels, count = _images.voxels(image), image.shape[3]
    inner, outer, middle = levels[..., 0], levels[..., -1], levels[..., count // 2]
    if method is None:
        near = (inner > 0) & (outer < 0) & (numpy.abs(middle) < min(image.header.get_zooms()[:3]) / 2)
        offset = (inner[near] - middle[near]) / (inner[near] - outer[near]) - count // 2 / (count - 1)
        even = count > 2 and near.any() and numpy.median(numpy.abs(offset)) < _EQUIDISTANT_TOLERANCE
        method = "distance-preserving" if even else "volume-preserving"
    return [
        "--inner", job.image("first_boundary", _images.like(image, inner)),
        "--outer", job.image("last_boundary", _images.like(image, outer)),
        "--method", choose("method", method, _METHODS), "--depths", count,
    ], count
