"""A variant-calling pipeline, from a simulated sample to a tally of its calls.

A sample is a folder with the reference, the planted variants and the reads. The peer's alignments
and calls are cached in it.
"""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple

from benchmark import fasta
from benchmark.accuracy.planting import REFERENCE
from benchmark.accuracy.tools import cached, quoted, shell
from benchmark.answers import require

READ_GROUP = r"-R '@RG\tID:lane\tSM:sample\tPL:ILLUMINA'"


class Tally(NamedTuple):
    found: int
    missed: list[str]
    false: list[str]

    @property
    def planted(self) -> int:
        return self.found + len(self.missed)

    @property
    def errors(self) -> int:
        return len(self.missed) + len(self.false)

    def __str__(self) -> str:
        return f"{self.found:,} / {len(self.missed):,} / {len(self.false):,}"

    def listing(self) -> str:
        lines = [f"missed\t{variant}\n" for variant in self.missed]
        return "".join(lines + [f"false\t{call}\n" for call in self.false])


@dataclass(frozen=True)
class Pipeline:
    """Its commands run in the sample's folder."""

    simulate: Callable[[Path, Sequence[fasta.Record], int], None]
    """Makes a sample's folder from a reference and a seed."""
    reads: str
    preset: str
    peer: str
    peer_command: str
    callers: Mapping[str, str]
    """Commands by name, which read `{bam}` and write `{vcf}`."""
    tally: Callable[[Path, Path], Tally]
    """Holds a VCF against a sample's planted variants."""

    def align(self, sample: Path, mapper: str, bam: Path) -> str:
        """Writes a sorted and indexed BAM, and returns the mapper's standard error."""
        line = f"{mapper} {READ_GROUP} {REFERENCE} {self.reads}"
        messages = shell(f"{line} | samtools sort -l 1 -o {quoted(bam)}", sample).stderr
        shell(f"samtools index {quoted(bam)}", sample)
        return messages

    def call(self, sample: Path, caller: str, bam: Path, vcf: Path) -> Tally:
        shell(self.callers[caller].format(bam=quoted(bam), vcf=quoted(vcf)), sample)
        return self.tally(sample, vcf)

    def peer_tally(self, sample: Path, caller: str) -> Tally:
        bam = cached(
            sample / f"{self.peer}.bam", lambda bam: self.align(sample, self.peer_command, bam)
        )
        vcf = cached(
            sample / f"{self.peer}-{caller}.vcf", lambda vcf: self.call(sample, caller, bam, vcf)
        )
        tally = self.tally(sample, vcf)
        # If the caller finds nothing from any mapper, every comparison would pass.
        require(tally.found > len(tally.missed), f"{caller} misses most variants from {self.peer}")
        return tally
