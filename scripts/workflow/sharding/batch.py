"""A run of `hirsch batch`, with a job for each sample. hirsch itself says what the samples are."""

import csv
import json
import os
import shutil
import subprocess
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple, Self

from .plan import INDEX, count, flag_words, is_index, key_of, one_of, paths, stamps

FOLDER = "results/batch"
KEYS = ("command", "files", "inputs", "sheet", "flags", "format", "threads", "hirsch")
STAMPS = Path(".hirsch/stamps")


class Lane(NamedTuple):
    """A line of `hirsch batch --list`."""

    sample: str
    lane: str
    files: list[str]


@dataclass(frozen=True)
class Batch:
    hirsch: str
    command: str
    reference: str
    """The input that all samples share."""
    inputs: list[str]
    """The arguments that name the samples."""
    flags: list[str]
    threads: int
    samples: dict[str, list[Lane]]
    """By a key that is safe in any path."""

    @classmethod
    def from_config(cls, config: Mapping[str, object]) -> Self:
        """Raises ValueError, with the cause, for a config that cannot be run."""
        for key in config:
            one_of("with inputs or a sheet, a key", key, KEYS)
        command = one_of("command", config.get("command"), ("search", "find", "map"))
        reference, *more = paths("files", config.get("files"))
        if more:
            raise ValueError("with inputs or a sheet, files has only the file that all share")
        inputs = paths("inputs", config["inputs"], Path.exists) if "inputs" in config else []
        if "sheet" in config:
            inputs += [f"--sheet={sheet}" for sheet in paths("sheet", config["sheet"])]
        flags = flag_words(config.get("flags", []))
        if "format" in config:
            flags.append(f"--format={config['format']}")
        hirsch = str(config.get("hirsch", "hirsch"))
        words = [hirsch, "batch", command, reference, *inputs, *flags, f"--out-dir={FOLDER}"]
        # Its notices and errors go to the user as they are.
        listing = subprocess.run([*words, "--list"], stdout=subprocess.PIPE, check=False)
        if listing.returncode:
            raise ValueError("hirsch cannot list the samples")
        samples: dict[str, list[Lane]] = {}
        for line in listing.stdout.splitlines():
            lane = Lane(**json.loads(line))
            samples.setdefault(key_of(lane.sample), []).append(lane)
        threads = count("threads", config.get("threads", 1), 4096)
        return cls(hirsch, command, reference, inputs, flags, threads, samples)

    @property
    def builds_index(self) -> bool:
        return self.command == "map" and not is_index(self.reference)

    def dependencies(self, key: str) -> list[object]:
        """What changes when a sample's report would."""
        lanes = self.samples[key]
        files = [self.reference, *(file for lane in lanes for file in lane.files)]
        return [self.command, *self.flags, *map(list, lanes), *stamps(files)]

    def run_sample(self, key: str, folder: str, threads: int, log: str) -> None:
        """Makes a batch of one sample, from a sheet of its lanes."""
        Path(folder).mkdir(parents=True, exist_ok=True)
        sheet = Path(folder, ".sheet")
        with sheet.open("w", encoding="utf-8", newline="") as file:
            rows = [(lane.sample, lane.lane, *lane.files) for lane in self.samples[key]]
            table = csv.writer(file, delimiter="\t", quoting=csv.QUOTE_ALL)
            table.writerows([("sample", "lane", "path", "mate"), *rows])
        self._run([f"--sheet={sheet}"], folder, threads, log)

    def gather(self, folders: list[str], threads: int, log: str) -> None:
        """Links each report, with its stamp and its index, into one folder.

        A batch of all samples then finds them up to date, and writes only the summaries.
        """
        (FOLDER / STAMPS).mkdir(parents=True, exist_ok=True)
        for folder in map(Path, folders):
            for stamp in (folder / STAMPS).iterdir():
                if "report" not in json.loads(stamp.read_bytes()):
                    continue
                files = (Path(stamp.stem + end) for end in ("", ".bai", ".csi"))
                names = [STAMPS / stamp.name, *files]
                # The old index goes before the new report comes.
                for name in reversed(names):
                    Path(FOLDER, name).unlink(missing_ok=True)
                for name in names:
                    if (folder / name).exists():
                        link(folder / name, Path(FOLDER, name))
        self._run(self.inputs, FOLDER, threads, log)

    def _run(self, inputs: list[str], folder: str, threads: int, log: str) -> None:
        reference = INDEX if self.builds_index else self.reference
        words = [self.hirsch, "batch", self.command, reference, *inputs, *self.flags]
        with Path(log).open("wb") as messages:
            words += [f"--out-dir={folder}", f"--threads={threads}"]
            subprocess.run(words, stderr=messages, check=True)


def link(source: Path, destination: Path) -> None:
    try:
        os.link(source, destination)
    except OSError:
        shutil.copy2(source, destination)
