#!/usr/bin/env python3
"""The tools that come next read what `hirsch diff` writes, and get the samples back from it."""

import os
import random
import re
import subprocess
from contextlib import chdir
from io import StringIO
from pathlib import Path
from tempfile import TemporaryDirectory

from Bio import SeqIO
from Bio.Seq import reverse_complement

RANDOM = random.Random(1)


def shell(line: str) -> str:
    command = ["bash", "-e", "-o", "pipefail", "-c", line]
    result = subprocess.run(command, capture_output=True, text=True, check=False)
    if result.returncode != 0 or "overlaps" in result.stderr:
        raise SystemExit(f"`{line}` failed:\n{result.stderr[-2000:]}")
    return result.stdout


def bases(length: int) -> str:
    """Rich in short repeats, in which indels have many places."""
    return "".join(RANDOM.choices(["A", "C", "G", "T", "AA", "CA", "CACA"], k=length))[:length]


def descendant(ancestor: str) -> str:
    """With clusters of SNPs and indels, none of them near an end."""
    letters = list(ancestor)
    for centre in range(200 + RANDOM.randrange(100), len(letters) - 200, 900):
        for at in RANDOM.choices(range(centre, centre + 6), k=RANDOM.randint(1, 3)):
            letters[at] = RANDOM.choice(["", bases(1), letters[at] + bases(RANDOM.randint(1, 9))])
    return "".join(letters)


def records(vcf: str) -> list[str]:
    return [line for line in vcf.splitlines() if not line.startswith("#")]


def check() -> None:
    reference = {"chromosome": bases(60_000), "plasmid": bases(8000)}
    Path("ref.fa").write_text("".join(f">{name}\n{text}\n" for name, text in reference.items()))
    Path("in").mkdir()
    samples = {}
    for clade in "ab":
        ancestor = [descendant(text) for text in reference.values()]
        for name in (f"{clade}1", f"{clade}2"):
            chromosome, plasmid = samples[name] = [descendant(text) for text in ancestor]
            contigs = f">one\n{reverse_complement(chromosome)}\n>two\n{plasmid}\n"
            Path(f"in/{name}.fa").write_text(contigs)

    shell('"$HIRSCH" diff ref.fa in -o all.vcf.gz && bcftools index all.vcf.gz')
    written = records(shell("zcat all.vcf.gz"))
    assert len(written) > 500
    assert records(shell("bcftools norm -f ref.fa all.vcf.gz")) == written, "not normalised"
    for name, expected in samples.items():
        shell(f"bcftools view -s {name} all.vcf.gz | bcftools view -i 'GT=\"alt\"' -o one.vcf.gz")
        applied = shell(
            f"bcftools index -f one.vcf.gz; bcftools consensus -s {name} -f ref.fa one.vcf.gz"
        )
        found = [str(record.seq) for record in SeqIO.parse(StringIO(applied), "fasta")]
        assert found == expected, f"the variants of {name} give another genome"

    shell('"$HIRSCH" batch diff ref.fa in --out-dir diffs')
    tree = shell("FastTree -nt -gtr diffs/alignment.fa")
    # One of the two clades may be at the root, which the tree's text then splits.
    assert re.search(r"\((\w)[12]:[\d.]+,\1[12]:[\d.]+\)", tree), tree
    assert sorted(re.findall(r"(?<=[(,])\w+", tree)) == [*samples, "reference"], tree
    print(
        f"{len(written)} variants are normalised and give the genomes, and FastTree finds a clade"
    )


if __name__ == "__main__":
    os.environ["HIRSCH"] = str(Path(os.environ["HIRSCH"]).resolve())
    with TemporaryDirectory() as folder, chdir(folder):
        check()
