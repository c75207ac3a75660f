"""The functions of Laminar Python. As there, they save by default, and replace earlier files."""
import os
from pathlib import Path

from . import _images, laminar, surface
from ._images import Image, ImageLike, PathLike
from ._job import Destination
from .io import Mesh, MeshLike, load_mesh_data, load_mesh_geometry, load_volume, save_mesh_data, save_mesh_geometry, save_volume

__all__ = [
    "create_levelsets", "layering", "profile_sampling", "profile_meshing",
    "load_volume", "save_volume", "load_mesh_geometry", "save_mesh_geometry", "load_mesh_data", "save_mesh_data",
]


def create_levelsets(tissue_prob_img: ImageLike, save_data: bool = True, base_name: PathLike | None = None) -> Image:
    """The signed distance in millimetres from the surface of a mask or probability, negative inside."""
    return surface._levelset(tissue_prob_img, None, _destination(tissue_prob_img, save_data, base_name), "levelset")


def layering(
    gwb_levelset: ImageLike, cgb_levelset: ImageLike, n_layers: int = 10, lut_dir: PathLike = "lookuptables/",
    save_data: bool = True, base_name: PathLike | None = None,
) -> tuple[Image, Image, Image]:
    """The equivolumetric depth, the layers, and their n_layers + 1 boundaries. No look-up tables are needed, so lut_dir is not read."""
    made = laminar._layer(gwb_levelset, cgb_levelset, n_layers, "volume-preserving", _destination(gwb_levelset, save_data, base_name), "")
    return made["depth"], made["layers"], made["boundaries"]


def profile_sampling(boundary_img: ImageLike, intensity_img: ImageLike, save_data: bool = True, base_name: PathLike | None = None) -> Image:
    """For each voxel of the cortex, the intensity where its trajectory crosses each boundary, along the fourth axis."""
    return laminar._sample(boundary_img, intensity_img, None, _destination(intensity_img, save_data, base_name), "profiles")


def profile_meshing(profile_file: ImageLike, surf_mesh: MeshLike, save_data: bool = True, base_name: PathLike | None = None) -> list[Mesh]:
    """A mesh in world millimetres, carried to each boundary; the deepest comes first."""
    return laminar._mesh(profile_file, surf_mesh, None, _destination(profile_file, save_data, base_name), "")


def _destination(source: ImageLike, save_data: bool, base_name: PathLike | None) -> Destination | None:
    """base_name is a folder or the start of a path. Without it, results go beside an input path, or else to the current folder."""
    if not save_data:
        return None
    start = os.fspath(base_name or (source if isinstance(source, (str, os.PathLike)) else "."))
    if os.path.isdir(start) or not os.path.basename(start):
        return Destination(Path(start), "", overwrite=True)
    return Destination(Path(start).parent, _images.stem(Path(start).name) + "_", overwrite=True)
