"""Whether a record puts a read where it came from.

Overlap is too lenient: in a tandem array, a read that is shifted by a unit still overlaps its
origin. The first base is too strict: clipping moves it, and an alignment that is anchored in a
flank may slip by a unit inside the array. So a record is right if it puts enough of the read's
bases where they came from.
"""

from collections.abc import Iterator
from typing import NamedTuple

from benchmark import sam

MIN_RIGHT_BASES = 20
"""Or half of the aligned bases, if that is fewer."""


class Block(NamedTuple):
    """A gapless run of aligned bases, by their offsets along the read as SAM stores it."""

    start: int
    end: int
    diagonal: int
    """A base's position in the reference, less its offset."""


def is_right(found: sam.Read, origin: sam.Read, tolerance: int) -> bool:
    if (found.target, found.is_reverse) != (origin.target, origin.is_reverse):
        return False
    blocks = list(_blocks(found))
    aligned = sum(block.end - block.start for block in blocks)
    right = _agreement(blocks, list(_blocks(origin)), tolerance)
    return right >= min(MIN_RIGHT_BASES, aligned / 2)


def _blocks(read: sam.Read) -> Iterator[Block]:
    offset, position = 0, read.start
    for digits, operation in sam.CIGAR_RUN.findall(read.cigar):
        length = int(digits)
        if operation in "M=X":
            yield Block(offset, offset + length, position - offset)
        offset += length if operation in "MISH=X" else 0
        position += length if operation in "MDN=X" else 0


def _agreement(ours: list[Block], theirs: list[Block], tolerance: int) -> int:
    """The bases that two alignments of a read put within the tolerance of each other."""
    bases = i = j = 0
    while i < len(ours) and j < len(theirs):
        one, other = ours[i], theirs[j]
        if abs(one.diagonal - other.diagonal) <= tolerance:
            bases += max(min(one.end, other.end) - max(one.start, other.start), 0)
        if one.end < other.end:
            i += 1
        else:
            j += 1
    return bases
