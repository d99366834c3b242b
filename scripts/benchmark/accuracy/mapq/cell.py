"""The counts of one reference, read length and error rate, and the conditions on them."""

from dataclasses import dataclass, field

from benchmark import sam

CONFIDENT, USABLE, PEER_SURE = 30, 20, 60
"""MAPQs: one that must be right, one that callers accept, and minimap2's highest."""
MAX_WRONG, MAX_UNDERRATED = 0.001, 0.01


@dataclass
class Cell:
    reference: str
    length: int
    errors: float
    reads: int = 0
    mapped: int = 0
    confident: int = 0
    wrong: list[str] = field(default_factory=list)
    """Descriptions of the confident placements that are wrong."""
    peer_sure: int = 0
    underrated: list[str] = field(default_factory=list)
    """Descriptions of the reads that minimap2 is sure of, and that get no usable MAPQ."""

    @property
    def fails(self) -> bool:
        return (
            len(self.wrong) > MAX_WRONG * self.confident
            or len(self.underrated) > MAX_UNDERRATED * self.peer_sure
        )


def is_usable(read: sam.Read) -> bool:
    return read.is_mapped and read.quality >= USABLE


def is_confident(read: sam.Read) -> bool:
    return read.is_mapped and read.quality >= CONFIDENT


def describe(name: str, read: sam.Read) -> str:
    if not read.is_mapped:
        return f"{name} is unmapped"
    place = f"{read.target}:{read.start + 1}-{read.end}{'-' if read.is_reverse else '+'}"
    return f"{name} is at {place} with MAPQ {read.quality}"
