"""The functions of Nighres and Laminar Python, computed by the gyrus command.

Old scripts change their import to `import gyrus as nighres` or `import gyrus as laminar_python`.
"""
from . import brain, cortex, data, io, laminar, laminar_python, shape, surface
from ._command import run
from ._errors import CommandError, CommandNotFoundError, GyrusError, GyrusWarning, IgnoredArgumentWarning, InputError
from ._images import Image, ImageLike, PathLike
from ._job import Results
from .io import Mesh, MeshLike, load_mesh_geometry, load_volume, save_mesh_geometry, save_volume
from .laminar_python import create_levelsets, layering, profile_meshing, profile_sampling

__all__ = [
    "brain", "cortex", "data", "io", "laminar", "laminar_python", "shape", "surface", "run",
    "CommandError", "CommandNotFoundError", "GyrusError", "GyrusWarning", "IgnoredArgumentWarning", "InputError",
    "Image", "ImageLike", "Mesh", "MeshLike", "PathLike", "Results",
    "create_levelsets", "layering", "profile_meshing", "profile_sampling",
    "load_mesh_geometry", "load_volume", "save_mesh_geometry", "save_volume",
]
