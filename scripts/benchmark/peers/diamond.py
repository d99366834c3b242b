"""DIAMOND: a heuristic protein search, from the FASTA database to its alignments."""

from collections.abc import Mapping
from pathlib import Path

from benchmark import sam
from benchmark.answers import Scores
from benchmark.process import Command
from benchmark.scheme import Scheme
from benchmark.workload import Bench

STEPS = """
program=$1 database=$2 queries=$3 targets=$4 output=$5
shift 5
diamond makedb --quiet --threads 1 --in "$targets" --db "$database" &&
    exec diamond "$program" --quiet --threads 1 --query "$queries" --db "$database" \\
        --out "$output" --outfmt 6 qseqid sseqid qstart sstart cigar "$@"
"""


def search(
    bench: Bench, program: str, job: tuple[Path, Path], evalue: str, top: int, *flags: str
) -> Command:
    """`job` is the queries and the targets. A `top` of 0 stands for all."""
    output, database = bench.new_file(".tsv"), bench.new_file(".dmnd")
    arguments: list[str | Path] = ["sh", "-c", STEPS, "sh", program, database, *job, output]
    label = " ".join(["DIAMOND", *(f"`{flag}`" for flag in flags)])
    limits = ["--evalue", evalue, "--max-target-seqs", str(top)]
    return Command(label, [*arguments, *limits, *flags], output)


def pairs(command: Command) -> set[tuple[str, str]]:
    rows = (line.split("\t") for line in command.output.read_text().splitlines())
    return {(query, target) for query, target, *_ in rows}


def scores(
    command: Command, queries: Mapping[str, str], targets: Mapping[str, str], scheme: Scheme
) -> Scores:
    """What its alignments score under the scheme. Its own scores are adjusted for composition."""
    found: Scores = {}
    for line in command.output.read_text().splitlines():
        query, target, query_start, target_start, cigar = line.split("\t")
        i, j, score = int(query_start) - 1, int(target_start) - 1, 0
        for digits, operation in sam.CIGAR_RUN.findall(cigar):
            length = int(digits)
            if operation == "M":
                above, below = queries[query][i : i + length], targets[target][j : j + length]
                score += sum(map(scheme.pair_score, above, below))
            else:
                score -= scheme.gap_open + length * scheme.gap
            i += length if operation != "D" else 0
            j += length if operation != "I" else 0
        found[query, target] = score
    return found
