#!/usr/bin/env python3
"""Picard accepts the records of pairs, and samtools works out the same mate fields.

The reference is rearranged, so that every kind of pair occurs and some reads are split. The parts
of a split read must name each other in SA.
"""

import os
import random
import sys
from collections import Counter, defaultdict
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import NamedTuple

from benchmark import ROOT, BenchmarkError, fasta, sam, simulation
from benchmark.accuracy import tools
from benchmark.accuracy.calling import READ_GROUP
from benchmark.accuracy.small_variants import ART
from benchmark.answers import require

HIRSCH = Path(os.environ["HIRSCH"]).resolve()
KINDS = ("PROPER_PAIR", "UNMAP,MUNMAP", "MUNMAP -F UNMAP", "PAIRED -F 14", "SECONDARY")


class Place(NamedTuple):
    target: str
    position: str
    strand: str
    mapq: str


class Part(NamedTuple):
    place: Place
    mate: tuple[str, str, int]
    """The mate's target and position, and the flags that describe the pair."""
    others: list[Place]
    """Those that SA names."""


def shell(line: str) -> str:
    return tools.shell(line, Path.cwd()).stdout


def write_inputs() -> None:
    """Reads of two genomes, and a reference with a break, an inversion, an insertion and holes."""
    human, orang = (
        next(fasta.read(ROOT / "data" / name)).letters.upper()
        for name in ("mt-human.fa", "mt-orang.fa")
    )
    inverted = human[:3000] + fasta.reverse_complement(human[3000:4000]) + human[4000:9000]
    inserted = simulation.random_bases(2000, random.Random(1))
    reference = {
        "inverted": inverted,
        "lengthened": human[9000:12_000] + inserted + human[12_000:14_000],
        "other": orang[:3500],
    }
    fasta.write(Path("reference.fa"), map(fasta.Record._make, reference.items()))
    fasta.write(Path("sample.fa"), [fasta.Record("human", human), fasta.Record("orang", orang)])
    shell(f"{ART} -rs 1 -i sample.fa -o reads")


def check_pairs() -> None:
    for flags in KINDS:
        count = int(shell(f"samtools view -c -f {flags} pairs.bam"))
        require(count > 0, f"no record has the flags {flags}")
    mate_fields = "samtools view -F SECONDARY,SUPPLEMENTARY | cut -f 1-8"
    fixed = shell(f"samtools fixmate -p pairs.bam - | {mate_fields}")
    require(fixed == shell(f"<pairs.bam {mate_fields}"), "samtools fixmate changes the mate fields")
    shell("samtools sort -o sorted.bam pairs.bam")
    shell("samtools faidx reference.fa && samtools dict -o reference.dict reference.fa")
    shell("PicardCommandLine ValidateSamFile -I sorted.bam -R reference.fa")
    print("samtools and Picard accept the pairs")


def parts_by_read() -> dict[str, list[Part]]:
    """Each mapped read's primary record, then its supplementary ones."""
    reads = defaultdict(list)
    for line in shell("samtools view -F UNMAP,SECONDARY pairs.bam").splitlines():
        name, flag_text, target, position, mapq, _, mate_target, mate_position, *rest = line.split(
            "\t"
        )
        flags = int(flag_text)
        place = Place(target, position, "-" if flags & sam.REVERSE else "+", mapq)
        pair_flags = flags & ~(sam.REVERSE | sam.SUPPLEMENTARY)
        mate = target if mate_target == "=" else mate_target, mate_position, pair_flags
        tag = next((field[5:] for field in rest[3:] if field.startswith("SA:Z:")), "")
        entries = (entry.split(",") for entry in tag.split(";") if entry)
        others = [Place(entry[0], entry[1], entry[2], entry[4]) for entry in entries]
        reads[f"{name}/{2 if flags & sam.SECOND_MATE else 1}"].append(Part(place, mate, others))
    return reads


def check_split_reads() -> None:
    splits: Counter[str] = Counter()
    for name, parts in parts_by_read().items():
        primary = parts[0]
        for part in parts:
            others = [other.place for other in parts if other is not part]
            require(sorted(part.others) == sorted(others), f"{name}: SA is not the other parts")
        for part in parts[1:]:
            require(part.others[0] == primary.place, f"{name}: SA must begin with the primary")
            require(part.mate == primary.mate, f"{name}: the parts have different mate fields")
            if part.place.target != primary.place.target:
                splits["records"] += 1
            elif part.place.strand != primary.place.strand:
                splits["strands"] += 1
            else:
                splits["places on a strand"] += 1
    for kind in ("records", "strands", "places on a strand"):
        require(splits[kind] > 0, f"no read is split between two {kind}")
        print(f"{splits[kind]} reads are split between two {kind}")


def main() -> None:
    write_inputs()
    mapper = tools.hirsch_map(HIRSCH, ["--secondary", "2"])
    shell(f"{mapper} {READ_GROUP} reference.fa reads1.fq reads2.fq -o pairs.bam")
    check_pairs()
    check_split_reads()


if __name__ == "__main__":
    with TemporaryDirectory() as scratch:
        os.chdir(scratch)
        try:
            main()
        except BenchmarkError as error:
            sys.exit(str(error))
