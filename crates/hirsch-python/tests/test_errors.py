"""Bad input raises an ordinary exception with a clear message, and repairs are warnings."""

import gzip
import io
import warnings

import pytest
from conftest import HUMAN, PROTEINS, QUERIES, READS, VIRUSES

import hirsch
from hirsch import Aligner, Mapper, align, distance, find, read, search

CASES = [
    (lambda: align("ACGT", "ACGE", alphabet="dna"), ValueError, "the target: 'E' at position 4"),
    (lambda: align("ACGTACGT", "MELKFPQ"), ValueError, "looks like DNA"),
    (lambda: align("ACGT", None), TypeError, "not NoneType"),
    (lambda: align(HUMAN, "ACGT"), TypeError, "not PosixPath"),
    (lambda: align("A\ud800", "A"), ValueError, "surrogates"),
    (lambda: align(b"\xff!", "A"), ValueError, "is not a text letter"),
    (lambda: Aligner(mode="glocal"), ValueError, "mode: .* none of global, local"),
    (lambda: Aligner(mode="local", free_ends="query-end"), ValueError, "free_ends"),
    (lambda: Aligner(gap="5"), TypeError, "gap: "),
    (lambda: Aligner(gap=0.125), ValueError, "gap=0.125: .* two decimals"),
    (lambda: Aligner(gap=float("nan")), ValueError, "not a number"),
    (lambda: Aligner(match=1e30), ValueError, "too large"),
    (lambda: Aligner(match=10**400), ValueError, "out of range"),
    (lambda: Aligner(match=1, matrix="BLOSUM62"), ValueError, "matrix"),
    (lambda: Aligner(matrix="BLOSUM63"), ValueError, "neither a file nor"),
    (lambda: Aligner(threads=0), ValueError, "threads: 0 is less than 1"),
    (lambda: Aligner(threads=4097), ValueError, "threads: 4097 is not 4096 or less"),
    (lambda: Aligner().align_many(["A"], zip=True), ValueError, "needs targets"),
    (lambda: list(Aligner().align_many(["A"], ["A", "C"], zip=True)), ValueError, "targets"),
    (lambda: list(Aligner().align_many([("A", "C"), "AC"])), TypeError, "each pair"),
    (lambda: distance("AC", "ACG", metric="hamming"), ValueError, "equal lengths"),
    (lambda: distance("AC", "AC", metric="lcs", insertion_cost=2), ValueError, "takes costs"),
    (lambda: distance("AC", "AC", max_distance=-1), ValueError, "out of range"),
    (lambda: search("missing.fa", PROTEINS), FileNotFoundError, "missing.fa"),
    (lambda: search("MKVLAW", PROTEINS), FileNotFoundError, "put it in a list"),
    (lambda: search(QUERIES, [str(PROTEINS), "missing.fa"]), FileNotFoundError, "missing.fa"),
    (lambda: search([QUERIES, QUERIES], PROTEINS), ValueError, "one file"),
    (lambda: search(io.StringIO(">a\nMKV\n"), PROTEINS), TypeError, "open file"),
    (lambda: search([("name", "MKV")], PROTEINS), TypeError, "hirsch.Record"),
    (lambda: search(QUERIES, []), ValueError, "holds no sequences"),
    (lambda: search(QUERIES, HUMAN), ValueError, "translate"),
    (lambda: search(QUERIES, PROTEINS, top=0), ValueError, "top"),
    (lambda: search(QUERIES, PROTEINS, min_identity=100.5), ValueError, "min_identity"),
    (lambda: search(QUERIES, PROTEINS, max_evalue=float("nan")), ValueError, "max_evalue"),
    (lambda: search(QUERIES, PROTEINS, per_target="all"), ValueError, "needs a filter"),
    (lambda: search(QUERIES, HUMAN, translate=True, genetic_code=7), ValueError, "NCBI's"),
    (lambda: search(QUERIES, PROTEINS, mode="global", seeded=True), ValueError, "seeded"),
    (lambda: find("ACGT", HUMAN), ValueError, "most edits"),
    (lambda: Mapper(PROTEINS), ValueError, "looks like protein"),
    (lambda: Mapper(HUMAN, mode="global"), ValueError, "mapping needs"),
    (lambda: Mapper(HUMAN, circular="chrM"), ValueError, "chrM"),
    (lambda: Mapper(HUMAN).map("ACGE"), ValueError, "'E' at position 4"),
    (lambda: Mapper(HUMAN).map_many(READS, insert_size=(300, 30)), ValueError, "needs pairs"),
    (lambda: Mapper(HUMAN).map_pair("A", "C", insert_size=(100_001, 1)), ValueError, "100,000"),
    (lambda: list(Mapper(HUMAN).map_many(READS, VIRUSES)), ValueError, "out of step"),
    (lambda: Mapper(HUMAN).save_index(HUMAN), ValueError, "the reference itself"),
    (lambda: Mapper(HUMAN).save_index(HUMAN / "x.hix"), OSError, "x.hix"),
    (lambda: read(HUMAN.parent), OSError, "data"),
    (lambda: read(3), TypeError, "PathLike"),
    (lambda: hirsch.Alignment(), TypeError, "cannot create"),
]


@pytest.mark.filterwarnings("ignore::hirsch.InputWarning")
@pytest.mark.parametrize(("call", "kind", "message"), CASES)
def test_bad_arguments(call, kind, message):
    with pytest.raises(kind, match=message):
        call()


def test_values_at_their_limits_are_taken():
    assert Aligner(threads=4096, gap=0.01).score("A", "") == -0.01
    assert len(Mapper(HUMAN).map_pair("A", "C", insert_size=(100_000, 100_000))) == 2
    assert len(list(search(QUERIES, QUERIES, min_identity=100, min_coverage=100))) == 5
    assert (distance("cat", "dog"), distance("", ""), align("", "").cigar) == (3, 0, "*")


def test_a_pattern_that_is_also_a_file_is_refused(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "primers").write_text(">p\nGATCACAGGT\n")
    with pytest.raises(ValueError, match="both a pattern and a file"):
        find("primers", HUMAN, k=0)
    assert [hit.query for hit in find("./primers", HUMAN, k=0)] == ["p"]


def test_a_broken_record_ends_the_results_before_it(tmp_path):
    path, good = tmp_path / "reads.fq", "@r\nACGT\n+\nIIII\n" * 50_000
    path.write_text(good + "@last\nACGT\n+\nII\n")
    records, seen = read(path), []
    with pytest.raises(ValueError, match=r"reads.fq: line 20000\d: record 'last'"):
        seen.extend(records)
    assert (len(seen), list(records)) == (50_000, [])
    path.write_bytes(gzip.compress(good.encode())[:-20])
    with pytest.raises((OSError, ValueError), match=r"reads\.fq"):
        list(read(path))


def test_an_iterables_own_exception_comes_through():
    def failing():
        yield from ["ACGT" * 30] * 50_000
        raise KeyError("mine")

    with pytest.raises(KeyError, match="mine"):
        list(Mapper(HUMAN).map_many(failing()))


def test_a_repair_is_a_warning_at_the_callers_line(tmp_path):
    path = tmp_path / "gapped.fa"
    path.write_text(">a\nAC--GT\n")
    with pytest.warns(hirsch.InputWarning, match=r"gapped\.fa") as caught:
        assert [record.sequence for record in read(path)] == ["ACGT"]
    assert caught[0].filename == __file__
    with warnings.catch_warnings(action="error"), pytest.raises(hirsch.InputWarning):
        read(path)
