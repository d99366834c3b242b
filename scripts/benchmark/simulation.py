"""Reads with errors, from known places."""

import random
import re
from bisect import bisect_left
from collections.abc import Iterator, Sequence
from itertools import accumulate

from benchmark import fasta, sam
from benchmark.scheme import BASES

SHORTEST, LONGEST = 1000, 5000
"""The bases of the genome that a read of `long_reads` covers."""
OPERATIONS = ("D", "M", "MI")
"""The CIGAR of a base that is read as no, one or two letters."""


def random_bases(length: int, generator: random.Random) -> str:
    return "".join(generator.choices(BASES, k=length))


def other_base(base: str, generator: random.Random) -> str:
    return generator.choice(BASES.replace(base, ""))


def long_reads(genome: fasta.Record, count: int, errors: float) -> dict[str, sam.Read]:
    """Seeded reads of either strand, each as a record of its origin with its letters as read."""
    generator = random.Random(1)
    reads: dict[str, sam.Read] = {}
    while len(reads) < count:
        length = generator.randint(SHORTEST, LONGEST)
        start = generator.randint(0, len(genome.letters) - length)
        stretch = genome.letters[start : start + length].upper()
        if set(stretch) <= set(BASES):
            flags = generator.choice([0, sam.REVERSE])
            stretch = fasta.reverse_complement(stretch) if flags else stretch
            letters = "".join(misread(stretch, errors, generator))
            origin = sam.Read(flags, genome.name, start, 0, f"{length}M", letters, {})
            reads[f"read{len(reads)}"] = origin
    return reads


def traced_read(
    genome: Sequence[fasta.Record], length: int, errors: float, generator: random.Random
) -> sam.Read:
    """A read of exactly `length` letters from either strand, as a record of its true alignment.

    The letters are as read. The records must be in upper case, and hold a read of that length.
    """
    while True:
        record = generator.choice(genome)
        start = generator.randint(0, len(record.letters) - length)
        spare = 10 + int(errors * length)
        stretch = record.letters[start : start + length + spare]
        if not set(stretch) <= set(BASES):
            continue
        pieces = list(misread(stretch, errors, generator))
        del pieces[bisect_left(list(accumulate(map(len, pieces))), length) + 1 :]
        letters = "".join(pieces)
        if len(letters) == length:
            columns = "".join([OPERATIONS[len(piece)] for piece in pieces])
            cigar = "".join(f"{len(run)}{run[0]}" for run in re.findall("M+|I+|D+", columns))
            flags = generator.choice([0, sam.REVERSE])
            letters = fasta.reverse_complement(letters) if flags else letters
            return sam.Read(flags, record.name, start, 0, cigar, letters, {})


def misread(letters: str, errors: float, generator: random.Random) -> Iterator[str]:
    """An error is a substitution, an insertion or a deletion, each as likely as the others."""
    for letter in letters:
        if generator.random() >= errors:
            yield letter
        else:
            other = other_base(letter, generator)
            yield generator.choice([other, letter + generator.choice(BASES), ""])


def edited(letters: str, share: float, seed: int = 1) -> str:
    """A copy with substitutions, insertions and deletions, equally often, at a share of places."""
    generator = random.Random(seed)
    copy = list(letters)
    for place in generator.sample(range(len(letters)), round(len(letters) * share)):
        other = generator.choice(BASES.replace(letters[place], ""))
        copy[place] = generator.choice([other, letters[place] + other, ""])
    return "".join(copy)
