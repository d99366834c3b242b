"""`diff`, and the state of a gene in a search."""

import pickle
from pathlib import Path

import pytest
from conftest import HUMAN, ORANG, command_rows

import hirsch

GENOME = next(hirsch.read(HUMAN)).sequence.upper()

# Written by the first version whose hits have states. It must never be written again.
VERSION_2 = Path(__file__).with_name("version-2.pickle")


def test_diff_gives_the_commands_row():
    (found,), (row,) = hirsch.diff(HUMAN, [ORANG]), command_rows("diff", HUMAN, ORANG)
    assert found.sample == row["sample"]
    assert found.snps > 1000
    for column in found._fields[1:-1]:
        assert getattr(found, column) == pytest.approx(float(row[column]), abs=0.006)


def test_samples_are_files_or_contigs_or_records(tmp_path):
    changed = GENOME[:999] + ("A" if GENOME[999] != "A" else "C") + GENOME[1000:3000]
    (tmp_path / "one.fasta").write_text(f">c\n{changed}\n")
    for samples, keywords in [
        (tmp_path, {}),
        ({"one": [changed, GENOME[5000:6000]]}, {}),
        ({"one": changed}, {"per_record": True}),
    ]:
        (found,) = hirsch.diff({"mt": GENOME}, samples, **keywords)
        assert found.sample == "one"
        assert found.variants == [hirsch.Variant("mt", 999, GENOME[999], changed[999], [])]
        assert pickle.loads(pickle.dumps(found)) == found


def screen():
    genes = {"cut": GENOME[100:700], "round": GENOME[-200:] + GENOME[:50]}
    genes["twin"] = genes["round"]
    target = {"mt": GENOME[:400] + GENOME[9000:10000][::-1] + GENOME[400:]}
    keywords = {"circular": "mt", "states": True, "best_per_locus": True, "min_coverage": 90}
    return list(hirsch.search(genes, target, **keywords))


def test_hits_have_states_and_ties_and_keep_them_in_a_pickle():
    stored = ["T301G", "del304", "ins307:1001bp"]
    for hits, changes in [
        (screen(), ["ins300:1000bp"]),
        (pickle.loads(VERSION_2.read_bytes()), stored),
    ]:
        assert [(hit.query, hit.state, hit.ties) for hit in hits] == [
            ("cut", "interrupted", []),
            ("cut", "interrupted", []),
            ("round", "exact", ["twin"]),
        ]
        assert hits[0].changes == changes
        assert hits[2].target_end == hits[2].target_length + 50
        assert "250/250" in str(hits[2])


def test_distances_keep_the_columns_of_an_alignment(tmp_path):
    (tmp_path / "rows.fa").write_text(">a\nAC-GTNAC\n>b\nACTG-AAT\n")
    values = [next(hirsch.distances(tmp_path / "rows.fa", metric=it)) for it in ("hamming", "snps")]
    assert [value.distance for value in values] == [4, 1]
