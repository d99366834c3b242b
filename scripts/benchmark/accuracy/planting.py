"""Plants variants in a reference."""

import random
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

from benchmark import fasta, simulation

REFERENCE, PLANTED = "reference.fa", "planted.vcf"
VCF_COLUMNS = "#CHROM\tPOS\tID\tREF\tALT\tQUAL\tFILTER\tINFO"


class Plan(NamedTuple):
    lengths: Sequence[int]
    """Each variant draws one: that of an insertion or a deletion, or 0 for a SNP."""
    spacing: int
    margin: int
    """The bases left alone at either end of a record, where few reads lie."""


class Variant(NamedTuple):
    """As in VCF, an indel's letters begin with the base before it."""

    start: int
    old: str
    new: str


def plant(
    folder: Path, reference: Sequence[fasta.Record], plan: Plan, generator: random.Random
) -> list[fasta.Record]:
    """Writes the reference and a VCF of variants, and returns the genome that has them."""
    sample = []
    rows = []
    for record in reference:
        starts = range(plan.margin, len(record.letters) - plan.margin, plan.spacing)
        variants = [_draw(record.letters, start, plan, generator) for start in starts]
        sample.append(fasta.Record(record.name, _apply(variants, record.letters)))
        rows += [f"{record.name}\t{at + 1}\t.\t{old}\t{new}\t.\t.\t." for at, old, new in variants]
    contigs = (f"##contig=<ID={record.name}>" for record in reference)
    lines = ["##fileformat=VCFv4.2", *contigs, VCF_COLUMNS, *rows]
    (folder / PLANTED).write_text("".join(f"{line}\n" for line in lines))
    fasta.write(folder / REFERENCE, reference)
    return sample


def _draw(letters: str, start: int, plan: Plan, generator: random.Random) -> Variant:
    base = letters[start]
    length = generator.choice(plan.lengths)
    if length == 0:
        return Variant(start, base, simulation.other_base(base, generator))
    if generator.random() < 0.5:
        return Variant(start, base, base + simulation.random_bases(length, generator))
    return Variant(start, letters[start : start + 1 + length], base)


def _apply(variants: Sequence[Variant], letters: str) -> str:
    pieces = []
    copied = 0
    for start, old, new in variants:
        pieces += [letters[copied:start], new]
        copied = start + len(old)
    return "".join(pieces) + letters[copied:]
