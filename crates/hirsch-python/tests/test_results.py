"""Results print, pickle and make tables."""

import doctest
import html
import inspect
import pickle
import pprint
import re
import subprocess
import sys
from pathlib import Path

import pandas
import pytest
from conftest import HUMAN, QUERIES, READS, VIRUSES, bases, command_rows

import hirsch

# Written by the first version with pickles. It must never be written again.
VERSION_1 = Path(__file__).with_name("version-1.pickle")


def one_of_each():
    plasmid = bases(200)
    mapper = hirsch.Mapper({"plasmid": plasmid}, circular="plasmid")
    return [
        hirsch.Record("name", "ACGT", "a description", "IIII"),
        hirsch.align("MKVLIW", "MRVIW", preset="emboss"),
        hirsch.align("naïve", "knave"),
        next(hirsch.search({"protein": "MWCH"}, {"gene": "TTAATGACACCACATG"}, translate=True)),
        next(hirsch.find("GATTC", ["TTGACTCA"], k=1)),
        next(hirsch.distances(["ACGT", "AGT"])),
        mapper.map(plasmid[-40:] + plasmid[:60]),
        mapper.map("A" * 30),
    ]


def test_print_shows_the_blocks():
    assert str(hirsch.align("GCAAAT", "GCAAAAT")).splitlines() == [
        "query against target: score 7, identity 6/7",
        "",
        "query              1 GC-AAAT      6",
        "                     || ||||",
        "target             1 GCAAAAT      7",
    ]


def test_a_repr_is_short():
    assert repr(hirsch.align("GCAAAT", "GCAAAAT")) == (
        "Alignment(query='query', target='target', strand='+', query_range=(0, 6), "
        "target_range=(0, 7), score=7, cigar='2=1D4=')"
    )
    assert repr(hirsch.Aligner(mode="local", gap=2)) == "Aligner(mode='local', gap=2)"
    assert f"'{'A' * 50}'," in repr(hirsch.Record("a", "A" * 50))
    assert f"'{'A' * 50}'...," in repr(hirsch.Record("a", "A" * 51))
    assert all(pprint.pformat(result) == repr(result) for result in one_of_each())


def test_a_notebook_gets_colours_and_no_markup_from_names_or_letters():
    query, target = hirsch.Record("<script>", "a<b>c&d"), hirsch.Record("<i>", "a<i>cd")
    page = hirsch.align(query, target)._repr_html_()
    assert html.unescape(re.sub("<[^>]*>", "", page)) == str(hirsch.align(query, target))
    assert "<script" not in page
    assert "<i>" not in page
    assert page.count("<span style=") == 4


@pytest.mark.parametrize(("length", "is_cut"), [(10_000, False), (10_001, True)])
def test_a_notebook_shows_only_the_start_of_a_long_alignment(length, is_cut):
    page = hirsch.align(bases(length), bases(length))._repr_html_()
    assert (page.count("|"), "1 more columns" in page) == (10_000, is_cut)


@pytest.mark.parametrize("protocol", [2, pickle.HIGHEST_PROTOCOL])
def test_results_pickle(protocol):
    results = one_of_each()
    copies = pickle.loads(pickle.dumps(results, protocol))
    assert copies == results
    assert [(str(copy), hash(copy)) for copy in copies] == [
        (str(one), hash(one)) for one in results
    ]
    assert len(set(results + copies)) == len(results)


def test_pickles_of_version_1_load():
    *results, aligner = pickle.loads(VERSION_1.read_bytes())
    for stored, fresh in zip(results, one_of_each(), strict=True):
        # A stored hit keeps the E-value that it was given.
        shown = re.sub(r"E-value [^,]+", "E-value 0.0148", str(fresh))
        assert (type(stored), str(stored)) == (type(fresh), shown)
    assert results[-2].supplementary[0].target_range == (160, 200)
    assert aligner.score("ACGT", "AGT") == 4


def test_tools_pickle():
    aligner, mapper = hirsch.Aligner(mode="local", gap=2), hirsch.Mapper(VIRUSES, secondary=1)
    read = next(hirsch.read(READS))
    assert pickle.loads(pickle.dumps(aligner)).align(read, read) == aligner.align(read, read)
    assert pickle.loads(pickle.dumps(mapper)).map(read) == mapper.map(read)
    with pytest.raises(TypeError, match="save_index"):
        pickle.dumps(hirsch.Mapper(["ACGT"]))


def test_a_data_frame_starts_with_the_command_lines_columns():
    for results, arguments in [
        (hirsch.search(QUERIES, QUERIES), ("search", QUERIES, QUERIES)),
        (hirsch.Aligner().align_many(QUERIES), ("align", QUERIES)),
        (hirsch.find("GATTACA", HUMAN, k=1), ("find", "--literal", "GATTACA", HUMAN, "-k", "1")),
        (filter(None, hirsch.Mapper(HUMAN).map_many(HUMAN)), ("map", HUMAN, HUMAN)),
    ]:
        frame, rows = pandas.DataFrame(results), command_rows(*arguments)
        assert list(frame.columns)[: len(rows[0])] == list(rows[0])
        assert list(frame.cigar) == [row["cigar"] for row in rows]
    assert pandas.DataFrame(hirsch.read(READS)).shape == (2000, 4)


def test_neither_pandas_nor_biopython_is_imported():
    program = "import hirsch, sys; print(hirsch.align('AC', 'AC'), *sys.modules)"
    printed = subprocess.check_output([sys.executable, "-c", program], text=True).split()
    assert {"hirsch", "pandas", "Bio", "numpy"} & set(printed) == {"hirsch"}


def test_everything_has_a_docstring_whose_examples_run():
    items = [getattr(hirsch, name) for name in hirsch.__all__]
    for owner in filter(inspect.isclass, list(items)):
        items += [member for name, member in vars(owner).items() if not name.startswith("_")]
    assert [item for item in items if not item.__doc__] == []
    modules = [module for name, module in sys.modules.items() if name.partition(".")[0] == "hirsch"]
    failed, attempted = map(sum, zip(*map(doctest.testmod, modules), strict=True))
    assert failed == 0 < attempted
