"""Measure how often long reads get their optimal score, and their true place."""

import argparse
import re
import subprocess
import sys
from collections.abc import Iterable, Iterator, Mapping
from pathlib import Path
from tempfile import TemporaryDirectory

import parasail

from benchmark import ROOT, BenchmarkError, answers, fasta, sam, simulation
from benchmark.data.catalogue import REAL
from benchmark.data.store import Store
from benchmark.scheme import BASES, Scheme

Reads = Mapping[str, sam.Read]

SCHEME = Scheme()
ERRORS = (0.01, 0.05, 0.15)
LONGEST = 5000
"""Longer reads are not held against Smith-Waterman."""
MARGIN = 300
"""The bases on either side of a primary record that Smith-Waterman sees too."""
QUALITIES = (range(1), range(1, 10), range(10, 30), range(30, 60), range(60, 61))


def mapped(hirsch: Path, reference: Path, reads: Path | Reads) -> Reads:
    """The primary record of each read."""
    with TemporaryDirectory(prefix="hirsch-accuracy-") as folder:
        if not isinstance(reads, Path):
            records = [fasta.Record(name, read.letters) for name, read in reads.items()]
            reads = Path(folder, "reads.fa")
            fasta.write(reads, records)
        output = Path(folder, "reads.sam")
        subprocess.run([hirsch, "map", reference, reads, "--quiet", "-o", output], check=True)
        return sam.first_mates(output)


def optimum(read: sam.Read, target: str) -> int:
    """The best local score of the whole read around its record, by parasail."""
    matrix = parasail.matrix_create(BASES + "N", SCHEME.match, -SCHEME.mismatch)
    matrix.set_value(len(BASES), len(BASES), -SCHEME.mismatch)
    region = target[max(read.start - MARGIN, 0) : read.end + MARGIN]
    pair = (re.sub(f"[^{BASES}]", "N", it.upper()) for it in (read.letters, region))
    # The striped kernels can miss the optimum where a gap's first letter costs as much as the rest.
    return int(parasail.sw_scan_32(*pair, SCHEME.gap, SCHEME.gap, matrix).score)


def score_row(label: str, found: Reads, targets: Mapping[str, str]) -> str:
    reads = {name: read for name, read in found.items() if len(read.letters) <= LONGEST}
    losses = []
    for name, read in reads.items():
        if read.is_mapped:
            best = optimum(read, targets[read.target])
            answers.require(read.tags["AS"] <= best, f"{name}: AS is above Smith-Waterman's")
            answers.require(best <= read.tags["ub"], f"{name}: Smith-Waterman beats the bound")
            losses.append(1 - read.tags["AS"] / best)
    answers.require(bool(losses), f"{label}: no read is mapped")
    shares = (sum(loss <= limit for loss in losses) / len(losses) for limit in (0, 0.01))
    cells = [f"{len(reads):,}", f"{len(losses):,}", *(f"{it:.1%}" for it in [*shares, max(losses)])]
    return row([label, *cells])


def scores(hirsch: Path, store: Store, count: int) -> Iterator[str]:
    reference = store.path("ecoli")
    (genome,) = fasta.read(reference)
    targets = answers.sequences([genome])
    yield from header(["Reads", "Up to 5 kb", "Mapped", "Optimal", "Within 1%", "Worst loss"])
    yield score_row("Nanopore", mapped(hirsch, reference, store.path("nanopore")), targets)
    for errors in ERRORS:
        found = mapped(hirsch, reference, simulation.long_reads(genome, count, errors))
        yield score_row(f"Simulated, {errors:.0%} errors", found, targets)


def places(hirsch: Path, store: Store, count: int) -> Iterator[str]:
    reference = store.path("chrX")
    (genome,) = fasta.read(reference)
    bins = (f"MAPQ {it[0]}" + (f" to {it[-1]}" if len(it) > 1 else "") for it in QUALITIES)
    yield from header(["Misplaced on chrX", *bins, "Unmapped"])
    for errors in ERRORS:
        origins = simulation.long_reads(genome, count, errors)
        found = {n: it for n, it in mapped(hirsch, reference, origins).items() if it.is_mapped}
        cells = []
        for qualities in QUALITIES:
            names = [name for name, read in found.items() if read.quality in qualities]
            wrong = sum(not found[name].overlaps(origins[name]) for name in names)
            share = f" ({wrong / len(names):.2%})" if wrong else ""
            cells.append(f"{wrong:,} of {len(names):,}{share}")
        yield row([f"{errors:.0%} errors", *cells, f"{count - len(found):,}"])


def row(cells: Iterable[str]) -> str:
    return f"| {' | '.join(cells)} |"


def header(titles: list[str]) -> list[str]:
    return [row(titles), "|---|" + "--:|" * (len(titles) - 1)]


def main() -> None:
    tables = {"scores": scores, "places": places}
    parser = argparse.ArgumentParser(prog="scripts/accuracy", description=__doc__)
    add = parser.add_argument
    add("table", choices=tables, help="scores beside Smith-Waterman's, or wrong places by MAPQ")
    add("hirsch", type=Path, help="the binary")
    add("--data", type=Path, metavar="DIR", default=ROOT / "benchmark-data", help="the data sets")
    add("--reads", type=int, metavar="N", default=1000, help="for each error rate (default: 1000)")
    options = parser.parse_args()
    if options.reads < 1:
        parser.error("--reads must be at least 1")
    store = Store(options.data, REAL)
    try:
        for line in tables[options.table](options.hirsch.resolve(), store, options.reads):
            print(line, flush=True)
    except (BenchmarkError, OSError, subprocess.CalledProcessError) as error:
        sys.exit(f"error: {error}")


if __name__ == "__main__":
    main()
