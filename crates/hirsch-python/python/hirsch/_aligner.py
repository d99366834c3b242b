"""Optimal alignments of pairs."""

from collections.abc import Iterable, Iterator
from functools import lru_cache
from typing import Any

from hirsch import _hirsch, _inputs, _settings
from hirsch._hirsch import Alignment
from hirsch._types import Alphabet, Collection, Mode, Names, Path, Sequence, Strand


class Aligner:
    """Scores and aligns pairs under one mode and scoring. Threads may share it, and it pickles.

    Args:
        mode: What the alignment must cover: all of both sequences ("global"), any part of each
            ("local"), the whole query ("infix"), or with all four ends free ("overlap").
        free_ends: In global mode, the ends whose letters may be left out for free: some of
            "query-start", "query-end", "target-start" and "target-end".
        strand: The strands of a nucleotide query to try. Of "both", the better is reported.
        preset: All scores at once: "short-reads", "long-reads", "bwa", "blastn", "blastp" or
            "emboss". Any keyword below wins over it.
        match: The score of two letters that match; 2 by default. Scores may have two decimals.
        mismatch: The penalty for two that differ; 4 by default. A penalty may have either sign.
        matrix: A name such as "BLOSUM80", or a file in NCBI's format; BLOSUM62 for proteins.
        gap: The penalty for each letter of a gap; 5, or 10 with a protein matrix.
        gap_open: A further penalty for each gap: L letters cost gap_open + L * gap.
        iupac: Let nucleotide codes match if they have a base in common.
        alphabet: What the letters stand for. "auto" decides for each call, so name it for
            sequences that are too short to tell.
        threads: The threads of long calls; by default, one for each core.

    Raises:
        ValueError: If the settings are wrong, or contradict each other.
    """

    def __init__(
        self,
        *,
        mode: Mode = "global",
        free_ends: Names = (),
        strand: Strand = "forward",
        preset: str | None = None,
        match: float | None = None,
        mismatch: float | None = None,
        matrix: Path | None = None,
        gap: float | None = None,
        gap_open: float | None = None,
        iupac: bool = False,
        alphabet: Alphabet = "auto",
        threads: int | None = None,
    ) -> None:
        self._keywords = _settings.given(Aligner.__init__, locals())
        self._native = _hirsch.Aligner(self._keywords)

    def score(self, query: Sequence, target: Sequence) -> int | float:
        """The optimal score of one pair: an int, unless the scoring has fractions."""
        return self._native.score(query, target)

    def align(self, query: Sequence, target: Sequence) -> Alignment:
        """An optimal alignment of one pair, in memory linear in their lengths."""
        return self._native.align(query, target)

    def align_many(
        self,
        queries: Collection | Iterable[tuple[Sequence, Sequence]],
        targets: Collection | None = None,
        *,
        zip: bool = False,
    ) -> Iterator[Alignment]:
        """An optimal alignment of each pair, in input order. It is far faster than a loop.

        Args:
            queries: A collection, or (query, target) tuples.
            targets: A collection, each of which is paired with each query. Without it, each query
                is paired with every later one.
            zip: Pair the first query with the first target, the second with the second, and so on.
        """
        alphabet = self._keywords.get("alphabet", "auto")
        return self._native.align_many(*_inputs.pairs(queries, targets, zip, alphabet))

    def __repr__(self) -> str:
        return _settings.call_text("Aligner", self._keywords)

    def __getstate__(self) -> dict[str, Any]:
        return {"keywords": self._keywords}

    def __setstate__(self, state: dict[str, Any]) -> None:
        Aligner.__init__(self, **state["keywords"])


def _new_native(**keywords: object) -> _hirsch.Aligner:
    return _hirsch.Aligner(keywords)


_native = lru_cache(maxsize=32)(_new_native)


def align(
    query: Sequence,
    target: Sequence,
    *,
    mode: Mode = "global",
    free_ends: Names = (),
    strand: Strand = "forward",
    preset: str | None = None,
    match: float | None = None,
    mismatch: float | None = None,
    matrix: Path | None = None,
    gap: float | None = None,
    gap_open: float | None = None,
    iupac: bool = False,
    alphabet: Alphabet = "auto",
    threads: int | None = None,
) -> Alignment:
    """An optimal alignment of two sequences. The keywords are those of `Aligner`.

    >>> align("GCAAAT", "GCAAAAT").score
    7
    """
    keywords = _settings.given(align, locals())
    # A matrix's file may have changed since the last call, and a list cannot be a cache's key.
    is_reusable = matrix is None and not isinstance(free_ends, list)
    return (_native(**keywords) if is_reusable else _hirsch.Aligner(keywords)).align(query, target)
