"""Each keyword gives what its flag gives, and the wheel has the command."""

import signal
import subprocess
import sys
import time

import pytest
from conftest import (
    COMMAND,
    HUMAN,
    ORANG,
    PROTEINS,
    QUERIES,
    READS,
    VIRUSES,
    assert_rows_equal,
    bases,
    command_rows,
)

import hirsch

pytestmark = pytest.mark.filterwarnings("ignore::hirsch.InputWarning")


@pytest.mark.parametrize(
    "keywords",
    [
        {},
        {"mode": "local", "strand": "both"},
        {"mode": "infix", "strand": "reverse", "match": 1, "mismatch": 2, "gap": 1, "gap_open": 3},
        {"mode": "overlap", "preset": "emboss"},
        {"free_ends": ["query-start", "target-end"], "gap": 2.25, "iupac": True},
        {"alphabet": "protein", "matrix": "PAM250"},
        {"alphabet": "text"},
    ],
)
def test_align(genes, keywords):
    rows, aligner = command_rows("align", genes, genes, **keywords), hirsch.Aligner(**keywords)
    assert_rows_equal(aligner.align_many(genes, genes), rows)
    pairs = [(query, target) for query in hirsch.read(genes) for target in hirsch.read(genes)]
    assert_rows_equal(aligner.align_many(pairs), rows)
    assert_rows_equal((hirsch.align(*pair, **keywords) for pair in pairs), rows)
    assert [aligner.score(*pair) for pair in pairs] == [float(row["score"]) for row in rows]


def test_which_pairs(genes):
    aligner = hirsch.Aligner()
    assert_rows_equal(aligner.align_many(genes), command_rows("align", genes))
    zipped = command_rows("align", genes, genes, zip=True)
    assert_rows_equal(aligner.align_many(genes, hirsch.read(genes), zip=True), zipped)


def test_a_long_pair():
    (human,), (orang,) = hirsch.read(HUMAN), hirsch.read(ORANG)
    assert_rows_equal([hirsch.align(human, orang)], command_rows("align", HUMAN, ORANG))
    assert hirsch.Aligner().score(human, orang) == 13178
    (row,) = command_rows("distance", HUMAN, ORANG)
    assert hirsch.distance(human, orang) == int(row["edit"])
    assert hirsch.distance(human, orang, max_distance=int(row["edit"]) - 1) is None


@pytest.mark.parametrize(
    "keywords",
    [{}, {"metric": "lcs"}, {"metric": "substring"}, {"max_distance": 26}, {"insertion_cost": 3}],
)
def test_distances(genes, keywords):
    rows = [tuple(row.values()) for row in command_rows("distance", genes, **keywords)]
    expected = [(query, target, int(value)) for query, target, value in rows]
    assert list(hirsch.distances(genes, **keywords)) == expected != []
    records = {record.name: record for record in hirsch.read(genes)}
    for query, target, value in expected:
        assert hirsch.distance(records[query], records[target], **keywords) == value


@pytest.mark.parametrize(
    ("queries", "targets", "keywords"),
    [
        (QUERIES, [PROTEINS], {}),
        (
            QUERIES,
            [PROTEINS],
            {"preset": "blastp", "max_evalue": 1e-9, "min_identity": 50, "top": 3},
        ),
        (QUERIES, [PROTEINS], {"gap": 8.5, "min_score": 300.25, "min_coverage": 95}),
        (QUERIES, [PROTEINS], {"min_target_coverage": 90, "database_size": 10**9}),
        (QUERIES, [PROTEINS], {"along": "query", "per_target": 3, "top": 2}),
        (QUERIES, [HUMAN], {"translate": True, "genetic_code": 2, "per_target": 2}),
        (ORANG, [PROTEINS], {"translate": True, "top": 2, "strand": "reverse"}),
        (ORANG, [PROTEINS], {"translate": True, "seeded": True}),
        (QUERIES, [PROTEINS], {"seeded": True}),
        (READS, [VIRUSES, HUMAN], {"top": 1, "min_score": 100, "mode": "infix"}),
    ],
)
def test_search(queries, targets, keywords):
    rows = command_rows("search", queries, *targets, **keywords)
    assert_rows_equal(hirsch.search(queries, targets, **keywords), rows)


def test_a_screen_reports_the_same_loci():
    keywords = {"seeded": True, "per_target": "all", "best_per_locus": True, "min_score": 120}
    rows = command_rows("search", READS, VIRUSES, **keywords)
    order = [(row["query"], row["target"], int(row["target_start"])) for row in rows]
    hits = list(hirsch.search(READS, VIRUSES, **keywords))
    hits.sort(key=lambda hit: order.index((hit.query, hit.target, hit.target_start)))
    assert_rows_equal(hits, rows)
    assert "virus" in hits[0].target_description


@pytest.mark.parametrize(
    "keywords",
    [
        {"max_distance": 2},
        {"report": "best"},
        {"max_distance": 2, "no_indels": True, "strand": "forward"},
    ],
)
def test_find(keywords):
    rows = command_rows("find", "--literal", "GATTACAGGT", VIRUSES, HUMAN, **keywords)
    assert_rows_equal(hirsch.find("GATTACAGGT", [VIRUSES, HUMAN], **keywords), rows)


def records(mapped_reads):
    for read in filter(None, mapped_reads):
        yield from (read, *read.supplementary, *read.secondary)


@pytest.mark.parametrize(
    "keywords",
    [
        {},
        {"preset": "short-reads", "secondary": 2},
        {"mode": "infix", "min_score": 90},
        {"clip_penalty": 7, "secondary": "all", "min_coverage": 80, "min_identity": 92.5},
    ],
)
def test_map(keywords):
    mapper, rows = (
        hirsch.Mapper(VIRUSES, **keywords),
        command_rows("map", VIRUSES, READS, **keywords),
    )
    mapped = list(mapper.map_many(READS))
    assert_rows_equal(records(mapped), rows)
    assert [mapper.map(read) for read in hirsch.read(READS)] == mapped
    assert {read.role for read in mapped} == {"primary", "unmapped"}


def test_pairs_and_a_stored_index(tmp_path):
    index = tmp_path / "viruses.hix"
    hirsch.Mapper(VIRUSES).save_index(index)
    assert list(tmp_path.iterdir()) == [index]
    mapper, reads = hirsch.Mapper(index), list(hirsch.read(READS))
    assert mapper.lengths == {virus.name: len(virus) for virus in hirsch.read(VIRUSES)}
    rows = command_rows("map", index, READS, interleaved=True)
    assert_rows_equal(records(mapper.map_many(READS, interleaved=True)), rows)

    size, firsts, seconds = (120, 30), reads[::2], reads[1::2]
    rows = command_rows("map", index, READS, interleaved=True, insert_size=size)
    mapped = list(mapper.map_many(firsts, seconds, insert_size=size))
    assert_rows_equal(records(mapped), rows)
    pairs = zip(firsts, seconds, strict=True)
    assert [read for pair in pairs for read in mapper.map_pair(*pair, insert_size=size)] == mapped
    assert [read.mate for read in mapped[:2]] == [1, 2]
    assert any(read.is_proper_pair for read in mapped)


@pytest.mark.parametrize("length", [16_383, 16_384])
def test_a_long_read_across_an_origin(tmp_path, length):
    plasmid, reference, reads = bases(20_000), tmp_path / "plasmid.fa", tmp_path / "read.fa"
    reference.write_text(f">plasmid\n{plasmid}\n")
    reads.write_text(f">read\n{(2 * plasmid)[15_000:][:length]}\n")
    mapped = hirsch.Mapper(reference, circular="all").map(next(hirsch.read(reads)))
    assert_rows_equal(records([mapped]), command_rows("map", reference, reads, circular="all"))
    assert (mapped.whole_score, len(mapped.supplementary)) == (2 * length, 1)


@pytest.mark.parametrize("command", [[COMMAND], [sys.executable, "-m", "hirsch"]])
def test_the_wheel_has_the_command(command):
    def run(*arguments):
        return subprocess.run([*command, *arguments], capture_output=True, text=True, check=False)

    assert run("--version").stdout == f"hirsch {hirsch.__version__}\n"
    assert (
        "\tCL:hirsch align --literal"
        in run("align", "--literal", "AC", "AC", "--format", "sam").stdout
    )
    assert [run("align", "missing.fa").returncode, run("--nonsense").returncode] == [1, 2]


def test_an_interrupted_command_leaves_no_file(tmp_path):
    command = [COMMAND, "align", "-", HUMAN, "-o", tmp_path / "out.tsv"]
    with subprocess.Popen(command, stdin=subprocess.PIPE, stderr=subprocess.PIPE) as process:
        while not any(tmp_path.iterdir()):
            assert process.poll() is None
            time.sleep(0.01)
        process.send_signal(signal.SIGINT)
        assert (process.wait(), process.stderr.read()) == (-signal.SIGINT, b"")
    assert not any(tmp_path.iterdir())


def test_an_index_that_cannot_take_its_place_is_kept(tmp_path):
    (tmp_path / "folder").mkdir()
    with pytest.raises(IsADirectoryError) as raised:
        hirsch.Mapper(HUMAN).save_index(tmp_path / "folder")
    kept = raised.value.__notes__[0].removeprefix("The index is kept as ")
    assert hirsch.Mapper(kept).lengths == hirsch.Mapper(HUMAN).lengths


def test_the_command_runs_on_many_threads_under_a_cap_on_memory():
    capped = ["sh", "-c", 'ulimit -v 400000; exec "$@"', "sh"]
    command = [COMMAND, "map", VIRUSES, READS, "--format", "paf", "-t", "16"]
    assert subprocess.check_output(capped + command) == subprocess.check_output(command) != b""


def test_the_trace_is_the_command_lines(tmp_path):
    ours, theirs = tmp_path / "ours.tsv", tmp_path / "theirs.tsv"
    mapper = hirsch.Mapper(VIRUSES)
    rows = command_rows("map", VIRUSES, READS, trace=theirs)
    assert_rows_equal(records(mapper.map_many(READS, trace=ours)), rows)
    assert ours.read_text() == theirs.read_text()
    with pytest.raises(FileExistsError):
        mapper.map_many(READS, trace=ours)
