"""The hits of reversed sequences, which keep their repeats and composition and have no homologue.

At E <= 0.001, hirsch must have at most 2 more of them than BLAST with its usual masking.
"""

import argparse
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import NamedTuple

from benchmark import answers, fasta
from benchmark.accuracy.tools import quoted, shell
from benchmark.data.catalogue import REAL
from benchmark.data.store import Store
from benchmark.markdown import Table

SIGNIFICANT = 0.001
SPARE = 2
"""The hits beyond BLAST's that are put down to chance."""


class Search(NamedTuple):
    label: str
    queries: str
    targets: str
    program: str
    """BLAST's, with its flags."""
    flags: str = ""


BLASTN = "blastn -task blastn"
SEARCHES = [
    Search("100 proteins in 20,000", "proteins-reversed", "uniprot20k", "blastp"),
    Search(
        "The same, `--preset blastp`",
        "proteins-reversed",
        "uniprot20k",
        "blastp",
        "--preset blastp",
    ),
    Search("50 kb of *Plasmodium* in 640 kb", "plasmodium-reversed", "plasmodium1", BLASTN),
    Search("100 kb of human in 3 Mb", "human-reversed", "human3m", BLASTN),
    Search("100 kb of *S. aureus* in its genome", "aureus-reversed", "aureus-col", BLASTN),
    Search(
        "100 proteins in *S. aureus*", "proteins-reversed", "aureus-col", "tblastn", "--translate"
    ),
    Search(
        "80 of *Plasmodium*'s proteins in 640 kb of it",
        "decoys",
        "plasmodium1",
        "tblastn",
        "--translate",
    ),
    Search(
        "50 kb of *Plasmodium* in 5,000 proteins",
        "plasmodium-reversed",
        "uniprot5k",
        "blastx",
        "--translate",
    ),
    Search(
        "100 kb of *S. aureus* in 5,000 proteins",
        "aureus-reversed",
        "uniprot5k",
        "blastx",
        "--translate",
    ),
]


def add_options(parser: argparse.ArgumentParser) -> None:
    """It has none of its own."""


def run(options: argparse.Namespace, tables: dict[str, Table]) -> list[str]:
    store = Store(options.data, REAL, options.downloads)
    figures = [f"hirsch, E ≤ {SIGNIFICANT}", f"BLAST, E ≤ {SIGNIFICANT}"]
    figures += ["hirsch, E ≤ 1, for each query", "BLAST, the same"]
    table = tables["chance-hits"] = Table(["Reversed queries"], figures)
    missed = []
    for search in SEARCHES:
        queries = len(list(fasta.read(store.path(search.queries))))
        both = _hirsch(options.hirsch, store, search), _blast(store, search)
        ours, theirs = (sum(evalue <= SIGNIFICANT for evalue in each) for each in both)
        rates = (f"{len(each) / queries:.2f}" for each in both)
        table.show([search.label, f"{ours:,}", f"{theirs:,}", *rates])
        if ours > theirs + SPARE:
            missed.append(f"no more hits than BLAST: {search.label}")
    return missed


def _hirsch(hirsch: Path, store: Store, search: Search) -> list[float]:
    """The E-values up to 1 of every copy in every target."""
    files = store.path(search.queries), store.path(search.targets)
    flags = f"{search.flags} --max-evalue 1 --top 100000 --per-target all --columns evalue"
    with TemporaryDirectory(prefix="hirsch-accuracy-") as folder:
        shell(f"{quoted(hirsch, 'search', *files)} {flags} -o hits.tsv", Path(folder))
        return [float(row["evalue"]) for row in answers.rows(Path(folder, "hits.tsv"))]


def _blast(store: Store, search: Search) -> list[float]:
    program = search.program.split()[0]
    kind = "prot" if program in ("blastp", "blastx") else "nucl"

    def make(path: Path) -> None:
        with TemporaryDirectory(prefix="hirsch-accuracy-") as folder:
            targets, queries = (quoted(store.path(it)) for it in (search.targets, search.queries))
            shell(f"makeblastdb -dbtype {kind} -in {targets} -out db", Path(folder))
            flags = f"-evalue 1 -max_target_seqs 100000 -outfmt '6 evalue' -out {quoted(path)}"
            shell(f"{search.program} -query {queries} -db db {flags}", Path(folder))

    kept = store.kept(f"{search.queries}.{program}.{search.targets}.txt", make)
    return [float(line) for line in kept.read_text().splitlines()]
