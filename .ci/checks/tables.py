#!/usr/bin/env python3
"""pandas, jq and Biopython read every text format, and find the same alignments in each."""

import io
import math
import os
import subprocess
from typing import Any

import pandas
from Bio import AlignIO, SearchIO, SeqIO

Row = dict[str, Any]
Pair = tuple[str, str]

# Each search, and the strands that its hits must cover.
SEARCHES = {
    ("data/bee-reads.fq", "data/bee-viruses.fa", "--top", "2", "--min-score", "60"): {"+", "-"},
    ("data/protein-queries.fa", "data/proteins.fa"): {"+"},
}


def search(arguments: tuple[str, ...], format_name: str) -> io.StringIO:
    command = [os.environ["HIRSCH"], "search", *arguments, "-q", "--format", format_name]
    return io.StringIO(subprocess.check_output(command, text=True))


def aligned_parts(arguments: tuple[str, ...], rows: list[Row]) -> list[Pair]:
    """The letters that each row's coordinates name, as they are aligned."""
    queries, targets = (
        SeqIO.to_dict(SeqIO.parse(path, "fastq" if path.endswith(".fq") else "fasta"))
        for path in arguments[:2]
    )
    parts = []
    for row in rows:
        query = queries[row["query"]].seq[row["query_start"] : row["query_end"]]
        target = targets[row["target"]].seq[row["target_start"] : row["target_end"]]
        parts.append(
            (str(query.reverse_complement() if row["strand"] == "-" else query), str(target))
        )
    return parts


def columns(row: Row) -> int:
    return int(row["matches"] + row["mismatches"] + row["insertions"] + row["deletions"])


def check_blast6(text: io.StringIO, rows: list[Row]) -> None:
    found = [hsp for result in SearchIO.parse(text, "blast-tab") for hsp in result.hsps]
    for hsp, row in zip(found, rows, strict=True):
        assert (hsp.query_id, hsp.hit_id) == (row["query"], row["target"])
        assert hsp.query_range == (row["query_start"], row["query_end"])
        assert hsp.hit_range == (row["target_start"], row["target_end"])
        assert hsp.hit_strand == (-1 if row["strand"] == "-" else 1)
        assert (hsp.aln_span, hsp.mismatch_num) == (columns(row), row["mismatches"])
        assert hsp.gapopen_num == row["cigar"].count("I") + row["cigar"].count("D")
        assert math.isclose(hsp.evalue, row["evalue"])
        assert math.isclose(hsp.bitscore, row["bitscore"])


def check_columns(arguments: tuple[str, ...], rows: list[Row], parts: list[Pair]) -> None:
    """Biopython reads BLAST's other columns by their names."""
    fields = "qseqid sseqid qlen slen qstart qend sstart send nident gaps qseq sseq"
    text = search((*arguments, "--columns", fields), "blast6")
    results = SearchIO.parse(text, "blast-tab", fields=fields)
    found = [(result, hit, hsp) for result in results for hit in result for hsp in hit]
    for (result, hit, hsp), row, expected in zip(found, rows, parts, strict=True):
        assert (result.seq_len, hit.seq_len) == (row["query_length"], row["target_length"])
        assert hsp.ident_num == row["matches"]
        assert hsp.gap_num == row["insertions"] + row["deletions"]
        letters = [side.seq.replace("-", "") for side in (hsp.query, hsp.hit)]
        if row["strand"] == "-":
            letters = [side.reverse_complement() for side in letters]
        assert tuple(map(str, letters)) == expected


def check_gapped(alignments: Any, rows: list[Row], parts: list[Pair]) -> None:  # noqa: ANN401
    for alignment, row, expected in zip(alignments, rows, parts, strict=True):
        assert [record.id for record in alignment] == [row["query"], row["target"]]
        assert tuple(str(record.seq).replace("-", "") for record in alignment) == expected
        assert alignment.get_alignment_length() == columns(row)


def check_paf(text: io.StringIO, rows: list[Row]) -> None:
    names = "query query_length query_start query_end strand target target_length target_start"
    shared = [*names.split(), "target_end", "matches"]
    for line, row in zip(text, rows, strict=True):
        edits = columns(row) - row["matches"]
        expected = [*(row[name] for name in shared), columns(row), 255]
        expected += [f"AS:i:{row['score']}", f"NM:i:{edits}"]
        assert line.split("\t")[:14] == [str(value) for value in expected]


def check(arguments: tuple[str, ...], strands: set[str]) -> None:
    table = pandas.read_csv(search(arguments, "tsv"), sep="\t")
    rows: list[Row] = table.to_dict("records")
    assert set(table.strand) == strands

    assert table.equals(pandas.read_csv(search(arguments, "csv")))
    jq = ["jq", "--raw-output", "[.[]] | @tsv"]
    lines = subprocess.check_output(jq, input=search(arguments, "jsonl").read(), text=True)
    from_json = pandas.read_csv(io.StringIO(lines), sep="\t", names=table.columns)
    pandas.testing.assert_frame_equal(from_json, table, check_dtype=False, rtol=1e-9, atol=0)

    check_blast6(search(arguments, "blast6"), rows)
    check_paf(search(arguments, "paf"), rows)
    parts = aligned_parts(arguments, rows)
    check_columns(arguments, rows, parts)
    check_gapped(AlignIO.parse(search(arguments, "pair"), "emboss"), rows, parts)
    check_gapped(AlignIO.parse(search(arguments, "fasta"), "fasta", seq_count=2), rows, parts)
    print(f"{arguments[0]}: every format has the same {len(rows)} alignments")


if __name__ == "__main__":
    for arguments, strands in SEARCHES.items():
        check(arguments, strands)
