"""One function call: its temporary folder, the command's run in it, and the saving of its results."""
import filecmp
import os
import tempfile
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path

from . import _images
from ._command import execute
from ._errors import InputError
from ._images import Image, ImageLike, PathLike


class Results(dict[str, Image]):
    """The images that a function made, by key."""

    @property
    def paths(self) -> dict[str, Path]:
        """The file of each image; empty without save_data."""
        return {key: Path(image.get_filename()) for key, image in self.items() if image.get_filename()}


@dataclass(frozen=True)
class Destination:
    """Where results are saved, as folder / (prefix + suffix + ending)."""

    folder: Path
    prefix: str
    overwrite: bool


def destination(source: object, save_data: bool, output_dir: PathLike | None, file_name: str | None, overwrite: bool) -> Destination | None:
    """Nighres's rule: the folder and the name default to those of the main input."""
    if not save_data:
        return None
    path = _images.path_of(source) or Path("gyrus")
    name = _images.stem(path.name if file_name is None else file_name)
    if not name or name != os.path.basename(name):
        raise InputError(f"file_name must be a name without a folder, not {file_name!r}; give the folder as output_dir.")
    return Destination(Path(output_dir or path.parent), name + "_", overwrite)


class Job:
    """The command works in a temporary folder, and finished results are renamed into place, so a failure leaves nothing behind."""

    def __init__(self, target: Destination | None = None) -> None:
        self._target = target
        self._aliases: dict[str, str] = {}
        self._inputs: list[Path] = []
        try:
            if target:
                target.folder.mkdir(parents=True, exist_ok=True)
            self._temporary = tempfile.TemporaryDirectory(prefix=".gyrus-", dir=target.folder if target else None)
        except OSError as error:
            raise InputError(f"{error.filename}: results cannot be written here: {error.strerror}.") from error
        self._folder = Path(self._temporary.name).absolute()
        (self._folder / "out").mkdir()

    def __enter__(self) -> "Job":
        return self

    def __exit__(self, *_: object) -> None:
        self._temporary.cleanup()

    def scratch(self, argument: str, ending: str) -> Path:
        """A temporary file, which messages call by the argument's name."""
        path = self._folder / (argument + ending)
        self._aliases[str(path)] = argument
        return path

    def image(self, argument: str, image: ImageLike) -> Path:
        """A file with the image, written only if there is none."""
        if isinstance(image, (str, os.PathLike)):
            return Path(image).absolute()
        if (path := _images.file_of(_images.checked(argument, image))) is None:
            path = self.scratch(argument, ".nii")
            _images.like(image, _images.voxels(image)).to_filename(path)
        return path

    def option(self, flag: str, argument: str, image: ImageLike | None) -> list[object]:
        return [] if image is None else [flag, self.image(argument, image)]

    def output(self, suffix: str, ending: str = ".nii.gz") -> Path:
        """Where a result lies until it is saved."""
        return self._folder / "out" / f"result_{suffix}{ending}"

    def run(self, *arguments: object) -> None:
        self._inputs += [path for path in arguments if isinstance(path, Path) and path.is_file()]
        execute(arguments, self._aliases)

    def run_into_folder(self, *arguments: object) -> None:
        self.run(*arguments, "-o", self._folder / "out", "--name", "result")

    def results(self, suffixes: Mapping[str, str]) -> Results:
        """Saves if that was asked for, and returns the image with each suffix under its key."""
        if self._target is None:
            return Results({key: _images.detached(self.output(suffix)) for key, suffix in suffixes.items()})
        self.save()
        folder, prefix = self._target.folder.absolute(), self._target.prefix
        return Results({key: Image.from_filename(folder / f"{prefix}{suffix}.nii.gz") for key, suffix in suffixes.items()})

    def save(self) -> None:
        """Moves every result into place, or none if one would change an input, or another file without leave."""
        if (target := self._target) is None:
            return
        made = [path for path in sorted((self._folder / "out").glob("result_*")) if ".run.json" not in path.name]
        moves = {path: target.folder / (target.prefix + path.name.removeprefix("result_")) for path in made}
        for path, final in moves.items():
            if not final.exists() or filecmp.cmp(path, final, shallow=False):
                continue
            if any(source.exists() and final.samefile(source) for source in self._inputs):
                raise InputError(f"{final} is an input, and a result would replace it; choose another file_name or output_dir.")
            if not target.overwrite:
                raise InputError(f"{final} exists, and differs from this result; pass overwrite=True, or choose another file_name.")
        for path, final in moves.items():
            os.replace(path, final)
