"""Reads PAF with CIGARs as the SAM records that say the same."""

from collections.abc import Iterator, Mapping
from pathlib import Path

from benchmark import fasta, sam


def records(path: Path, queries: Mapping[str, str]) -> Iterator[tuple[str, sam.Read]]:
    with path.open() as lines:
        for row in (line.rstrip("\n").split("\t") for line in lines):
            name, letters = row[0], queries[row[0]]
            texts = {tag[:2]: tag[5:] for tag in row[12:]}
            tags = {tag[:2]: int(tag[5:]) for tag in row[12:] if tag[3] == "i"}
            # minimap2 marks a secondary inversion with `i`.
            flags = sam.SECONDARY if texts["tp"] in "Si" else 0
            before, after = int(row[2]), int(row[1]) - int(row[3])
            if row[4] == "-":
                flags |= sam.REVERSE
                before, after, letters = after, before, fasta.reverse_complement(letters)
            cigar = f"{before}S{texts['cg']}{after}S"
            yield name, sam.Read(flags, row[5], int(row[7]), int(row[11]), cigar, letters, tags)
