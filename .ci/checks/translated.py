#!/usr/bin/env python3
"""`search --translate` finds what tblastn and blastx find, and translates as Biopython does.

With two arguments, a file of proteins and one of nucleotides, it compares on those alone.
"""

import io
import itertools
import os
import random
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import Any, NamedTuple

from Bio import SearchIO, SeqIO
from Bio.Data import CodonTable, IUPACData
from Bio.Seq import Seq

MAX_EVALUE = "1e-10"
# hirsch's E-values allow for low complexity and these of BLAST's do not, so it is limited by score.
OUR_MIN_SCORE = 70
# The shortest open reading frame that is taken for a protein, in amino acids.
MIN_PROTEIN = 60
# What X scores against these amino acids in the original BLOSUM62, less the -1 of BLAST's.
X_DIFFERENCES = {"A": 1, "S": 1, "T": 1, "C": -1, "P": -1, "W": -1}


class Hit(NamedTuple):
    query: str
    target: str
    # Both as BLAST prints them: 1-based, and descending in a negative frame.
    query_ends: tuple[int, int]
    target_ends: tuple[int, int]
    score: int


def run(*command: str | Path) -> str:
    return subprocess.check_output(command, text=True)


def search(queries: Path, targets: Path, *flags: str) -> str:
    return run(os.environ["HIRSCH"], "search", queries, targets, "--translate", "-q", *flags)


def blast_hits(program: str, queries: Path, targets: Path, code: int, folder: Path) -> list[Hit]:
    kind, side = ("nucl", "db") if program == "tblastn" else ("prot", "query")
    run("makeblastdb", "-in", targets, "-dbtype", kind, "-out", folder / kind)
    # Sum statistics would give a weak hit the E-value of the strong ones near it.
    flags = f"-comp_based_stats 0 -seg no -sum_stats false -evalue {MAX_EVALUE}".split()
    flags += [
        f"-{side}_gencode",
        str(code),
        "-outfmt",
        "6 qseqid sseqid qstart qend sstart send score qseq sseq",
    ]
    table = run(program, "-query", queries, "-db", folder / kind, *flags)
    hits = []
    for query, target, *numbers, query_row, target_row in map(str.split, table.splitlines()):
        query_start, query_end, target_start, target_end, score = map(int, numbers)
        columns = zip(query_row, target_row, strict=True)
        score += sum(X_DIFFERENCES.get((q + t).replace("X", ""), 0) for q, t in columns)
        hits.append(Hit(query, target, (query_start, query_end), (target_start, target_end), score))
    return hits


def our_hits(queries: Path, targets: Path, code: int) -> list[Hit]:
    flags = f"--preset blastp --per-target all --top 500 --min-score {OUR_MIN_SCORE}".split()
    flags += ["--genetic-code", str(code)]
    table = search(queries, targets, *flags)
    scores = search(queries, targets, *flags, "--score-only", "--format", "tsv").splitlines()[1:]
    hits = [
        Hit(row[0], row[1], (int(row[6]), int(row[7])), (int(row[8]), int(row[9])), int(score[2]))
        for row, score in zip(
            map(str.split, table.splitlines()), map(str.split, scores), strict=True
        )
    ]
    results: Any = SearchIO.parse(io.StringIO(table), "blast-tab")
    read = [(hsp.query_range, hsp.hit_range) for result in results for hsp in result.hsps]
    ranges = [(span(hit.query_ends), span(hit.target_ends)) for hit in hits]
    assert sorted(read) == sorted(ranges)
    return hits


def span(ends: tuple[int, int]) -> tuple[int, int]:
    return min(ends) - 1, max(ends)


def covers(ours: Hit, theirs: Hit) -> bool:
    """Whether our hit takes target letters of theirs, and is at least as good."""
    (start, end), (other_start, other_end) = span(ours.target_ends), span(theirs.target_ends)
    return (
        ours[:2] == theirs[:2]
        and start < other_end
        and other_start < end
        and ours.score >= theirs.score
    )


def compare(program: str, queries: Path, targets: Path, code: int, folder: Path) -> list[Hit]:
    """Returns BLAST's hits that hirsch has with the very same positions and score."""
    theirs = blast_hits(program, queries, targets, code, folder)
    ours = our_hits(queries, targets, code)
    missed = [hit for hit in theirs if not any(covers(own, hit) for own in ours)]
    assert not missed, missed
    same = [hit for hit in theirs if hit in ours]
    # BLAST also reports hits that share target letters, and may stop short of the best score.
    assert len(same) > len(theirs) / 3, (len(same), len(theirs))
    print(f"{program}: all {len(theirs)} hits are found, {len(same)} with the same ends and score")
    return same


def write_proteins(genome: str, code: int, path: Path) -> None:
    """Writes the open reading frames of the first record, on both strands."""
    forward = next(SeqIO.parse(genome, "fasta")).seq
    frames = [
        strand[skip:] for strand in (forward, forward.reverse_complement()) for skip in range(3)
    ]
    translated = (str(frame[: len(frame) // 3 * 3].translate(code)) for frame in frames)
    proteins = [orf for frame in translated for orf in frame.split("*") if len(orf) >= MIN_PROTEIN]
    path.write_text("".join(f">orf{index}\n{orf}\n" for index, orf in enumerate(proteins)))


def check_against_blast(folder: Path) -> None:
    """The human mitochondrion's proteins in the orangutan's, and one bee virus's in four."""
    proteins = folder / "proteins.fa"
    for source, genomes, code in [("mt-human", "mt-orang", 2), ("bee-viruses", "bee-viruses", 1)]:
        write_proteins(f"data/{source}.fa", code, proteins)
        nucleotides = Path(f"data/{genomes}.fa")
        in_targets = compare("tblastn", proteins, nucleotides, code, folder)
        in_queries = compare("blastx", nucleotides, proteins, code, folder)
        for ends in (
            [hit.target_ends for hit in in_targets],
            [hit.query_ends for hit in in_queries],
        ):
            assert {first < last for first, last in ends} == {True, False}


def check_genetic_codes(folder: Path) -> None:
    """Every codon of IUPAC letters, in every table."""
    codons = list(map("".join, itertools.product("ACGTRYSWKMBDHVN", repeat=3)))
    random.Random(1).shuffle(codons)
    gene, protein = folder / "gene.fa", folder / "protein.fa"
    gene.write_text(f">gene\n{''.join(codons)}\n")
    for code, table in CodonTable.unambiguous_dna_by_id.items():
        expected = ""
        for codon in codons:
            readings = itertools.product(*(IUPACData.ambiguous_dna_values[base] for base in codon))
            meanings = {table.forward_table.get("".join(reading), "*") for reading in readings}
            expected += meanings.pop() if len(meanings) == 1 else "X"
        protein.write_text(f">protein\n{expected}\n")
        flags = f"--genetic-code {code} --alphabet protein --strand forward --mode infix"
        flags += " --match 1 --mismatch 1 --format fasta"
        aligned = SeqIO.parse(io.StringIO(search(protein, gene, *flags.split())), "fasta")
        assert [record.seq for record in aligned] == [Seq(expected)] * 2, code
    print(f"{len(CodonTable.unambiguous_dna_by_id)} genetic codes agree with Biopython's")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        if len(sys.argv) == 3:
            proteins, nucleotides = map(Path, sys.argv[1:])
            compare("tblastn", proteins, nucleotides, 1, Path(scratch))
            compare("blastx", nucleotides, proteins, 1, Path(scratch))
        else:
            check_against_blast(Path(scratch))
            check_genetic_codes(Path(scratch))
