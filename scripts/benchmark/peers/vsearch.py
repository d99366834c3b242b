"""vsearch: global alignments, of all pairs or to the nearest target, under its own scoring."""

from pathlib import Path

from benchmark.process import Command
from benchmark.workload import Bench


def all_pairs(bench: Bench, sequences: Path) -> Command:
    output = bench.new_file(".tsv")
    flags = ["--acceptall", "--quiet", "--threads", "1", "--userfields", "query+target+caln"]
    arguments: list[str | Path] = ["vsearch", "--allpairs_global", sequences, "--userout", output]
    return Command("vsearch", [*arguments, *flags], output)


def aligned_pairs(command: Command) -> set[tuple[str, str]]:
    with command.output.open() as lines:
        return {(query, target) for query, target, _ in (line.split("\t") for line in lines)}


def nearest(bench: Bench, queries: Path, targets: Path, identity: int) -> Command:
    output = bench.new_file(".tsv")
    flags = f"--id {identity / 100} --strand both --quiet --threads 1 --userfields query+id+qcov"
    files: list[str | Path] = ["--usearch_global", queries, "--db", targets, "--userout", output]
    return Command("vsearch", ["vsearch", *files, *flags.split()], output)


def queries_above(command: Command, identity: int, coverage: int) -> set[str]:
    """The queries whose nearest target reaches both percentages."""
    rows = (line.split("\t") for line in command.output.read_text().splitlines())
    return {row[0] for row in rows if float(row[1]) >= identity and float(row[2]) >= coverage}
