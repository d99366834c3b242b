"""Exact DNA, RNA and protein alignment at the speed of heuristics.

    >>> import hirsch
    >>> hirsch.align("GCAAAT", "GCAAAAT").cigar
    '2=1D4='

A *sequence* is a str, bytes, a Record, or Biopython's Seq or SeqRecord. A *collection* is a file's
path, an iterable of sequences, or a dict from names to sequences. Keywords are the flags of the
`hirsch` command, with `_` for `-`. Positions are 0-based and half-open.
"""

from hirsch._aligner import Aligner, align
from hirsch._diff import Differences, Variant, diff
from hirsch._distance import Distance, distance, distances
from hirsch._find import find
from hirsch._hirsch import VERSION as _VERSION
from hirsch._hirsch import Alignment, Hit, InputWarning, MappedRead, Occurrence, Record
from hirsch._mapper import Mapper
from hirsch._read import read
from hirsch._search import search
from hirsch._views import declare_columns as _declare_columns

__version__: str = _VERSION

__all__ = [
    "Aligner",
    "Alignment",
    "Differences",
    "Distance",
    "Hit",
    "InputWarning",
    "MappedRead",
    "Mapper",
    "Occurrence",
    "Record",
    "Variant",
    "align",
    "diff",
    "distance",
    "distances",
    "find",
    "read",
    "search",
]

# Pickles name a class by its module, and must outlast the private ones.
for _class in (Aligner, Differences, Distance, Mapper, Variant):
    _class.__module__ = __name__
_declare_columns()
