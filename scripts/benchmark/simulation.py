"""Long reads with errors, from known places."""

import random
from collections.abc import Iterator

from benchmark import fasta, sam
from benchmark.scheme import BASES

SHORTEST, LONGEST = 1000, 5000
"""The bases of the genome that a read covers."""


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
            letters = "".join(_misread(stretch, errors, generator))
            origin = sam.Read(flags, genome.name, start, 0, f"{length}M", letters, {})
            reads[f"read{len(reads)}"] = origin
    return reads


def _misread(letters: str, errors: float, generator: random.Random) -> Iterator[str]:
    """An error is a substitution, an insertion or a deletion, each as likely as the others."""
    for letter in letters:
        if generator.random() >= errors:
            yield letter
        else:
            other = generator.choice(BASES.replace(letter, ""))
            yield generator.choice([other, letter + generator.choice(BASES), ""])
