"""Finds and runs the gyrus command."""
import os
import shlex
import shutil
import subprocess
from collections.abc import Mapping, Sequence
from pathlib import Path

from ._errors import CommandError, CommandNotFoundError, InputError, warn

BAD_INPUT = 2


def run(*arguments: object) -> str:
    """Runs any gyrus command, as in run("fmri", "run", scan, "-o", folder), and returns what it prints.

    No shell is involved. The command's warnings become GyrusWarning, and its failures InputError or CommandError.
    """
    return execute(arguments, {})


def execute(arguments: Sequence[object], aliases: Mapping[str, str]) -> str:
    """As run, with the paths of temporary files replaced in messages by what the caller knows them as."""
    words = [os.fspath(word) if isinstance(word, os.PathLike) else str(word) for word in arguments]
    command = [*_launcher(), *words, *([] if "--quiet" in words else ["--quiet"])]
    try:
        finished = subprocess.run(command, stdin=subprocess.DEVNULL, capture_output=True, encoding="utf-8", errors="replace")
    except OSError as error:
        raise CommandNotFoundError(f"{command[0]} cannot be started: {error.strerror}. Check the variable GYRUS.") from error

    messages = finished.stderr
    for path, alias in aliases.items():
        messages = messages.replace(path, alias)
    faults = []
    for line in messages.splitlines():
        if line.startswith("warning: "):
            warn(line.removeprefix("warning: "))
        else:
            faults.append(line.removeprefix("gyrus: "))
    if finished.returncode == BAD_INPUT:
        raise InputError("\n".join(faults))
    if finished.returncode != 0:
        how = f"was stopped by signal {-finished.returncode}" if finished.returncode < 0 else f"ended with status {finished.returncode}"
        raise CommandError("\n".join([f"gyrus {' '.join(words[:2])} {how}.", *faults]))
    return finished.stdout


def _launcher() -> list[str]:
    if chosen := os.environ.get("GYRUS", "").strip():
        # Backslashes in Windows paths are no escapes.
        return [chosen] if os.path.isfile(chosen) else shlex.split(chosen.replace("\\", "/") if os.name == "nt" else chosen)
    if found := shutil.which("gyrus") or shutil.which("gyrus", path=Path.home() / ".dotnet" / "tools"):
        return [found]
    raise CommandNotFoundError("The gyrus command is not on PATH. Install it, or set the variable GYRUS to the command that starts it.")
