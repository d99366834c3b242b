"""BLAST+, with the making of its database."""

from pathlib import Path
from typing import NamedTuple

from benchmark.process import Command
from benchmark.workload import Bench

FIELDS = "qseqid stitle pident qcovhsp sstart send evalue score"
SCRIPT = """
targets=$1 folder=$2
shift 2
mkdir "$folder" &&
    makeblastdb -dbtype nucl -in "$targets" -out "$folder/db" >/dev/null &&
    exec "$@" -db "$folder/db" -out "$folder/hits.tsv"
"""


class Hit(NamedTuple):
    query: str
    target: str
    identity: float
    coverage: float
    start: int
    """On the target's forward strand, counted from 0."""
    end: int
    evalue: float
    score: int


def search(bench: Bench, queries: Path, targets: Path, program: str) -> Command:
    """`program` is a BLAST command with its flags, for nucleotide targets."""
    folder, words = bench.new_file(".blast"), program.split()
    arguments: list[str | Path] = ["sh", "-c", SCRIPT, "sh", targets, folder, *words]
    return Command(words[0], [*arguments, "-query", queries, "-outfmt", f"6 {FIELDS}"], folder)


def hits(command: Command) -> list[Hit]:
    def parsed(line: str) -> Hit:
        query, title, identity, coverage, first, last, evalue, score = line.split("\t")
        low, high = sorted([int(first), int(last)])
        percents = float(identity), float(coverage)
        return Hit(query, title.split()[0], *percents, low - 1, high, float(evalue), int(score))

    return [parsed(line) for line in (command.output / "hits.tsv").read_text().splitlines()]
