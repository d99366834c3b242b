"""`hirsch align` with a gap score for each letter, beside itself with one for all."""

from itertools import accumulate, islice
from pathlib import Path

from benchmark import answers, fasta
from benchmark.answers import require
from benchmark.workload import Bench, Contest

RECORDS = 100
CHECKED_OPTIMA = 10
GAP = "-"
GAP_SCORES = {"A": -4, "C": -9, "G": -8, "T": -3, "N": -5}


def amplicons(bench: Bench) -> Contest:
    """All against all, with CIGARs. The default scoring also has the bit-parallel kernel."""
    records, file = list(islice(fasta.read(bench.data("amp500")), RECORDS)), bench.new_file(".fa")
    fasta.write(file, records)
    by_letter, without_gaps = _matrix(bench, [*GAP_SCORES, GAP]), _matrix(bench, [*GAP_SCORES])
    ours = bench.hirsch("align", file, file, "--matrix", by_letter)
    one_gap = bench.hirsch(
        "align", file, file, "--matrix", without_gaps, "--gap", "5", label="itself with one gap"
    )
    default = bench.hirsch("align", file, file, label="itself with the default scoring")

    def check() -> None:
        letters, rows = answers.sequences(records), list(answers.rows(ours.output))
        require(len(rows) == len(records) ** 2, "pairs are missing")
        for index, row in enumerate(rows):
            query, target, score = letters[row["query"]], letters[row["target"]], int(row["score"])
            require(_rescore(row["cigar"], query, target) == score, f"row {index}: a wrong CIGAR")
            if index % (len(rows) // CHECKED_OPTIMA + 1) == 1:
                require(_optimum(query, target) == score, f"row {index}: not the optimum")

    return Contest(ours, [one_gap, default], check)


def _score(above: str, below: str) -> int:
    if GAP in (above, below):
        return GAP_SCORES.get(below if above == GAP else above, 0)
    return -5 if above != below else 5 if above in "CG" else 4


def _matrix(bench: Bench, letters: list[str]) -> Path:
    rows = [[above, *(str(_score(above, below)) for below in letters)] for above in letters]
    path = bench.new_file(".mat")
    path.write_text("".join(" ".join(row) + "\n" for row in [[" ", *letters], *rows]))
    return path


def _rescore(cigar: str, query: str, target: str) -> int | None:
    """The score of the alignment, or None if the CIGAR does not cover both sequences."""
    steps = "".join(step * int(digits) for digits, step in answers.CIGAR_RUN.findall(cigar))
    if [len(steps) - steps.count(step) for step in "DI"] != [len(query), len(target)]:
        return None
    above, below = iter(query), iter(target)
    return sum(
        _score(GAP if step == "D" else next(above), GAP if step == "I" else next(below))
        for step in steps
    )


def _optimum(query: str, target: str) -> int:
    """Needleman-Wunsch, row by row."""
    row = [0, *accumulate(GAP_SCORES[below] for below in target)]
    for above in query:
        previous, row = row, [row[0] + GAP_SCORES[above]]
        for column, below in enumerate(target):
            gapped = max(previous[column + 1] + GAP_SCORES[above], row[-1] + GAP_SCORES[below])
            row.append(max(previous[column] + _score(above, below), gapped))
    return row[-1]
