"""Edit distances, and other metrics of pairs."""

from collections.abc import Iterable, Iterator
from functools import lru_cache
from typing import NamedTuple

from hirsch import _hirsch, _inputs
from hirsch._types import Alphabet, Collection, Metric, Path, Sequence


class Distance(NamedTuple):
    """The names of a query and a target, and the metric's value for them."""

    query: str
    target: str
    distance: int


def _new_comparer(
    metric: str,
    max_distance: int | None,
    substitution_cost: int | None,
    insertion_cost: int | None,
    deletion_cost: int | None,
    alphabet: str,
    threads: int | None,
) -> _hirsch.Comparer:
    return _hirsch.Comparer(locals())


_comparer = lru_cache(maxsize=32)(_new_comparer)


def distance(
    query: Sequence,
    target: Sequence,
    *,
    metric: Metric = "edit",
    max_distance: int | None = None,
    substitution_cost: int | None = None,
    insertion_cost: int | None = None,
    deletion_cost: int | None = None,
    costs: Path | None = None,
    alphabet: Alphabet = "auto",
    threads: int | None = None,
) -> int | None:
    """The fewest edits that turn the query into the target, or another metric.

    >>> distance("vintner", "writers")
    5

    Args:
        metric: "edit" (Levenshtein), "indel", "hamming" or "snps", of which the last two keep
            an alignment's gaps; or the length of the longest common
            subsequence ("lcs") or "substring".
        max_distance: Stop early, and return None, if the distance is more.
        substitution_cost: The cost of replacing a letter; 1 by default.
        insertion_cost: The cost of inserting a target letter; 1 by default.
        deletion_cost: The cost of deleting a query letter; 1 by default.
        costs: A file with the cost of each edit of each letter.
        alphabet: Nucleotides and amino acids are compared without regard to case, and U equals T
            in nucleotides. "text" compares Unicode characters exactly.
        threads: The threads for a long pair; by default, one for each core.
    """
    if costs is not None:
        return _hirsch.Comparer(locals()).measure(query, target)
    return _comparer(
        metric, max_distance, substitution_cost, insertion_cost, deletion_cost, alphabet, threads
    ).measure(query, target)


def distances(
    queries: Collection | Iterable[tuple[Sequence, Sequence]],
    targets: Collection | None = None,
    *,
    zip: bool = False,
    metric: Metric = "edit",
    max_distance: int | None = None,
    substitution_cost: int | None = None,
    insertion_cost: int | None = None,
    deletion_cost: int | None = None,
    costs: Path | None = None,
    alphabet: Alphabet = "auto",
    threads: int | None = None,
) -> Iterator[Distance]:
    """The `distance` of each pair, in input order. Pairs beyond `max_distance` are left out.

    The pairs are those of `Aligner.align_many`, and the other keywords those of `distance`.
    """
    comparer = _hirsch.Comparer(locals())
    return map(
        Distance._make, comparer.measure_many(*_inputs.pairs(queries, targets, zip, alphabet))
    )
