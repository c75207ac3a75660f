"""Ways in which a head scan goes wrong, applied to a 1 mm scan whose labels are known."""
from collections.abc import Callable
from dataclasses import dataclass, replace
from pathlib import Path

import nibabel as nb
import numpy as np
from nibabel.affines import from_matvec
from scipy import ndimage
from scipy.spatial.transform import Rotation


@dataclass
class Head:
    """A scan and its labels, with axes in RAS order."""
    image: np.ndarray
    affine: np.ndarray
    labels: np.ndarray
    labels_affine: np.ndarray

    @staticmethod
    def load(scan: Path, labels: Path) -> "Head":
        image, truth = (nb.as_closest_canonical(nb.load(path)) for path in (scan, labels))
        return Head(image.get_fdata(dtype="f4"), image.affine, np.asanyarray(truth.dataobj).astype("i2"), truth.affine)

    def brain_box(self) -> tuple[slice, ...]:
        return tuple(slice(max(side.start - 8, 0), side.stop + 8) for side in ndimage.find_objects((self.labels > 0).astype("u1"))[0])


def tilt(head: Head) -> Head:
    """Turns the head by 25 degrees, mostly chin up, inside an unchanged grid."""
    axis = np.array([0.9, 0.3, 0.3])
    turn = Rotation.from_rotvec(np.radians(25) * axis / np.linalg.norm(axis)).as_matrix()
    centre = np.array(head.image.shape) / 2
    source = from_matvec(turn.T, centre - turn.T @ centre)
    moved = head.affine @ np.linalg.inv(head.affine @ source)
    return replace(head, image=ndimage.affine_transform(head.image, source, order=3).clip(0), labels_affine=moved @ head.labels_affine)


def bias(head: Head) -> Head:
    """Adds the bright centre of a 7 T scan and the slope of a surface coil: a factor of about three across the brain."""
    box = head.brain_box()
    x, y, z = np.ix_(*[(np.arange(size) - (side.start + side.stop) / 2) / 80 for size, side in zip(head.image.shape, box)])
    field = np.exp(0.7 * np.exp(-(x ** 2 + y ** 2 + z ** 2) / 0.7) + 0.2 * x - 0.25 * y + 0.3 * z)
    return replace(head, image=head.image * field)


def noise(head: Head) -> Head:
    """Adds Rician noise that triples the spread of deep white matter about its local mean."""
    white = ndimage.binary_erosion(np.isin(head.labels, (2, 41)), iterations=4)
    added = np.sqrt(8) * np.std((head.image - ndimage.uniform_filter(head.image, 5))[white])
    real, imaginary = added * np.random.default_rng(1).standard_normal((2, *head.image.shape), dtype="f4")
    return replace(head, image=np.hypot(head.image + real, imaginary))


def thick_slices(head: Head) -> Head:
    """Averages axial slices in pairs."""
    return replace(head, image=(head.image[..., 0:-1:2] + head.image[..., 1::2]) / 2,
                   affine=head.affine @ from_matvec(np.diag([1, 1, 2.0]), [0, 0, 0.5]))


def long_neck(head: Head) -> Head:
    """Continues the tissue below the brain for 160 mm, widening into shoulders."""
    length, lowest = 160, head.brain_box()[2].start - 10
    body = np.empty((*head.image.shape[:2], length), "f4")
    for depth in range(length):
        width = 1 + 1.2 * max(depth - 80, 0) / 80
        section = head.image[..., lowest - abs(depth % 30 - 15)]
        body[..., -1 - depth] = ndimage.affine_transform(section, np.diag([1 / width, 1]), (len(section) / 2 * (1 - 1 / width), 0), order=1)
    return replace(head, image=np.concatenate([body, head.image[..., lowest:]], axis=2),
                   affine=head.affine @ from_matvec(np.eye(3), [0, 0, lowest - length]))


SPOILERS: dict[str, Callable[[Head], Head]] = {
    "clean": replace, "tilt": tilt, "bias": bias, "noise": noise, "thick slices": thick_slices, "long neck": long_neck}
