#!/usr/bin/env python3
"""Screening real genomes finds the seven 16S genes of E. coli, and blastn's resistance genes."""

import os
import subprocess
from pathlib import Path
from tempfile import TemporaryDirectory

from benchmark import ROOT, fasta
from benchmark.answers import require
from benchmark.data.catalogue import REAL
from benchmark.data.store import Store
from benchmark.peers import blast
from benchmark.process import Command
from benchmark.workload import Bench
from benchmark.workloads import loci

RRSH = slice(223_770, 225_312)
"""One 16S gene of E. coli K-12."""


def finished(command: Command) -> Command:
    subprocess.run(command.arguments, check=True)
    return command


def check_16s(bench: Bench) -> None:
    genome, gene = bench.data("ecoli"), bench.new_file(".fa")
    fasta.write(gene, [fasta.Record("16S", next(fasta.read(genome)).letters[RRSH])])
    copies: list[str | Path] = [
        "search",
        gene,
        genome,
        "--per-target",
        "all",
        "--min-coverage",
        "90",
    ]
    scanned, filtered, seeded = (
        loci.loci(finished(bench.hirsch(*copies, *flags.split())))
        for flags in ("--min-identity 80", "--min-identity 97", "--min-identity 80 --seeded")
    )
    require(len(scanned) == 7, f"E. coli has seven 16S genes, not {scanned}")
    require(scanned == filtered == seeded, "the seed filter changed the 16S genes")


def check_resistance(bench: Bench, genome: Path) -> None:
    genes = bench.data("resfinder")
    ours = bench.hirsch("search", genes, genome, *loci.SCREEN, "--best-per-locus")
    found = loci.loci(finished(ours))
    loci.require_each_once(found, finished(blast.search(bench, genes, genome, loci.BLASTN)))
    print(f"{genome.name}: {len(found)} loci, with all of blastn's")


def main() -> None:
    store, binary = Store(ROOT / "benchmark-data", REAL), Path(os.environ["HIRSCH"])
    with TemporaryDirectory() as scratch:
        bench = Bench(store, binary, "auto", Path(scratch))
        check_16s(bench)
        for genome in (bench.data("klebsiella"), bench.data("genomes") / "N315.fa"):
            check_resistance(bench, genome)


if __name__ == "__main__":
    main()
