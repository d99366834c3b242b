"""Each query's best targets."""

from collections.abc import Iterator
from typing import Literal

from hirsch import _hirsch, _inputs
from hirsch._hirsch import Hit
from hirsch._types import Alphabet, Collection, Collections, Mode, Names, Path, Strand


def search(
    queries: Collection,
    targets: Collections,
    *,
    top: int = 10,
    per_target: int | Literal["all"] = 1,
    best_per_locus: bool = False,
    along: Literal["query", "target"] = "target",
    seeded: bool = False,
    circular: Names = (),
    states: bool = False,
    min_score: float | None = None,
    max_evalue: float | None = None,
    min_identity: float | None = None,
    min_coverage: float | None = None,
    min_target_coverage: float | None = None,
    database_size: int | None = None,
    translate: bool = False,
    genetic_code: int | None = None,
    mode: Mode | None = None,
    free_ends: Names = (),
    strand: Strand | None = None,
    preset: str | None = None,
    match: float | None = None,
    mismatch: float | None = None,
    matrix: Path | None = None,
    gap: float | None = None,
    gap_open: float | None = None,
    iupac: bool = False,
    alphabet: Alphabet = "auto",
    threads: int | None = None,
) -> Iterator[Hit]:
    """The best hits of each query, by query and then best first.

    The targets are read before it returns. Few are held in memory, and many are read again for each
    block of queries. By default the mode is "local", and nucleotides are tried on both strands. The
    keywords from `mode` on are otherwise those of `Aligner`.

    Args:
        queries: A collection.
        targets: A collection, or a list of files.
        top: The targets to report for each query, among those that pass the filters.
        per_target: The alignments to report with each target. "all" needs a filter.
        best_per_locus: Where hits of any queries overlap by over half, report only the best.
        along: The sequence on which those two measure overlap. With "query", `best_per_locus`
            keeps the best hit for each stretch of a query, whatever `top` is.
        seeded: Align only where seeds point. It is far faster, and can miss hits: of nucleotides,
            only those that score no more than `Hit.upper_bound`.
        circular: The targets across whose origins a hit may run, or "all".
        states: Give each hit its `state` and `changes`. The two parts of an interrupted gene then
            count together for the filters, and come as two hits, one after the other.
        min_score: Leave out hits that score less.
        max_evalue: Leave out hits with a larger E-value.
        min_identity: Leave out hits with a lower percentage of matching columns.
        min_coverage: Leave out hits that cover a lower percentage of the query.
        min_target_coverage: Leave out hits that cover a lower percentage of the target.
        database_size: The letters that E-values assume, for a database that is searched in parts.
        translate: Search proteins in nucleotides or the reverse, in six frames.
        genetic_code: NCBI's number of the translation table; 1 by default.
    """
    keywords = locals()
    return _hirsch.search(
        _inputs.collection(queries, "queries", alphabet),
        _inputs.collections(targets, "targets", alphabet),
        keywords,
    )
