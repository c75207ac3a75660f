"""The example data of the Nighres paper, which Gyrus finds on disk but does not fetch."""
from pathlib import Path

from ._errors import InputError, ignored
from ._images import PathLike


def download_7T_TRT(data_dir: PathLike, overwrite: bool = False, subject_id: str = "sub001_sess1") -> dict[str, str]:
    """The paths of "inv2", "t1w" and "t1map", if data_dir holds them under the names that Nighres gave its downloads."""
    ignored("Gyrus downloads nothing here", overwrite=(overwrite, False))
    paths = {name.lower(): Path(data_dir) / f"{subject_id}_{name}.nii.gz" for name in ("INV2", "T1w", "T1map")}
    if missing := [path.name for path in paths.values() if not path.is_file()]:
        raise InputError(
            f"{data_dir} lacks {', '.join(missing)}, and Gyrus does not download them. Get them from the Nighres project on NITRC, "
            "or use your own MP2RAGE: dataset = {'inv2': ..., 't1w': ..., 't1map': ...}."
        )
    return {key: str(path) for key, path in paths.items()}
