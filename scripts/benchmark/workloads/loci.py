"""Every copy of some genes or proteins in a genome, beside BLAST."""

from collections.abc import Sequence
from itertools import combinations
from typing import NamedTuple

from benchmark import answers, fasta
from benchmark.peers import blast
from benchmark.process import Command
from benchmark.workload import Bench, Contest

PERCENT = 80
"""The least identity, and the least coverage."""
SCREEN = f"--min-identity {PERCENT} --min-coverage {PERCENT} --seeded --per-target all".split()
BLASTN = "blastn -task blastn -dust no -evalue 1e-20"
MARGIN = 2
"""The percentage points by which the two scorings may put a hit on different sides of a limit."""
MAX_EVALUE = 1e-10


class Locus(NamedTuple):
    query: str
    target: str
    start: int
    end: int

    def is_at(self, other: "Locus | blast.Hit") -> bool:
        """Whether they overlap by over half of the shorter."""
        shared = min(self.end, other.end) - max(self.start, other.start)
        shorter = min(self.end - self.start, other.end - other.start)
        return self.target == other.target and 2 * shared > shorter


def loci(search: Command) -> list[Locus]:
    return [
        Locus(row["query"], row["target"], int(row["target_start"]), int(row["target_end"]))
        for row in answers.rows(search.output)
    ]


def require_each_once(ours: Sequence[Locus], peer: Command) -> None:
    """No two of our hits are at one locus, and each clear hit of blastn's is at one of them."""
    for first, second in combinations(ours, 2):
        answers.require(not first.is_at(second), f"{first} and {second} are one locus")
    clear = [hit for hit in blast.hits(peer) if min(hit.identity, hit.coverage) >= PERCENT + MARGIN]
    answers.require(bool(clear), "blastn reported nothing")
    for hit in clear:
        answers.require(any(locus.is_at(hit) for locus in ours), f"only blastn finds {hit}")


def resistance_genes(bench: Bench) -> Contest:
    genes, genome = bench.data("resfinder"), bench.data("klebsiella")
    ours = bench.hirsch("search", genes, genome, *SCREEN, "--best-per-locus")
    peer = blast.search(bench, genes, genome, BLASTN)
    return Contest(ours, [peer], lambda: require_each_once(loci(ours), peer))


def proteins_in_genome(bench: Bench) -> Contest:
    """Six frames, beside tblastn."""
    proteins, genome = bench.data("q20"), bench.data("coding-genome")
    ours = bench.hirsch("search", proteins, genome, "--translate", "--seeded")
    peer = blast.search(bench, proteins, genome, "tblastn")

    def check() -> None:
        found = {(locus.query, locus.target) for locus in loci(ours)}
        for hit in blast.hits(peer):
            is_found = hit.evalue > MAX_EVALUE or (hit.query, hit.target) in found
            answers.require(is_found, f"only tblastn finds {hit}")
        answers.require(bool(found), "hirsch reported nothing")

    return Contest(ours, [peer], check)


def translated_cells(bench: Bench) -> Contest:
    """The same search, in cells a second beside the protein search."""
    proteins, genome, database = (bench.data(name) for name in ("q20", "ecoli", "uniprot20k"))
    # Six frames hold two amino acids for each base.
    frames = 2 * fasta.count_letters(genome)
    ours = bench.hirsch("search", proteins, genome, "--translate", work=frames)
    label, letters = "the first row, per cell", fasta.count_letters(database)
    yardstick = bench.hirsch("search", proteins, database, label=label, work=letters)
    return Contest(ours, [yardstick], lambda: answers.require(bool(loci(ours)), "it found nothing"))
