"""Ways in which a head scan goes wrong, applied to a 1 mm scan whose labels are known."""
from collections.abc import Callable
from dataclasses import dataclass, replace
from pathlib import Path

import nibabel as nb
import numpy as np
from nibabel.affines import from_matvec
from scipy import ndimage, signal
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
    return replace(head, image=_rician(head.image, added))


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


def _white_level(head: Head) -> float:
    return float(np.median(head.image[np.isin(head.labels, (2, 41))]))


def _rician(image: np.ndarray, sigma: float) -> np.ndarray:
    real, imaginary = sigma * np.random.default_rng(1).standard_normal((2, *image.shape), dtype="f4")
    return np.asarray(np.hypot(image + real, imaginary))


def child(head: Head) -> Head:
    """Halves the depth of the skull and scalp, and shrinks the head to 0.9 of its width."""
    envelope = ndimage.distance_transform_edt(ndimage.distance_transform_edt(head.labels == 0) <= 4) > 4
    height = ndimage.gaussian_filter(ndimage.distance_transform_edt(~ndimage.binary_fill_holes(envelope)).astype("f4"), 2)
    source = np.indices(head.image.shape, dtype="f4") + np.array(np.gradient(height)) * np.clip(height - 1, 0, 9)
    shrink = np.diag([0.9, 0.9, 0.9, 1])
    return replace(head, image=ndimage.map_coordinates(head.image, source, order=1),
                   affine=shrink @ head.affine, labels_affine=shrink @ head.labels_affine)


def lesions(head: Head) -> Head:
    """Widens the lateral ventricles by 4 mm into white matter, caps them with 3 mm as dark as cortex, and scatters such spots."""
    white, image, labels = np.isin(head.labels, (2, 41)), head.image.copy(), head.labels.copy()
    deep = white & (ndimage.distance_transform_edt(head.labels < 1000) > 2)
    ventricles = np.isin(head.labels, (4, 43))
    distance, nearest = ndimage.distance_transform_edt(~ventricles, return_indices=True)
    spots = ndimage.distance_transform_edt(~(deep & (np.random.default_rng(1).random(deep.shape) < 1e-4))) < 4
    image[deep & ((distance < 7) | spots)] = 0.68 * _white_level(head)
    widened = deep & (distance < 4)
    image[widened] = np.median(head.image[ventricles])
    labels[widened] = head.labels[tuple(nearest)][widened]
    changed = ndimage.binary_dilation(image != head.image)
    return replace(head, image=np.where(changed, ndimage.gaussian_filter(image, 0.7), image), labels=labels)


def contrast_agent(head: Head) -> Head:
    """Brightens all that is not brain or fluid within 4 mm of the brain: dura, sinuses and vessels."""
    level, distance = _white_level(head), ndimage.distance_transform_edt(head.labels == 0)
    enhancing = (distance > 1.5) & (distance < 4) & (head.image > 0.35 * level)
    return replace(head, image=head.image + 1.2 * level * ndimage.gaussian_filter(enhancing.astype("f4"), 0.7))


def interpolated(head: Head) -> Head:
    """Adds noise, and then doubles two axes by padding the spectrum, as a scanner does."""
    image = _rician(head.image, 0.045 * _white_level(head))
    for axis in 1, 2:
        image = signal.resample(image, 2 * image.shape[axis], axis=axis)
    return replace(head, image=np.abs(image), affine=head.affine @ np.diag([1, 0.5, 0.5, 1]))


def stripped(head: Head) -> Head:
    return replace(head, image=head.image * (ndimage.distance_transform_edt(head.labels == 0) <= 2))


def heavy_noise(head: Head) -> Head:
    return replace(head, image=_rician(head.image, 0.1 * _white_level(head)))


def motion(head: Head) -> Head:
    """Mixes the head with itself 3 mm away."""
    return replace(head, image=(np.roll(head.image, (1, 1), (1, 2)) + np.roll(head.image, (-1, -1), (1, 2))) / 2)


SPOILERS: dict[str, Callable[[Head], Head]] = {
    "clean": replace, "tilt": tilt, "bias": bias, "noise": noise, "long neck": long_neck, "child": child, "lesions": lesions,
    "contrast agent": contrast_agent, "interpolated": interpolated, "stripped": stripped,
    "thick slices": thick_slices, "heavy noise": heavy_noise, "motion": motion}
