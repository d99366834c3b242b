"""A folder of data sets."""

import subprocess
import sys
from collections.abc import Callable, Mapping
from pathlib import Path
from tempfile import TemporaryDirectory

from benchmark import BenchmarkError

Recipe = Callable[["Store", Path], None]
"""Writes a data set to the path, and any companion files beside it."""


class Store:
    def __init__(self, folder: Path, recipes: Mapping[str, Recipe]) -> None:
        self._folder = folder.resolve()
        self._recipes = recipes
        self._files = {Path(file).stem: file for file in recipes}

    def path(self, name: str) -> Path:
        """The file of a data set."""
        file = self._files[name]
        return self.kept(file, lambda path: self._recipes[file](self, path))

    def kept(self, file: str, make: Callable[[Path], None]) -> Path:
        """A file that is made only if it is not there. It appears whole or not at all."""
        if not (self._folder / file).exists():
            with self._staging() as staging:
                make(Path(staging, file))
                for made in sorted(Path(staging).iterdir(), key=lambda made: made.name == file):
                    made.rename(self._folder / made.name)
        return self._folder / file

    def unpacked(self, package: str, kept: str) -> Path:
        """The one folder that is kept of a Debian package's `usr/share`. Nothing is installed."""
        unpacked = self._folder / "packages" / package
        if not unpacked.exists():
            print(f"downloading {package}", file=sys.stderr)
            with self._staging() as staging:
                run_quietly(["apt-get", "download", package], Path(staging))
                archive = next(Path(staging).glob("*.deb"))
                run_quietly(["dpkg", "--extract", archive.name, "files"], Path(staging))
                unpacked.parent.mkdir(exist_ok=True)
                Path(staging, "files/usr/share", kept).rename(unpacked)
        return unpacked

    def _staging(self) -> TemporaryDirectory[str]:
        self._folder.mkdir(parents=True, exist_ok=True)
        return TemporaryDirectory(dir=self._folder, prefix=".staging-")


def run_quietly(arguments: list[str], folder: Path) -> None:
    result = subprocess.run(arguments, cwd=folder, capture_output=True, text=True, check=False)
    if result.returncode != 0:
        raise BenchmarkError(f"`{' '.join(arguments)}` failed:\n{result.stderr.strip()}")
