#!/usr/bin/env python3
"""Pairs from a genome with planted variants give the callers those variants, as with bwa.

The default scores are tried on indels of up to 6 bases, and `--preset short-reads` on indels of up
to 40. On those the default scores must warn, once.
"""

import os
import sys
from collections.abc import Iterable
from pathlib import Path
from tempfile import TemporaryDirectory

from benchmark import ROOT, BenchmarkError, fasta
from benchmark.accuracy import genomes, small_variants
from benchmark.accuracy.planting import Plan
from benchmark.accuracy.small_variants import MIN_PROVEN, PIPELINE
from benchmark.accuracy.tools import hirsch_map, proven_share
from benchmark.answers import require

HIRSCH = Path(os.environ["HIRSCH"]).resolve()
PRESET = ["--preset", PIPELINE.preset]
SHORT_INDELS = Plan(lengths=(0,) * 6 + (1, 2, 3, 4, 5, 6), spacing=200, margin=400)
RANDOM_BASES = 120_000
LINEAR_ALLOWANCE = 0.01
"""The wrong calls beyond bwa's that the default scores may cause, for each planted variant.

Under linear gaps, the few bases that a read has past an indel can align as a small false one.
"""


def mitochondria() -> list[fasta.Record]:
    return [
        fasta.Record(name, next(fasta.read(ROOT / "data" / f"{name}.fa")).letters.upper())
        for name in ("mt-human", "mt-orang")
    ]


def align(sample: Path, flags: list[str], *, warnings: int) -> Path:
    bam = sample / "hirsch.bam"
    messages = PIPELINE.align(sample, hirsch_map(HIRSCH, flags), bam)
    advice = [
        line for line in messages.splitlines() if "warning:" in line and " ".join(PRESET) in line
    ]
    require(
        len(advice) == warnings,
        f"{sample.name}, flags {flags}: {len(advice)} warnings name the preset, "
        f"not {warnings}:\n{messages}",
    )
    return bam


def check_calls(sample: Path, bam: Path, callers: Iterable[str], allowance: float = 0) -> None:
    for caller in callers:
        ours = PIPELINE.call(sample, caller, bam, sample / "hirsch.vcf")
        peer = PIPELINE.peer_tally(sample, caller)
        print(f"{sample.name}, {caller}: found / missed / false are {ours}, and with bwa {peer}")
        allowed = peer.errors + allowance * ours.planted
        require(ours.errors <= allowed, f"too many calls are missed or false:\n{ours.listing()}")


def check_short_indels(sample: Path) -> None:
    small_variants.simulate(sample, mitochondria(), seed=1, plan=SHORT_INDELS)
    check_calls(sample, align(sample, [], warnings=0), ["bcftools"], LINEAR_ALLOWANCE)


def check_long_indels(sample: Path) -> None:
    small_variants.simulate(sample, [*mitochondria(), genomes.random_genome(RANDOM_BASES)], seed=1)
    bam = align(sample, PRESET, warnings=0)
    check_calls(sample, bam, PIPELINE.callers)
    proven = proven_share(bam)
    print(f"{sample.name}: {proven:.2%} of the reads are proven")
    require(proven >= MIN_PROVEN, "too few reads are proven")
    align(sample, [], warnings=1)


if __name__ == "__main__":
    with TemporaryDirectory() as scratch:
        try:
            check_short_indels(Path(scratch, "short-indels"))
            check_long_indels(Path(scratch, "long-indels"))
        except BenchmarkError as error:
            sys.exit(str(error))
