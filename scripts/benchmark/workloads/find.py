"""`hirsch find` of short patterns in a chromosome."""

from collections import defaultdict
from itertools import islice

from benchmark import answers, fasta
from benchmark.peers import sassy
from benchmark.scheme import Scheme
from benchmark.workload import Bench, Contest

EDITS = 3
UNIT_COSTS = Scheme(match=0, mismatch=1, gap=1)


def guides(count: int, bench: Bench) -> Contest:
    patterns, text = bench.new_file(".fa"), bench.new_file(".fa")
    # In sassy every pattern matches all along a run of N, which slows `--v2` fivefold.
    records = fasta.read(bench.data("chrX"))
    fasta.write(text, (it._replace(letters=it.letters.replace("N", "")) for it in records))
    fasta.write(patterns, islice(fasta.read(bench.data("chrX-guides")), count))
    ours = bench.hirsch("find", patterns, text, "-k", str(EDITS))
    # Which of its two algorithms is faster depends on the number of patterns.
    peers = [sassy.search(bench, patterns, text, EDITS, *flags) for flags in ([], ["--v2"])]

    def check() -> None:
        queries, targets = (answers.sequences(fasta.read(path)) for path in (patterns, text))
        # The least distance of the hits that cover each position.
        least: dict[tuple[str, str, str, int], int] = defaultdict(lambda: EDITS + 1)
        for row in answers.rows(ours.output):
            scored = {**row, "score": f"-{row['distance']}"}
            answers.verified_scores([scored], queries, targets, UNIT_COSTS, "infix")
            for position in range(int(row["target_start"]), int(row["target_end"])):
                key = row["query"], row["target"], row["strand"], position
                least[key] = min(least[key], int(row["distance"]))
        for peer in peers:
            places = sassy.places(peer)
            answers.require(bool(places), f"{peer.label} reported nothing")
            for row in places:
                middle = (int(row["start"]) + int(row["end"])) // 2
                key = row["pat_id"], row["text_id"].split()[0], row["strand"], middle
                answers.require(least[key] <= int(row["cost"]), f"only {peer.label} finds {key}")

    return Contest(ours, peers, check)
