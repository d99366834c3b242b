"""Large genomes with real repeats, made from one real chromosome.

`chr0` is the chromosome without its N. Each further one has the same length, and is random but for
the repeats of `chr0`, which it keeps in place with a few bases redrawn. So a repeat has more copies
the larger the genome is, and reads of the real chromosome still have their origins in it.
"""

import re
from bisect import bisect_right
from collections.abc import Callable, Iterator
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from benchmark import fasta
from benchmark.data.recipes import Source
from benchmark.data.store import Recipe, Store
from benchmark.scheme import BASES

Codes = NDArray[np.uint8]

FIRST = "chr0"
KMER = 16
"""The length of a k-mer, whose code fills 32 bits."""
FREQUENT = 5
"""A k-mer is frequent if it occurs at least so many times."""
WINDOW, MIN_FREQUENT = 100, 20
"""A position is in a repeat if so many of the k-mers in a window around it are frequent."""
REDRAWN = 0.05
"""The share of a repeat's bases that each copy draws anew."""

OTHER_LETTERS = re.compile(f"[^{BASES}]+")


def with_copies(chromosome: Source, copies: int) -> Recipe:
    """The chromosome, and seeded others that share its repeats. More only adds to the end."""

    def records(store: Store) -> Iterator[fasta.Record]:
        whole = "".join(record.letters.upper() for record in fasta.read(chromosome(store)))
        letters = OTHER_LETTERS.sub("", whole)
        yield fasta.Record(FIRST, letters)
        alphabet = np.frombuffer(BASES.encode(), np.uint8)
        codes = np.searchsorted(alphabet, np.frombuffer(letters.encode(), np.uint8)).astype(
            np.uint8
        )
        is_repeat = _repeats(codes)
        for number in range(1, copies + 1):
            copy = alphabet[_copy(codes, is_repeat, seed=number)]
            yield fasta.Record(f"chr{number}", copy.tobytes().decode())

    def make(store: Store, path: Path) -> None:
        fasta.write(path, records(store))

    return make


def positions(chromosome: Path) -> Callable[[str, int], int]:
    """From a record's name and a position in the real chromosome, to the position in `chr0`."""
    starts: dict[str, int] = {}
    gap_ends, removed = [0], [0]
    length = 0
    for record in fasta.read(chromosome):
        starts[record.name] = length
        for gap in OTHER_LETTERS.finditer(record.letters.upper()):
            gap_ends.append(length + gap.end())
            removed.append(removed[-1] + len(gap[0]))
        length += len(record.letters)

    def position(name: str, start: int) -> int:
        joined = starts[name] + start
        return joined - removed[bisect_right(gap_ends, joined) - 1]

    return position


def _repeats(codes: Codes) -> NDArray[np.bool_]:
    """Whether each position is in a repeat."""
    kmers = np.zeros(len(codes) - KMER + 1, np.uint32)
    for offset in range(KMER):
        kmers <<= 2
        kmers |= codes[offset : offset + len(kmers)]
    ordered = np.sort(kmers)
    later = ordered[FREQUENT - 1 :]
    frequent = later[later == ordered[: len(later)]]
    # A bit for each possible k-mer.
    table = np.zeros(4**KMER // 8, np.uint8)
    np.bitwise_or.at(table, frequent >> 3, (1 << (frequent & 7)).astype(np.uint8))
    is_frequent = table[kmers >> 3] >> (kmers & 7).astype(np.uint8) & 1
    padded = np.pad(is_frequent, (WINDOW // 2 + 1, WINDOW // 2 + KMER - 2))
    totals = np.cumsum(padded, dtype=np.int32)
    is_repeat: NDArray[np.bool_] = totals[WINDOW:] - totals[:-WINDOW] >= MIN_FREQUENT
    return is_repeat


def _copy(codes: Codes, is_repeat: NDArray[np.bool_], seed: int) -> Codes:
    # NumPy keeps a generator's raw bits the same across versions, but not its distributions.
    bits = np.random.PCG64(seed).random_raw(len(codes) // 4 + 1)
    draws = bits.astype("<u8", copy=False).view("<u2")[: len(codes)]
    # The low two bits of a draw are a base, and the rest decide whether it replaces a repeat's.
    is_kept = is_repeat & (draws >> 2 >= round(REDRAWN * 2**14))
    return np.where(is_kept, codes, (draws & 3).astype(np.uint8))
