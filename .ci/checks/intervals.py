#!/usr/bin/env python3
"""bedtools cuts out of a genome the occurrences that `find` lists as `bed`, on both strands."""

import os
import random
import subprocess
from pathlib import Path
from tempfile import TemporaryDirectory

from Bio.Seq import reverse_complement

PATTERN = "GAGGGTGACGGGCGGTGTGT"
# The pattern, and with a substitution, a letter fewer, and two more; each with its distance.
VARIANTS = {
    PATTERN: 0,
    "GAGGGTGACTGGCGGTGTGT": 1,
    "GAGGGTGCGGGCGGTGTGT": 1,
    "GAGGGTGACTTGGGCGGTGTGT": 2,
}


def check(genome: Path) -> None:
    generator = random.Random(1)
    text, planted = "", []
    for strand, name in ("+", "forward"), ("-", "reverse"):
        parts = [part if strand == "+" else reverse_complement(part) for part in VARIANTS]
        # The first occurrence starts the record, and the last ends it.
        letters = "".join(generator.choices("ACGT", k=100)).join(parts)
        text += f">{name} strand\n{letters}\n"
        planted += [[name, str(edits), strand, part] for part, edits in VARIANTS.items()]
    genome.write_text(text)

    find = [os.environ["HIRSCH"], "find", "--literal", PATTERN, str(genome), "-k", "2", "-q"]
    bed = subprocess.check_output([*find, "--format", "bed"], text=True)
    getfasta = ["bedtools", "getfasta", "-s", "-bedOut", "-fi", str(genome), "-bed", "stdin"]
    lines = subprocess.check_output(getfasta, input=bed, text=True).splitlines()
    found = [[row[0], *row[4:]] for row in map(str.split, lines)]
    assert found == planted, found
    print(f"bedtools cuts out the {len(planted)} planted occurrences")


if __name__ == "__main__":
    with TemporaryDirectory() as folder:
        check(Path(folder, "genome.fa"))
