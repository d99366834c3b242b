"""`hirsch search`."""

from collections import defaultdict
from pathlib import Path

from benchmark import answers, fasta
from benchmark.answers import Scores
from benchmark.peers.parasail import Parasail
from benchmark.process import Command
from benchmark.scheme import Scheme
from benchmark.workload import Bench, Contest

LINEAR = Scheme(matrix="BLOSUM62", gap=10)
AFFINE = Scheme(matrix="BLOSUM62", gap_open=11, gap=1)
TOP = 10


def proteins(scheme: Scheme, bench: Bench) -> Contest:
    """The ten best of 20,000 proteins for 20 queries. Only hirsch also aligns them."""
    queries, targets = bench.data("q20"), bench.data("uniprot20k")
    ours = bench.hirsch("search", queries, targets, *scheme.flags())
    peer = Parasail(bench, "sw_striped_profile_sat", scheme, queries, targets)

    def check() -> None:
        hits = verified_hits(ours, queries, targets, scheme)
        answers.require_equal(hits, _best(peer.scores(), targets), "parasail")

    return Contest(ours, [peer.command], check)


def few_in_many(bench: Bench) -> Contest:
    """Two proteins in a large database, for the peak memory."""
    queries, targets = bench.data("q2"), bench.data("swiss")
    ours = bench.hirsch("search", queries, targets, *LINEAR.flags())
    peer = Parasail(bench, "sw_striped_profile_sat", LINEAR, queries, targets)

    def check() -> None:
        hits = verified_hits(ours, queries, targets, LINEAR)
        answers.require_equal(hits, _best(peer.scores(), targets), "parasail")

    return Contest(ours, [peer.command], check)


def gene_in_genome(bench: Bench) -> Contest:
    """A gene against both strands of a genome, in cells a second beside the protein search."""
    gene, genome = bench.data("ecoli-gene"), bench.data("ecoli")
    ours = bench.hirsch("search", gene, genome, work=2 * _cells(gene, genome))
    job = bench.data("q20"), bench.data("uniprot20k")
    yardstick = bench.hirsch("search", *job, label="the first row, per cell", work=_cells(*job))

    def check() -> None:
        (forward,) = fasta.read(gene)
        reverse = fasta.Record("reverse", fasta.reverse_complement(forward.letters))
        strands = bench.new_file(".fa")
        fasta.write(strands, [forward, reverse])
        scores = Parasail(bench, "sw_scan_16", Scheme(), strands, genome).scores()
        (_, target), best = max(scores.items(), key=lambda item: item[1])
        hits = verified_hits(ours, gene, genome, Scheme())
        answers.require_equal(hits, {(forward.name, target): best}, "parasail")

    return Contest(ours, [yardstick], check)


def verified_hits(search: Command, queries: Path, targets: Path, scheme: Scheme) -> Scores:
    letters = [answers.sequences(fasta.read(file)) for file in (queries, targets)]
    rows = answers.rows(search.output)
    return answers.verified_scores(rows, letters[0], letters[1], scheme, "local")


def _best(scores: Scores, targets: Path) -> Scores:
    """Each query's best hits, with ties in database order."""
    place = {record.name: index for index, record in enumerate(fasta.read(targets))}
    ranks = defaultdict(list)
    for (query, target), score in scores.items():
        if score > 0:
            ranks[query].append((-score, place[target], target))
    return {
        (query, target): scores[query, target]
        for query, hits in ranks.items()
        for *_, target in sorted(hits)[:TOP]
    }


def _cells(queries: Path, targets: Path) -> int:
    return fasta.count_letters(queries) * fasta.count_letters(targets)
