"""The timed process around a Python library, hirsch's included.

Arguments: JOB OUTPUT INPUT... Writes a number for each pair, read or hit. A job imports its
library itself, so that it pays for no other.
"""

import sys
from collections.abc import Callable, Iterable, Iterator
from heapq import nlargest
from pathlib import Path

from benchmark import fasta

Job = Callable[..., Iterable[object]]
JOBS: dict[str, Job] = {}
TOP = 10
PYOPAL_LETTERS = str.maketrans("JOU", "XXX")


def job(function: Job) -> Job:
    JOBS[function.__name__] = function
    return function


def pairs(file: str, rounds: str) -> list[tuple[str, str]]:
    """Neighbouring records. With no rounds, a job only starts up."""
    letters = [record.letters for record in fasta.read(Path(file))]
    return list(zip(letters[::2], letters[1::2], strict=True)) * int(rounds)


@job
def hirsch_distance(file: str, rounds: str) -> list[int | None]:
    import hirsch

    return [hirsch.distance(query, target) for query, target in pairs(file, rounds)]


@job
def edlib_distance(file: str, rounds: str) -> list[int]:
    import edlib

    return [edlib.align(query, target)["editDistance"] for query, target in pairs(file, rounds)]


@job
def hirsch_align(file: str, rounds: str) -> Iterator[float]:
    import hirsch

    aligner = hirsch.Aligner()
    for query, target in pairs(file, rounds):
        alignment = aligner.align(query, target)
        if alignment.cigar:
            yield alignment.score


@job
def parasail_align(file: str, rounds: str, kernel: str) -> Iterator[int]:
    import parasail

    align, matrix = getattr(parasail, kernel), parasail.matrix_create("ACGT", 2, -4)
    for query, target in pairs(file, rounds):
        alignment = align(query, target, 5, 5, matrix)
        if alignment.cigar.len:
            yield alignment.score


@job
def biopython_align(file: str, rounds: str) -> Iterator[int]:
    from Bio.Align import PairwiseAligner

    aligner = PairwiseAligner(match_score=2, mismatch_score=-4, gap_score=-5)
    for query, target in pairs(file, rounds):
        yield int(aligner.align(target, query)[0].score)


@job
def hirsch_map(reference: str, reads: str) -> list[int]:
    import hirsch

    mapped = hirsch.Mapper(reference, threads=1).map_many(reads)
    return [read.target_start if read else -1 for read in mapped]


@job
def mappy_map(reference: str, reads: str) -> Iterator[int]:
    import mappy

    aligner, buffer = mappy.Aligner(reference, preset="sr", n_threads=1), mappy.ThreadBuffer()
    for _, letters, _ in mappy.fastx_read(reads):
        hit = next(aligner.map(letters, buf=buffer), None)
        yield hit.r_st if hit else -1


@job
def hirsch_search(queries: str, targets: str, gap_open: str, gap: str) -> list[float]:
    import hirsch

    hits = hirsch.search(queries, targets, top=TOP, gap_open=int(gap_open), gap=int(gap), threads=1)
    return [hit.score for hit in hits]


@job
def pyopal_search(queries: str, targets: str, gap_open: str, gap: str) -> Iterator[int]:
    import pyopal

    def letters(file: str) -> list[str]:
        return [record.letters.translate(PYOPAL_LETTERS) for record in fasta.read(Path(file))]

    # Opal counts a gap's first letter as part of its opening.
    aligner = pyopal.Aligner("BLOSUM62", gap_open=int(gap_open) + int(gap), gap_extend=int(gap))
    database = pyopal.Database(letters(targets))
    for query in letters(queries):
        results = aligner.align(query, database, mode="score", algorithm="sw")
        yield from nlargest(TOP, (result.score for result in results))


if __name__ == "__main__":
    name, output, *inputs = sys.argv[1:]
    Path(output).write_text("\n".join(map(str, JOBS[name](*inputs))))
