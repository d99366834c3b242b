"""Simulates the reads of all of a reference's cells, maps them in one run, and judges them."""

import argparse
import hashlib
import random
from collections.abc import Iterator
from itertools import product
from pathlib import Path

from benchmark import answers, fasta, sam, simulation
from benchmark.accuracy.mapq import placement
from benchmark.accuracy.mapq.cell import PEER_SURE, Cell, describe, is_confident, is_usable
from benchmark.accuracy.mapq.references import REFERENCES
from benchmark.accuracy.tools import cached, hirsch_map, quoted, shell
from benchmark.data.catalogue import REAL
from benchmark.data.store import Store

LENGTHS = (50, 100, 150, 250, 390, 410, 700, 990, 1010, 3000, 20_000)
ERROR_PERCENTAGES = (0, 1, 5, 10, 15)
FULL_COUNT_LENGTH = 1010
"""A cell of longer reads has no more bases than one of these."""
LONGEST_SHORT_READ = 250
"""Up to here minimap2 runs with `-x sr`, and beyond with `-x map-ont`."""


def measure(name: str, options: argparse.Namespace, folder: Path) -> list[Cell]:
    reference, reads = _inputs(name, options)
    output = folder / f"{name}.sam"
    files = quoted(reference, reads / "reads.fa", "-o", output)
    shell(f"{hirsch_map(options.hirsch, options.flags)} {files}", folder)
    found = sam.first_mates(output)
    peer_sure = _peer_sure(reference, reads) if REFERENCES[name].is_unique else set()

    cells: dict[tuple[int, int], Cell] = {}
    for read_name, origin in sam.records(reads / "origins.sam"):
        answers.require(read_name in found, f"{read_name} has no primary record")
        read = found[read_name]
        length, percentage = map(int, read_name.split("_")[:2])
        cell = cells.setdefault((length, percentage), Cell(name, length, percentage / 100))
        cell.reads += 1
        cell.mapped += read.is_mapped
        if is_confident(read):
            cell.confident += 1
            if not placement.is_right(read, origin, REFERENCES[name].tolerance):
                cell.wrong.append(describe(read_name, read))
        if read_name in peer_sure:
            cell.peer_sure += 1
            if not is_usable(read):
                cell.underrated.append(describe(read_name, read))
    return list(cells.values())


def _inputs(name: str, options: argparse.Namespace) -> tuple[Path, Path]:
    """The reference, and a folder with reads.fa and their true alignments in origins.sam."""

    def write_reference(path: Path) -> None:
        generator = random.Random(f"{name} {options.seed}")
        fasta.write(path, REFERENCES[name].make(Store(options.data, REAL), generator))

    def write_reads(folder: Path) -> None:
        folder.mkdir()
        with (folder / "reads.fa").open("w") as reads, (folder / "origins.sam").open("w") as truth:
            for read_name, read in _simulate(list(fasta.read(reference)), options):
                reads.write(f">{read_name}\n{read.letters}\n")
                fields = read_name, read.flags, read.target, read.start + 1, 0, read.cigar
                print(*fields, "*", 0, 0, "*", "*", sep="\t", file=truth)

    cache = options.data / "accuracy" / f"mapq-{name}-seed{options.seed}"
    reference = cached(cache / "reference.fa", write_reference)
    lengths = hashlib.sha256(str(sorted(set(options.lengths))).encode()).hexdigest()[:6]
    return reference, cached(cache / f"reads{options.reads}-{lengths}", write_reads)


def _simulate(
    genome: list[fasta.Record], options: argparse.Namespace
) -> Iterator[tuple[str, sam.Read]]:
    """Reads named LENGTH_PERCENTAGE_NUMBER_ORIGIN. A larger count only adds to a cell's reads."""
    room = min(len(record.letters) for record in genome)
    lengths = sorted({length for length in options.lengths if length <= room})
    for length, percentage in product(lengths, ERROR_PERCENTAGES):
        generator = random.Random(f"{options.seed} {length} {percentage}")
        count = min(options.reads, max(options.reads * FULL_COUNT_LENGTH // length, 1))
        for number in range(count):
            read = simulation.traced_read(genome, length, percentage / 100, generator)
            origin = f"{read.target}:{read.start + 1}{'-' if read.is_reverse else '+'}"
            yield f"{length}_{percentage}_{number}_{origin}", read


def _peer_sure(reference: Path, reads: Path) -> set[str]:
    """The names of the reads whose primary record has minimap2's highest MAPQ."""

    def write(path: Path) -> None:
        records = list(fasta.read(reads / "reads.fa"))
        short = [read for read in records if len(read.letters) <= LONGEST_SHORT_READ]
        long = [read for read in records if len(read.letters) > LONGEST_SHORT_READ]
        for preset, chosen in (("sr", short), ("map-ont", long)):
            fasta.write(path.with_name("chosen.fa"), chosen)
            shell(
                f"minimap2 -ax {preset} -t 1 {quoted(reference)} chosen.fa"
                f" | samtools view -F SECONDARY,SUPPLEMENTARY -q {PEER_SURE}"
                f" | cut -f 1 >>{path.name} && rm chosen.fa",
                path.parent,
            )

    return set(cached(reads / "minimap2-sure.txt", write).read_text().split())
