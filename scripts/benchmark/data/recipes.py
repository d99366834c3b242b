"""Ways to make a data set."""

import gzip
import lzma
import random
import shutil
from collections import Counter
from collections.abc import Callable, Iterator
from itertools import islice
from pathlib import Path

from Bio import SeqIO

from benchmark import ROOT, fasta, simulation
from benchmark.data.store import Recipe, Store
from benchmark.fasta import Record

Source = Callable[[Store], Path]


def debian(package: str, file: str, below: str = "doc") -> Source:
    return lambda store: store.unpacked(package, below) / file


def sample(file: str) -> Source:
    return lambda _: ROOT / "data" / file


def downloaded(file: str) -> Source:
    return lambda store: store.downloaded(file)


def data_set(name: str) -> Source:
    return lambda store: store.path(name)


def excerpt(
    *sources: Source,
    records: int | None = None,
    letters: int | None = None,
    skip: int = 0,
    step: int = 1,
) -> Recipe:
    """The FASTA sources joined: the first `letters` of the first `records`, or all.

    The records are every `step`th after the first `skip`.
    """

    def make(store: Store, path: Path) -> None:
        every = (record for source in sources for record in fasta.read(source(store)))
        taken = islice(islice(every, skip, None, step), records)
        fasta.write(path, (Record(r.header, r.letters[:letters]) for r in taken))

    return make


def joined(source: Source, pattern: str) -> Recipe:
    """The FASTA files that match a pattern below the source. A repeated name gets a number."""

    def make(store: Store, path: Path) -> None:
        seen: Counter[str] = Counter()
        records = []
        for file in sorted(source(store).glob(pattern)):
            for record in fasta.read(file):
                seen[record.name] += 1
                suffix = f".{seen[record.name]}" if seen[record.name] > 1 else ""
                records.append(Record(record.name + suffix, record.letters))
        fasta.write(path, records)

    return make


def copy(source: Source) -> Recipe:
    def make(store: Store, path: Path) -> None:
        shutil.copyfile(source(store), path)

    return make


def gunzip(source: Source) -> Recipe:
    def make(store: Store, path: Path) -> None:
        file = source(store)
        packed = lzma.open(file) if file.suffix == ".xz" else gzip.open(file)  # noqa: SIM115
        with packed, path.open("wb") as plain:
            shutil.copyfileobj(packed, plain)

    return make


def from_genbank(source: Source) -> Recipe:
    def make(store: Store, path: Path) -> None:
        SeqIO.convert(source(store), "genbank", path, "fasta")

    return make


def gene(genome: Source, length: int) -> Recipe:
    """A stretch from the middle of the genome's reverse strand."""

    def make(store: Store, path: Path) -> None:
        letters = next(fasta.read(genome(store))).letters
        middle = len(letters) // 2
        stretch = fasta.reverse_complement(letters[middle : middle + length])
        fasta.write(path, [Record("gene", stretch)])

    return make


def near_pair(genome: Source, letters: int, share: float) -> Recipe:
    """The start of the genome, and a copy with edits at a share of its places."""

    def make(store: Store, path: Path) -> None:
        start = next(fasta.read(genome(store))).letters[:letters]
        fasta.write(path, [Record("start", start), Record("copy", simulation.edited(start, share))])

    return make


def short_pairs(genome: Source, count: int, length: int, share: float) -> Recipe:
    """Stretches of the genome, each followed by a copy with edits at a share of places."""

    def make(store: Store, path: Path) -> None:
        letters = next(fasta.read(genome(store))).letters.upper()
        stretches = (letters[number * length :][:length] for number in range(count))
        both = (
            Record(f"{kind}{seed}", each)
            for seed, stretch in enumerate(stretches)
            for kind, each in (
                ("stretch", stretch),
                ("copy", simulation.edited(stretch, share, seed)),
            )
        )
        fasta.write(path, both)

    return make


def windows(source: Source, count: int, length: int) -> Recipe:
    """Reads cut from seeded random places of a file or a folder. More only adds to the end."""

    def cut(sequences: list[str]) -> Iterator[Record]:
        generator = random.Random(1)
        for number in range(count):
            letters = generator.choice(sequences)
            start = generator.randint(0, max(len(letters) - length, 0))
            yield Record(f"read{number}", letters[start : start + length])

    def make(store: Store, path: Path) -> None:
        files = sorted(source(store).iterdir()) if source(store).is_dir() else [source(store)]
        fasta.write(path, cut([record.letters for file in files for record in fasta.read(file)]))

    return make


def backwards(source: Source) -> Recipe:
    """Each record reversed, and not complemented."""

    def make(store: Store, path: Path) -> None:
        fasta.write(path, (Record(r.header, r.letters[::-1]) for r in fasta.read(source(store))))

    return make


def guides(genome: Source, count: int, length: int) -> Recipe:
    """Stretches of plain bases from seeded random places of the first record."""

    def cut(letters: str) -> Iterator[str]:
        generator = random.Random(1)
        while True:
            start = generator.randint(0, len(letters) - length)
            yield letters[start : start + length].upper()

    def make(store: Store, path: Path) -> None:
        stretches = cut(next(fasta.read(genome(store))).letters)
        plain = islice((each for each in stretches if set(each) <= set("ACGT")), count)
        fasta.write(path, (Record(f"guide{number}", each) for number, each in enumerate(plain)))

    return make


def folder(source: Source, pattern: str) -> Recipe:
    """A folder of plain copies of the FASTA files that match a pattern below the source."""

    def make(store: Store, path: Path) -> None:
        path.mkdir()
        for file in source(store).glob(pattern):
            fasta.write(path / f"{file.name.partition('.')[0]}.fa", fasta.read(file))

    return make
