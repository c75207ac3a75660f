"""Topology correction."""
import numpy

from . import _images
from ._errors import choose, ignored
from ._images import ImageLike, PathLike
from ._job import Job, Results, destination
from .io import load_volume


def topology_correction(
    image: ImageLike, shape_type: str, connectivity: str = "wcs", propagation: str = "object->background",
    minimum_distance: float = 0.00001, topology_lut_dir: PathLike | None = None,
    save_data: bool = False, output_dir: PathLike | None = None, file_name: str | None = None, *, overwrite: bool = False,
) -> Results:
    """Gives the largest piece of a "binary_object", "probability_map" or "signed_distance_function" the topology of a ball.

    Returns the "object" as a mask, and the "corrected" image, where voxels that changed sides lie minimum_distance past the surface.
    """
    level, inward = choose(
        "shape_type", shape_type, {"binary_object": (0.5, 1), "probability_map": (0.5, 1), "signed_distance_function": (0.0, -1)}
    )
    ignored(
        "each handle gets the smaller of its cut and its plug",
        connectivity=(connectivity, "wcs"), propagation=(propagation, "object->background"),
    )
    source = load_volume(image)
    values = _images.voxels(source).astype("f4")
    depth = inward * (values - level)
    with Job(destination(image, save_data, output_dir, file_name, overwrite)) as job:
        job.run_into_folder("cortex", "topology", job.image("image", _images.like(source, numpy.clip(0.5 + depth, 0, 1))))
        inside = _images.voxels(_images.detached(job.output("tpc-obj"))) > 0
        moved = numpy.where(inside == (depth > 0), values, level + inward * minimum_distance * numpy.where(inside, 1, -1))
        _images.like(source, (inside if shape_type == "binary_object" else moved).astype("f4")).to_filename(job.output("tpc-img"))
        return job.results({"corrected": "tpc-img", "object": "tpc-obj"})
