"""The workloads that run a job in another way: from Python, on two threads, or on more input."""

from functools import partial

from benchmark.goals import Goal
from benchmark.workload import Workload
from benchmark.workloads import itself, python, search

# Growth is linear if the speed holds, give or take the noise.
GROWTH_GOAL = Goal(speed=0.9, memory_ratio=itself.GROWTH)
BESIDE_COMMAND = Goal(time_ratio=1.2)


def _threads(name: str, title: str, job: itself.Job) -> Workload:
    return Workload(f"threads-{name}", title, partial(itself.two_threads, job), Goal(speed=0.9))


def _tenfold(name: str, title: str, job: itself.Job, grown: int) -> Workload:
    return Workload(f"tenfold-{name}", title, partial(itself.tenfold, job, grown), GROWTH_GOAL)


TABLES = {
    "python": [
        Workload("python-distance", "`distance`: 200,000 calls", python.distance, Goal(speed=1.5)),
        Workload(
            "python-align-parasail",
            "`Aligner.align` with the CIGAR: 20,000 calls",
            python.beside_parasail,
            Goal(speed=1),
        ),
        Workload("python-align-biopython", "The same", python.beside_biopython, Goal(speed=10)),
        Workload(
            "python-map-mappy",
            "`Mapper.map_many`: 250,000 simulated reads on *E. coli*, with indexing",
            python.beside_mappy,
            Goal(speed=2),
        ),
        Workload("python-map-command", "The same", python.map_beside_command, BESIDE_COMMAND),
        Workload(
            "python-search-linear",
            "`search`: 20 proteins in 20,000",
            partial(python.beside_pyopal, search.LINEAR),
            Goal(speed=2),
        ),
        Workload(
            "python-search-command",
            "The same",
            partial(python.search_beside_command, search.LINEAR),
            BESIDE_COMMAND,
        ),
        Workload(
            "python-search-affine",
            "With `gap_open=11, gap=1`",
            partial(python.beside_pyopal, search.AFFINE),
            Goal(speed=2),
        ),
    ],
    "threads": [
        _threads("search", "Protein search", itself.SEARCH),
        _threads("seeded", "200 proteins, with `--seeded`", itself.SEEDED),
        _threads("diff", "`diff` of *S. aureus* N315 and COL", itself.DIFF),
        _threads("pairs", "500 amplicons against 500", itself.ALIGN),
        _threads("aureus", "*S. aureus* COL and USA300", itself.AUREUS),
        _threads("find", "64 patterns in chromosome X", itself.FIND),
        _threads("ecoli536", "Reads on *E. coli* 536", itself.ECOLI536),
        _threads("bee", "Reads on bee viruses", itself.BEE),
        _threads("chrX", "Reads on chromosome X", itself.CHRX),
        _threads("nanopore", "Nanopore reads", itself.NANOPORE),
    ],
    "tenfold": [
        _tenfold("queries", "`search`: queries", itself.SEARCH, 0),
        _tenfold("database", "`search`: database", itself.SEARCH, 1),
        _tenfold("seeded", "`search --seeded`: queries", itself.SEEDED, 0),
        _tenfold("genomes", "`diff --per-record`: viral genomes", itself.VIRUSES, 1),
        _tenfold("pairs", "`align`: queries", itself.ALIGN, 0),
        _tenfold("distances", "`distance`: queries", itself.DISTANCE, 0),
        _tenfold("patterns", "`find`: patterns", itself.FIND, 0),
        _tenfold("text", "`find`: text", itself.FIND, 1),
        _tenfold("reads", "`map`: short reads", itself.ECOLI, 1),
        _tenfold("nanopore", "`map`: nanopore reads", itself.NANOPORE, 1),
    ],
}
