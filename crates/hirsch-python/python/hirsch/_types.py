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

# These are unions, because stubtest takes an alias of one Literal for a mistake.
Alphabet: TypeAlias = Literal["auto"] | Literal["dna", "rna", "protein", "text"]
Mode: TypeAlias = Literal["global"] | Literal["local", "infix", "overlap"]
Strand: TypeAlias = Literal["both"] | Literal["forward", "reverse"]
Metric: TypeAlias = (
    Literal["edit", "levenshtein", "indel", "hamming", "snps"] | Literal["lcs", "substring"]
)
Names: TypeAlias = str | list[str] | tuple[str, ...]
