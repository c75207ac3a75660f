"""The time of `gyrus info` on a NIfTI file, beside that of a .NET program that does nothing."""
import subprocess
from pathlib import Path

from harness import REPOSITORY, gyrus, show, timed

ROUNDS = 15
IMAGE = REPOSITORY / "src/Gyrus/Atlases/Colin27/template.nii.gz"
PROJECT = """<Project Sdk="Microsoft.NET.Sdk"><PropertyGroup>
<OutputType>Exe</OutputType><TargetFramework>net10.0</TargetFramework><InvariantGlobalization>true</InvariantGlobalization>
</PropertyGroup></Project>"""


def run(work: Path) -> None:
    (work / "Empty.csproj").write_text(PROJECT)
    (work / "Program.cs").write_text("return 0;")
    subprocess.run(["dotnet", "build", work, "-c", "Release", "-o", work / "built"], check=True, capture_output=True)

    # The two take turns, so that a change in the machine's load meets both.
    rounds = [(timed(work / "built/Empty"), gyrus("info", IMAGE)) for _ in range(ROUNDS)]
    empty, info = (sorted(timings, key=lambda timing: timing.seconds)[ROUNDS // 2] for timings in zip(*rounds))
    show("an empty .NET program", empty, f"{1000 * empty.seconds:.0f} ms")
    ratios = f"{info.seconds / empty.seconds:.1f} times its time, {info.cpu_seconds / empty.cpu_seconds:.1f} times its CPU time"
    show("info", info, f"{1000 * info.seconds:.0f} ms; {ratios}")
