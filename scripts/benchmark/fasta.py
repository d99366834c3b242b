"""Reads and writes the well-formed FASTA of the benchmarks."""

import gzip
import lzma
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import NamedTuple, TextIO

LINE_LENGTH = 80
COMPLEMENT = str.maketrans("ACGTacgt", "TGCAtgca")


class Record(NamedTuple):
    header: str
    letters: str

    @property
    def name(self) -> str:
        return self.header.split()[0]


def read(path: Path) -> Iterator[Record]:
    with _open(path) as lines:
        header = None
        pieces: list[str] = []
        for line in lines:
            if line.startswith(">"):
                if header is not None:
                    yield Record(header, "".join(pieces))
                header, pieces = line[1:].strip(), []
            else:
                pieces.append(line.strip())
        if header is not None:
            yield Record(header, "".join(pieces))


def write(path: Path, records: Iterable[Record]) -> None:
    with path.open("w") as file:
        for header, letters in records:
            file.write(f">{header}\n")
            for start in range(0, len(letters), LINE_LENGTH):
                file.write(letters[start : start + LINE_LENGTH] + "\n")


def count_letters(path: Path) -> int:
    return sum(len(record.letters) for record in read(path))


def reverse_complement(letters: str) -> str:
    return letters.translate(COMPLEMENT)[::-1]


def _open(path: Path) -> TextIO:
    if path.suffix == ".gz":
        return gzip.open(path, "rt")
    return lzma.open(path, "rt") if path.suffix == ".xz" else path.open()
