"""Runs the tools, and caches what they make."""

import os
import shlex
import subprocess
import sys
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from tempfile import TemporaryDirectory

from benchmark import BenchmarkError

QUOTED_CHARACTERS = 2000


def shell(line: str, folder: Path) -> subprocess.CompletedProcess[str]:
    """Runs a pipeline in the folder, with the programs of this Python's packages on the path."""
    path = f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"
    result = subprocess.run(
        ["bash", "-o", "pipefail", "-c", line],
        cwd=folder,
        env={**os.environ, "PATH": path},
        stdin=subprocess.DEVNULL,
        capture_output=True,
        text=True,
        check=False,
    )
    if result.returncode != 0:
        output = result.stdout[-QUOTED_CHARACTERS:] + result.stderr[-QUOTED_CHARACTERS:]
        raise BenchmarkError(f"`{line}` failed:\n{output.strip()}")
    return result


def quoted(*words: str | Path) -> str:
    return shlex.join(map(str, words))


def hirsch_map(binary: Path, flags: Sequence[str] = ()) -> str:
    """The command, up to its reference and reads."""
    return quoted(binary, "map", "--threads", "1", *flags)


def proven_share(bam: Path) -> float:
    """Of all reads, those whose score reaches hirsch's upper bound."""
    count = f"samtools view -c -F SECONDARY,SUPPLEMENTARY {quoted(bam)}"
    proven = shell(f"{count} -e '[AS] == [ub]'", bam.parent).stdout
    return int(proven) / int(shell(count, bam.parent).stdout)


def cached(path: Path, make: Callable[[Path], object]) -> Path:
    """Has `make` write a file or folder unless it exists. It appears whole or not at all."""
    if not path.exists():
        path.parent.mkdir(parents=True, exist_ok=True)
        with TemporaryDirectory(dir=path.parent, prefix=".staging-") as staging:
            staged = Path(staging, path.name)
            make(staged)
            for made in sorted(Path(staging).iterdir(), key=lambda made: made == staged):
                made.rename(path.with_name(made.name))
    return path


@contextmanager
def output_folder(kept: Path | None) -> Iterator[Path]:
    """The folder to keep, or else a temporary one."""
    if kept:
        kept.mkdir(parents=True, exist_ok=True)
        yield kept
    else:
        with TemporaryDirectory(prefix="hirsch-accuracy-") as folder:
            yield Path(folder)
