"""The types of arguments."""

import os
from collections.abc import Iterable, Mapping
from typing import Literal, Protocol, SupportsBytes, TypeAlias

from hirsch._hirsch import Record


class SeqRecordLike(Protocol):
    """Biopython's SeqRecord."""

    @property
    def id(self) -> str | None: ...
    @property
    def seq(self) -> SupportsBytes | None: ...


Path: TypeAlias = str | os.PathLike[str]
Sequence: TypeAlias = str | bytes | bytearray | Record | SupportsBytes | SeqRecordLike
Collection: TypeAlias = Path | Iterable[Sequence] | Mapping[str, Sequence] | Sequence
Collections: TypeAlias = Collection | Iterable[Path]

Alphabet: TypeAlias = Literal["auto", "dna", "rna", "protein", "text"]
Mode: TypeAlias = Literal["global", "local", "infix", "overlap"]
Strand: TypeAlias = Literal["forward", "reverse", "both"]
Metric: TypeAlias = Literal["edit", "levenshtein", "indel", "hamming", "lcs", "substring"]
Names: TypeAlias = str | list[str] | tuple[str, ...]
