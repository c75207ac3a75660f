"""Times commands and prints each beside its peer."""
import functools
import json
import os
import shlex
import shutil
import subprocess
import sys
import tempfile
from dataclasses import dataclass
from pathlib import Path

REPOSITORY = Path(__file__).resolve().parent.parent
DATA = Path(os.environ.get("GYRUS_TEST_DATA", REPOSITORY.parent / "shared" / "data"))


@dataclass
class Timing:
    seconds: float
    cpu_seconds: float
    gibibytes: float


def timed(*command: object) -> Timing:
    launcher = [sys.executable, "-S", str(Path(__file__).with_name("measure.py"))]
    result = subprocess.run([*launcher, *map(str, command)], capture_output=True, text=True, errors="replace")
    if result.returncode:
        raise SystemExit(f"{command[0]} failed:\n{result.stderr[-2000:]}")
    return Timing(*map(float, result.stdout.split()))


@functools.cache
def gyrus_command() -> list[str]:
    """The command in GYRUS, or else this checkout, built as the tool that users install."""
    if given := shlex.split(os.environ.get("GYRUS", "")):
        return given
    folder = REPOSITORY / "artifacts/benchmark"
    subprocess.run(["dotnet", "publish", REPOSITORY / "src/Gyrus.Cli", "--use-current-runtime", "-v:q", "-o", folder], check=True)
    return [str(folder / "Gyrus.Cli")]


def gyrus(*arguments: object) -> Timing:
    return timed(*gyrus_command(), *arguments)


def fresh(work: Path) -> Path:
    """A new folder, since a pipeline skips the steps that it finds done."""
    return Path(tempfile.mkdtemp(dir=work))


def has_peer(program: str) -> bool:
    found = shutil.which(program) is not None
    if not found:
        print(f"  {program} is not on PATH, so it is not compared")
    return found


def show(name: str, timing: Timing, note: str = "", peer: Timing | None = None) -> None:
    ratio = f"{peer.seconds / timing.seconds:.1f} times the peer's speed" if peer else ""
    cost = f"{timing.seconds:7.2f} s {timing.cpu_seconds:7.1f} CPU s {timing.gibibytes:5.2f} GiB"
    print(f"  {name:<40} {cost}  {'; '.join(filter(None, (ratio, note)))}", flush=True)


def show_steps(run_record: Path) -> None:
    for step in json.loads(run_record.read_text())["steps"]:
        print(f"    {step['step']:<38} {step['seconds']:7.2f} s")
