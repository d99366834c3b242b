"""`hirsch map` of short reads, indexing included."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass

from benchmark import answers, fasta, sam
from benchmark.peers import mappers
from benchmark.scheme import Scheme
from benchmark.workload import Bench, Contest, Finding

Reads = Mapping[str, sam.Read]

SCHEME = Scheme()
SURE = 20
"""The mapping quality from which a placement is relied on."""
TOLERANCE = 75
"""A placement is right if it starts within half a read of the read's origin."""


@dataclass(frozen=True)
class Task:
    reference: str
    reads: str
    minimap2: bool = False
    bwa: bool = False
    exhaustive: bool = False
    proven: float | None = None
    """The goal for the percentage of reads that are proven optimal or unmappable."""
    as_many_as_bwa: bool = False
    origins: bool = False
    """Whether mapping qualities are held against the simulated reads' origins, and bwa's."""


ECOLI = Task("ecoli", "ecoli-reads", minimap2=True, bwa=True, proven=99, origins=True)
ECOLI536 = Task("ecoli536", "ecoli-reads", minimap2=True, bwa=True, as_many_as_bwa=True)
BEE = Task("bee-viruses", "bee-reads", bwa=True, exhaustive=True, proven=100)
CHRX = Task("chrX", "chrX-reads", minimap2=True, bwa=True, proven=95, origins=True)


def contest(task: Task, bench: Bench) -> Contest:
    reference, reads = bench.data(task.reference), bench.data(task.reads)
    flags = ["--exhaustive"] if task.exhaustive else []
    ours = bench.hirsch("map", reference, reads, *flags, output_format="sam")
    peers = [mappers.minimap2(bench, reference, reads)] if task.minimap2 else []
    if task.bwa:
        peers.append(mappers.bwa(bench, reference, reads, slow=task == CHRX))
    findings: list[Finding] = []

    def check() -> None:
        targets = answers.sequences(fasta.read(reference))
        mapped = sam.first_mates(ours.output)
        _require_true_scores(mapped, targets)
        theirs = {peer.label: sam.first_mates(peer.output) for peer in peers}
        for label, found in theirs.items():
            _require_within_bounds(mapped, found, targets, label)
        if task.proven:
            share = 100 * _proven(mapped) / len(mapped)
            findings.append((f"{share:.2f}% proven, of {task.proven:g}%", share >= task.proven))
        if task.as_many_as_bwa:
            own, peer = (sum(r.is_mapped for r in it.values()) for it in (mapped, theirs["bwa"]))
            findings.append((f"maps {own:,}, bwa {peer:,}", own >= peer))
        if task.origins:
            origins = sam.first_mates(reads.with_suffix(".sam"))
            findings.extend(_qualities(mapped, theirs["bwa"], origins))

    return Contest(ours, peers, check, findings)


def pairs(reference_name: str, reads_name: str, bench: Bench) -> Contest:
    reference, reads = bench.data(reference_name), bench.data(reads_name)
    mates = reads.with_stem(f"{reads.stem}-mates")
    ours = bench.hirsch("map", reference, reads, mates, output_format="sam")
    peer = mappers.strobealign(bench, reference, reads, mates)
    findings: list[Finding] = []

    def check() -> None:
        targets = answers.sequences(fasta.read(reference))
        own, theirs = sam.both_mates(ours.output), sam.both_mates(peer.output)
        _require_true_scores(own, targets)
        _require_within_bounds(own, theirs, targets, peer.label)
        mapped, rival = (sum(read.is_mapped for read in it.values()) for it in (own, theirs))
        share = 100 * _proven(own) / len(own)
        words = f"{share:.2f}% proven, and maps {mapped:,}, {peer.label} {rival:,}"
        findings.append((words, mapped >= rival))

    return Contest(ours, [peer], check, findings)


def _require_true_scores(ours: Reads, targets: Mapping[str, str]) -> None:
    for name, read in ours.items():
        if read.is_mapped:
            score = sum(sam.scores(read, targets[read.target], SCHEME))
            answers.require(score == read.tags["AS"] <= read.tags["ub"], f"{name}: wrong AS")


def _require_within_bounds(
    ours: Reads, theirs: Reads, targets: Mapping[str, str], peer: str
) -> None:
    """No part of a peer's alignment may score more than the read's proven bound."""
    answers.require(ours.keys() == theirs.keys(), f"{peer} reports other reads")
    answers.require(any(read.is_mapped for read in theirs.values()), f"{peer} mapped nothing")
    for name, read in theirs.items():
        if read.is_mapped:
            best = sam.best_part(read, targets[read.target], SCHEME)
            answers.require(best <= ours[name].tags["ub"], f"{name}: {peer} beats the bound")


def _proven(reads: Reads) -> int:
    """An unmapped read counts if its bound is below every score that was reported."""
    least = min(read.tags["AS"] for read in reads.values() if read.is_mapped)
    return sum(read.tags["ub"] <= read.tags.get("AS", least - 1) for read in reads.values())


def _qualities(ours: Reads, bwa: Reads, origins: Reads) -> Iterator[Finding]:
    def is_right(read: sam.Read, origin: sam.Read) -> bool:
        is_near = read.target == origin.target and abs(read.start - origin.start) <= TOLERANCE
        return is_near and not (read.flags ^ origin.flags) & sam.REVERSE

    sure = [name for name, read in ours.items() if read.quality >= SURE]
    wrong = sum(not is_right(ours[name], origins[name]) for name in sure)
    peer = sum(read.quality >= SURE for read in bwa.values())
    yield f"{len(sure):,} reach MAPQ {SURE}, with bwa {peer:,}", len(sure) >= 0.99 * peer
    yield f"{wrong:,} of those wrong", 1000 * wrong <= len(sure)
