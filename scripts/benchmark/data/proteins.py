"""Ways to make a data set of proteins."""

import random
from pathlib import Path

from Bio.Data.CodonTable import unambiguous_dna_by_id
from Bio.Seq import translate

from benchmark import fasta
from benchmark.data.recipes import Source
from benchmark.data.store import Recipe, Store, run_quietly
from benchmark.fasta import Record

DECOY_LENGTHS = range(300, 901)


def predicted(genome: Source) -> Recipe:
    """The proteins that Prodigal predicts, without their stop codons."""

    def make(store: Store, path: Path) -> None:
        run_quietly(["prodigal", "-q", "-i", str(genome(store)), "-a", path.name], path.parent)
        fasta.write(path, [Record(it.name, it.letters.replace("*", "")) for it in fasta.read(path)])

    return make


def from_blast_database(database: Source) -> Recipe:
    def make(store: Store, path: Path) -> None:
        command = ["blastdbcmd", "-entry", "all", "-db", str(database(store)), "-out", path.name]
        run_quietly(command, path.parent)

    return make


def within(proteins: Source, lengths: range, count: int) -> Recipe:
    """A seeded sample of the proteins of such lengths."""

    def make(store: Store, path: Path) -> None:
        chosen = [it for it in fasta.read(proteins(store)) if len(it.letters) in lengths]
        fasta.write(path, random.Random(1).sample(chosen, count))

    return make


def as_reads(proteins: Source, length: int) -> Recipe:
    """For each protein, so many bases that code for its start."""
    codons = unambiguous_dna_by_id[1].back_table

    def make(store: Store, path: Path) -> None:
        def read(protein: Record) -> Record:
            bases = "".join(codons.get(letter, "NNN") for letter in protein.letters)
            return Record(protein.name, bases[:length])

        fasta.write(path, map(read, fasta.read(proteins(store))))

    return make


def decoys(genome: Source, count: int) -> Recipe:
    """Long open reading frames of the last record, translated and reversed.

    They keep the composition and the low complexity of real proteins, and have no homologue.
    """

    def make(store: Store, path: Path) -> None:
        *_, (_, letters) = fasta.read(genome(store))
        frames = (letters[start : len(letters) - (len(letters) - start) % 3] for start in range(3))
        stretches = (each for frame in frames for each in translate(frame.upper()).split("*"))
        proteins = sorted({it for it in stretches if len(it) in DECOY_LENGTHS and "X" not in it})
        chosen = enumerate(random.Random(1).sample(proteins, count))
        fasta.write(path, (Record(f"decoy{number}", protein[::-1]) for number, protein in chosen))

    return make
