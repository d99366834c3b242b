"""Approximate pattern matching."""

from collections.abc import Iterator
from typing import Literal

from hirsch import _hirsch, _inputs
from hirsch._hirsch import Occurrence
from hirsch._types import Alphabet, Collection, Collections, Strand


def find(
    patterns: Collection,
    texts: Collections,
    *,
    k: int | None = None,
    max_distance: int | None = None,
    report: Literal["loci", "ends", "substrings", "best"] = "loci",
    no_indels: bool = False,
    strand: Strand | None = None,
    alphabet: Alphabet = "auto",
    threads: int | None = None,
) -> Iterator[Occurrence]:
    """Every place where a pattern occurs within k edits, text by text.

    >>> [hit.target_range for hit in find("GATTC", ["GATTCAAAAGACTC"], k=1, strand="forward")]
    [(0, 5), (9, 14)]

    Args:
        patterns: A collection, or one pattern. A str of letters alone is a pattern, and any other
            str a path.
        texts: A collection, or a list of files. They stream.
        k: The most edits in an occurrence. Only report="best" does without it.
        max_distance: Another name for k.
        report: One occurrence for each place ("loci"), for each end ("ends"), for each start and
            end ("substrings"), or the places with the least distance in each text ("best").
        no_indels: Allow mismatches only.
        strand: The strands of a pattern to look for; both for nucleotides.
        alphabet: What the letters stand for.
        threads: The threads that compute; by default, one for each core.
    """
    keywords = locals()
    first, *others = _inputs.collections(texts, "texts", alphabet)
    return _hirsch.find(_inputs.patterns(patterns, alphabet), first, others, keywords)
