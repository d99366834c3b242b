"""The README's table: for each job, hirsch's speed against the fastest tool that was timed."""

from collections.abc import Mapping
from typing import NamedTuple

from benchmark.goals import TIMES
from benchmark.markdown import Table
from benchmark.report import rounded
from benchmark.results import Measurement

JOBS = {
    "Mapping real human read pairs": ["map-run-human"],
    "Mapping pairs with adapters, or from outside the reference": [
        "map-run-adapters",
        "map-run-foreign",
        "map-run-paralogues",
    ],
    "Mapping clean simulated pairs": [
        f"map-pairs-{reference}{preset}"
        for reference in ("ecoli", "ecoli536", "chrX", "repeats")
        for preset in ("", "-preset")
    ],
    "Mapping real nanopore amplicons and HiFi reads": ["map-run-amplicons", "map-run-hifi"],
    "Mapping real nanopore reads and contigs to a bacterium": [
        f"map-{reads}{preset}" for reads in ("nanopore", "contigs") for preset in ("", "-preset")
    ],
    "Mapping into sorted and indexed BAM, beside a pipe": ["map-sort"],
    "A proteome in 20,000 or 486,000 proteins, `--seeded`": ["search-proteome", "search-large"],
    "Reads against proteins, `--seeded`": ["search-reads"],
    "Protein search, against a tool that also computes every cell": [
        "search-linear",
        "search-affine",
    ],
    "Proteins in a genome, `--seeded`": ["search-translated"],
    "Genes in genomes, at 95% identity": ["batch-genes", "search-resfinder"],
    "Genes in genomes, at 80% identity, with `--seeded`": ["search-seeded"],
    "What differs between two bacteria, or 418 viruses": ["diff-strains", "diff-viruses"],
    "The nearest of 20,000 amplicons": ["search-nearest"],
    "All pairs of 500 amplicons, with CIGARs": ["amplicon-pairs"],
    "Their edit distances": ["distance-amplicons"],
    "Two sequences of 0.1 to 2.8 Mb, by edit distance": [
        f"edits-{pair}"
        for pair in ("near1", "near4", "near15", "pylori100k", "ecoli500k", "aureus")
    ],
    "Two 100 kb sequences, by other scores": ["pylori-affine", "pylori-linear"],
    "1 to 64 patterns within 3 edits in a chromosome": ["find-one", "find-many"],
}


class Headline(NamedTuple):
    job: str
    peers: str
    lowest: float
    highest: float

    @property
    def speed(self) -> str:
        ends = dict.fromkeys(map(rounded, (self.lowest, self.highest)))
        return "\N{EN DASH}".join(ends) + TIMES


def headlines(measured: Mapping[str, Measurement]) -> list[Headline]:
    def headline(job: str, workloads: list[str]) -> Headline:
        fastest = [(measured[name].ours, measured[name].fastest_first[0]) for name in workloads]
        # A label is a tool's name, and then its flags.
        peers = dict.fromkeys(peer.label.split()[0] for _, peer in fastest)
        speeds = [ours.speed_over(peer) for ours, peer in fastest]
        return Headline(job, ", ".join(peers), min(speeds), max(speeds))

    return [headline(job, workloads) for job, workloads in JOBS.items()]


def table(rows: list[Headline]) -> Table:
    cells = [[row.job, row.peers, row.speed] for row in rows]
    return Table(["Work", "Against"], ["Speed"], rows=cells)
