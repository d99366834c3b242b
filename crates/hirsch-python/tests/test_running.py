"""Long calls stream, leave the GIL free, stop on Ctrl-C, and work after a fork."""

import contextlib
import itertools
import multiprocessing
import os
import signal
import threading
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest
from conftest import HUMAN, ORANG, PROTEINS, QUERIES, READS, VIRUSES, bases, mutated

import hirsch

pytestmark = pytest.mark.filterwarnings(
    "ignore::hirsch.InputWarning", "ignore:.*fork:DeprecationWarning"
)

PATIENCE = 120
"""Seconds after which a test gives up. What it waits for would otherwise take many minutes."""


@pytest.fixture(autouse=True)
def no_thread_outlives_its_job():
    """A thread of a global pool would, and a forked child would wait for it in vain."""
    yield
    deadline = time.monotonic() + PATIENCE
    while job_threads():
        assert time.monotonic() < deadline
        time.sleep(0.02)


def job_threads():
    """A job's first thread has a name, and those that it starts inherit it."""
    count = 0
    for task in Path("/proc/self/task").iterdir():
        with contextlib.suppress(OSError):
            count += (task / "comm").read_text() == "hirsch\n"
    return count


def everything(mapper=None):
    mapper = mapper or hirsch.Mapper(VIRUSES)
    (human,), (orang,), short = hirsch.read(HUMAN), hirsch.read(ORANG), bases(3000)
    return [
        hirsch.align(human, orang, strand="both"),
        hirsch.align(short, mutated(short), mode="local"),
        hirsch.distance(short, short[::-1], metric="hamming"),
        list(hirsch.distances(QUERIES)),
        list(hirsch.search(QUERIES, PROTEINS, top=1)),
        list(hirsch.search(QUERIES, HUMAN, translate=True)),
        list(hirsch.search([short], VIRUSES, seeded=True)),
        list(hirsch.find("GATTACA", VIRUSES, k=1)),
        list(mapper.map_many(READS, interleaved=True)),
        mapper.map(next(hirsch.read(VIRUSES))),
    ]


@pytest.mark.parametrize("method", ["fork", "spawn"])
def test_a_child_process_gives_the_same(method):
    mapper = hirsch.Mapper(VIRUSES)
    expected = everything(mapper)
    with multiprocessing.get_context(method).Pool(1) as pool:
        assert pool.apply_async(everything, [mapper]).get(PATIENCE) == expected


def test_a_child_is_told_that_it_cannot_go_on_with_its_parents_results():
    results = hirsch.Mapper(HUMAN).map_many(itertools.repeat("ACGT" * 30))

    def child():
        with pytest.raises(RuntimeError, match="parent process"):
            sum(1 for _ in results)

    process = multiprocessing.get_context("fork").Process(target=child)
    process.start()
    process.join(PATIENCE)
    assert (process.exitcode, next(results).query) == (0, "1")


def test_threads_share_a_mapper_and_an_aligner():
    mapper, aligner, reads = hirsch.Mapper(VIRUSES), hirsch.Aligner(), list(hirsch.read(READS))
    with ThreadPoolExecutor(4) as pool:
        assert list(pool.map(mapper.map, reads)) == list(mapper.map_many(reads))
        assert list(pool.map(aligner.align, reads, reads[::-1])) == list(
            aligner.align_many(reads, reads[::-1], zip=True)
        )


@pytest.mark.parametrize("length", [510, 511, 5791, 5792])
def test_a_pair_gives_the_same_wherever_it_is_computed(length):
    """The GIL is released from 512 x 512 cells on, and a job starts from 2^25."""
    pair = bases(length), mutated(bases(2 * length))[:length]
    (in_job,) = hirsch.Aligner().align_many([pair])
    assert (hirsch.align(*pair).cigar, hirsch.Aligner().score(*pair)) == (
        in_job.cigar,
        in_job.score,
    )
    assert hirsch.distance(*pair) == next(hirsch.distances([pair])).distance


def test_an_endless_input_is_read_only_a_little_ahead():
    drawn = itertools.count()
    reads = (bases(100, seed % 50) for seed in drawn)
    results = hirsch.Mapper(HUMAN, threads=1).map_many(reads)
    assert [read.query for read in itertools.islice(results, 30_000)][-1] == "30000"
    assert next(drawn) < 70_000


@pytest.mark.parametrize("threads", [1, 7])
def test_threads_sets_the_number_that_compute(threads):
    results = hirsch.find("A", itertools.repeat("A" * 1000), k=0, alphabet="dna", threads=threads)
    next(results)
    # One more reads, and one hands the results over.
    assert job_threads() == threads + 2


LONG_CALLS = {
    "align": lambda: hirsch.align(bases(3_000_000, 1), bases(3_000_000, 2), mode="local"),
    "distance": lambda: hirsch.distance(bases(3_000_000, 1), bases(3_000_000, 2), deletion_cost=7),
    "search": lambda: list(hirsch.search(itertools.repeat("MKVLW" * 9000), PROTEINS)),
    "map": lambda: list(
        hirsch.Mapper(HUMAN, exhaustive=True).map_many(itertools.repeat(bases(5000)))
    ),
    "find": lambda: list(hirsch.find("GATTACA", itertools.repeat("C" * 1000), k=0)),
}


@pytest.mark.parametrize("call", LONG_CALLS.values(), ids=LONG_CALLS)
def test_ctrl_c_stops_a_long_call(call, capfd):
    """The signal comes from a Python thread, which can run only if the call releases the GIL."""

    def interrupt():
        while not job_threads():
            time.sleep(0.01)
        time.sleep(0.5)
        os.kill(os.getpid(), signal.SIGINT)

    threading.Thread(target=interrupt, daemon=True).start()
    with pytest.raises(KeyboardInterrupt):
        call()
    assert hirsch.align(bases(6000), bases(6000)).score == 12_000
    assert capfd.readouterr().err == ""
