"""Results for people and for other libraries: as text, HTML, table rows and Biopython's objects."""

import dataclasses
import html
from typing import TYPE_CHECKING

from hirsch._hirsch import Alignment, Hit, MappedRead, Occurrence, Record

if TYPE_CHECKING:
    import Bio.Align

ALIGNMENT_COLUMNS = (
    *("query", "target", "strand", "score"),
    *("query_start", "query_end", "query_length", "target_start", "target_end", "target_length"),
    *("identity", "matches", "mismatches", "insertions", "deletions", "cigar"),
)
COLUMNS: dict[type, tuple[str, ...]] = {
    Record: ("name", "sequence", "description", "quality"),
    Alignment: ALIGNMENT_COLUMNS,
    Hit: (*ALIGNMENT_COLUMNS, "evalue", "bitscore", "frame", "upper_bound", "target_description"),
    Occurrence: tuple("distance" if name == "score" else name for name in ALIGNMENT_COLUMNS),
    MappedRead: (
        *ALIGNMENT_COLUMNS,
        *("mapq", "upper_bound", "role", "whole_score", "proof", "mate", "is_proper_pair"),
    ),
}
"""As in the command's `tsv`, and then what only Python has."""

PLACE = ("query", "target", "strand", "query_range", "target_range")
SHOWN: dict[type, tuple[str, ...]] = {
    Record: COLUMNS[Record],
    Alignment: (*PLACE, "score", "cigar"),
    Hit: (*PLACE, "score", "evalue", "cigar"),
    Occurrence: (*PLACE, "distance", "cigar"),
    MappedRead: (*PLACE, "score", "mapq", "proof", "cigar"),
}
"""The attributes in a `repr`."""

MAX_SHOWN_CHARACTERS = 50
MAX_HTML_COLUMNS = 10_000
"""A notebook stores what it shows, so a genome's alignment is cut short."""


def declare_columns() -> None:
    """Let `dataclasses.fields` and `asdict` take results, as pandas does to make rows."""
    for kind, columns in COLUMNS.items():
        model = dataclasses.make_dataclass(kind.__name__, columns, init=False, repr=False, eq=False)
        for name in ("__dataclass_fields__", "__dataclass_params__"):
            setattr(kind, name, getattr(model, name))


def as_repr(result: Alignment | Record) -> str:
    def shown(value: object) -> str:
        if isinstance(value, str) and len(value) > MAX_SHOWN_CHARACTERS:
            return f"{value[:MAX_SHOWN_CHARACTERS]!r}..."
        return repr(value)

    fields = (f"{name}={shown(getattr(result, name))}" for name in SHOWN[type(result)])
    return f"{type(result).__name__}({', '.join(fields)})"


def _headline(alignment: Alignment) -> str:
    query, target = _printable(alignment.query), _printable(alignment.target or "")
    if alignment.target is None:
        return f"{query} is unmapped"
    parts = [f"{query} against {target}: score {alignment.score}"]
    parts.append(f"identity {alignment.matches}/{_columns(alignment)}")
    if isinstance(alignment, Hit) and alignment.evalue is not None:
        parts.append(f"E-value {alignment.evalue:.3g}")
    if isinstance(alignment, Hit) and alignment.frame is not None:
        parts.append(f"frame {alignment.frame:+}")
    elif alignment.strand == "-":
        parts.append("query reverse complemented")
    return ", ".join(parts)


def _printable(name: str) -> str:
    return name if name.isprintable() else repr(name)


def _columns(alignment: Alignment) -> int:
    return alignment.matches + alignment.mismatches + alignment.insertions + alignment.deletions


def as_text(alignment: Alignment) -> str:
    return f"{_headline(alignment)}\n\n{alignment._blocks()}".rstrip("\n")


def as_html(alignment: Alignment) -> str:
    text = f"<b>{html.escape(_headline(alignment))}</b>\n\n"
    text += alignment._html_blocks(MAX_HTML_COLUMNS)
    if _columns(alignment) > MAX_HTML_COLUMNS:
        text += f"{_columns(alignment) - MAX_HTML_COLUMNS:,} more columns; print() shows them all"
    return f"<pre>{text.rstrip()}</pre>"


def to_biopython(alignment: Alignment) -> "Bio.Align.Alignment":
    import numpy
    from Bio import Align
    from Bio.Seq import Seq
    from Bio.SeqRecord import SeqRecord

    if alignment.target is None:
        raise ValueError("an unmapped read has no alignment")
    if isinstance(alignment, Hit) and alignment.frame is not None:
        raise ValueError("a translated hit has no Biopython alignment")
    query, target, offset = alignment._letters()
    sequences: list[object] = [target, query]
    # A Seq holds only ASCII.
    if (query + target).isascii():
        length = alignment.target_length
        letters = Seq(target) if len(target) == length else Seq({offset: target}, length)
        sequences = [SeqRecord(letters, alignment.target), SeqRecord(Seq(query), alignment.query)]
    converted = Align.Alignment(sequences, numpy.array(_coordinates(alignment)).T)
    setattr(converted, "score", alignment.score)  # noqa: B010
    return converted


def _coordinates(alignment: Alignment) -> list[tuple[int, int]]:
    """The target's and the query's position wherever a gap starts or ends."""
    step = 1 if alignment.strand == "+" else -1
    target, query = alignment.target_start, alignment.query_range[::step][0]
    corners, previous, length = [(target, query)], None, 0
    for symbol in alignment.cigar.strip("*").replace("X", "="):
        if symbol.isdigit():
            length = 10 * length + int(symbol)
            continue
        target += 0 if symbol == "I" else length
        query += 0 if symbol == "D" else step * length
        if symbol == previous:
            corners.pop()
        corners.append((target, query))
        previous, length = symbol, 0
    return corners
