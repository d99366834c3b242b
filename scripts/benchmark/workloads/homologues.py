"""`hirsch search --seeded` for proteins, beside DIAMOND."""

from collections.abc import Set as AbstractSet
from pathlib import Path

from benchmark import answers, fasta
from benchmark.goals import Finding
from benchmark.peers import blast, diamond
from benchmark.process import Command
from benchmark.workload import Bench, Contest
from benchmark.workloads.search import AFFINE, verified_hits

EVALUE = "0.001"
SIGNIFICANT = f"--preset blastp --max-evalue {EVALUE}".split()
TOP = 25
CAREFUL = "--very-sensitive"

Pairs = AbstractSet[tuple[str, str]]


def every_pair(name: str, bench: Bench, *, with_exact: bool = False) -> Contest:
    """Every significant pair of some queries and 20,000 proteins."""
    job = bench.data(name), bench.data("uniprot20k")
    exact: list[str | Path] = ["search", *job, *SIGNIFICANT, "--top", "20000"]
    ours = bench.hirsch(*exact, "--seeded")
    careful = diamond.search(bench, "blastp", job, EVALUE, 0, CAREFUL)
    quicker = [diamond.search(bench, "blastp", job, EVALUE, 0, *it) for it in ([], ["--sensitive"])]
    unseeded = [bench.hirsch(*exact, label="hirsch without `--seeded`")] * with_exact
    findings: list[Finding] = []
    recalls: dict[str, float] = {}

    def check() -> None:
        hits = verified_hits(ours, *job, AFFINE)
        letters = [answers.sequences(fasta.read(file)) for file in job]
        found: dict[str, Pairs] = {ours.label: hits.keys()}
        for peer in (careful, *quicker):
            theirs = diamond.scores(peer, letters[0], letters[1], AFFINE)
            answers.require(bool(theirs), f"{peer.label} reported nothing")
            for pair in theirs.keys() & hits.keys():
                answers.require(theirs[pair] <= hits[pair], f"{pair}: {peer.label} scores more")
            found[peer.label] = theirs.keys()
        for command in unseeded:
            every = verified_hits(command, *job, AFFINE)
            answers.require(hits.items() <= every.items(), "a seeded hit is not the exact one")
            found[command.label] = every.keys()
        wanted = blast.kept_protein_hits(bench.store, *job, EVALUE).keys()
        answers.require(bool(wanted), "blastp reported nothing")
        recalls.update({label: len(wanted & pairs) / len(wanted) for label, pairs in found.items()})
        own, peer_count = (len(wanted & found[it.label]) for it in (ours, careful))
        words = f"{own:,} of blastp's {len(wanted):,} pairs; `{CAREFUL}` has {peer_count:,}"
        findings.append(Finding(words, "no fewer", own >= peer_count))

    return Contest(ours, [careful], check, findings, [*quicker, *unseeded], recalls)


def best_in_many(bench: Bench) -> Contest:
    """A proteome's best hits in a large database. blastp is given a sample of the queries."""
    job = bench.data("proteome"), bench.data("swiss")
    ours = bench.hirsch("search", *job, *SIGNIFICANT, "--top", str(TOP), "--seeded")
    peer = diamond.search(bench, "blastp", job, EVALUE, TOP, CAREFUL)
    findings: list[Finding] = []

    def check() -> None:
        sample = bench.data("proteome-sample")
        wanted = blast.kept_protein_hits(bench.store, sample, job[1], EVALUE).keys()
        own, theirs = (len(wanted & pairs) for pairs in (_pairs(ours), diamond.pairs(peer)))
        answers.require(own > 0, "hirsch reported none of blastp's pairs")
        words = f"{own:,} of blastp's pairs for every 100th query; DIAMOND has {theirs:,}"
        findings.append(Finding(words, "no fewer", own >= theirs))

    return Contest(ours, [peer], check, findings)


def reads(bench: Bench) -> Contest:
    """Short reads in six frames."""
    job: tuple[Path, Path] = bench.data("coding-reads"), bench.data("uniprot20k")
    ours = bench.hirsch("search", *job, *SIGNIFICANT, "--top", str(TOP), "--translate", "--seeded")
    peer = diamond.search(bench, "blastx", job, EVALUE, TOP, CAREFUL)
    findings: list[Finding] = []

    def check() -> None:
        own, theirs = (
            len({it for it, _ in pairs}) for pairs in (_pairs(ours), diamond.pairs(peer))
        )
        answers.require(own > 0, "hirsch reported nothing")
        findings.append(
            Finding(f"{own:,} reads hit; DIAMOND {theirs:,}", "no fewer", own >= theirs)
        )

    return Contest(ours, [peer], check, findings)


def _pairs(search: Command) -> Pairs:
    return {(row["query"], row["target"]) for row in answers.rows(search.output)}
