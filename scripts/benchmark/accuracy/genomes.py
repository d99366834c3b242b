"""The stretches of genomes that variants are planted in."""

import random
import re
from typing import NamedTuple

from benchmark import BenchmarkError, fasta, simulation
from benchmark.data.store import Store
from benchmark.scheme import BASES


class Genome(NamedTuple):
    title: str
    data_set: str | None
    """None for random bases, which need no download."""
    start: int = 0


GENOMES = {
    "ecoli": Genome("*E. coli*", "ecoli"),
    "aureus": Genome("*S. aureus*", "aureus-col"),
    "pylori": Genome("*H. pylori*", "pylori-g27"),
    # Past the pseudoautosomal region, whose tandem repeats are not typical of the chromosome.
    "chrX": Genome("Human X", "chrX", start=20_000_000),
    "random": Genome("Random", None),
}
REAL_GENOMES = [name for name, genome in GENOMES.items() if genome.data_set]


def random_genome(length: int) -> fasta.Record:
    return fasta.Record("random", simulation.random_bases(length, random.Random("genome")))


def stretch(name: str, length: int, store: Store) -> fasta.Record:
    """The first run of so many unambiguous bases from the genome's `start` on."""
    genome = GENOMES[name]
    if genome.data_set is None:
        return random_genome(length)
    letters = next(fasta.read(store.path(genome.data_set))).letters[genome.start :].upper()
    for run in re.finditer(f"[{BASES}]+", letters):
        if run.end() - run.start() >= length:
            return fasta.Record(name, run[0][:length])
    raise BenchmarkError(f"{name} has no run of {length:,} unambiguous bases")
