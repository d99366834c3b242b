"""The workloads of `map` and `index`."""

from collections.abc import Callable
from functools import partial

from benchmark.goals import Goal
from benchmark.workload import Bench, Contest, Workload
from benchmark.workloads import long_reads, pairs, real_pairs, short_reads, sorting

PRESET_MARGIN = 0.2
"""The share by which a goal is eased under `--preset short-reads`."""


def _real(task: real_pairs.Task, title: str, speed: float) -> Workload:
    prepare = partial(real_pairs.contest, task)
    return Workload(f"map-run-{task.reads}", title, prepare, Goal(speed=speed, megabytes=330))


def _real_long(task: long_reads.Task, title: str) -> Workload:
    prepare = partial(long_reads.from_index, task)
    return Workload(f"map-run-{task.reads}", title, prepare, Goal(speed=1.5))


def _with_preset(
    name: str, title: str, prepare: Callable[[str | None, Bench], Contest], goal: Goal
) -> list[Workload]:
    preset, eased = partial(prepare, "short-reads"), goal.eased(PRESET_MARGIN)
    return [
        Workload(name, title, partial(prepare, None), goal),
        Workload(f"{name}-preset", "With `--preset short-reads`", preset, eased),
    ]


def _pairs(task: pairs.Task, title: str, goal: Goal) -> list[Workload]:
    prepare = partial(pairs.beside_strobealign, task)
    return _with_preset(f"map-pairs-{task.reference}", title, prepare, goal)


def _singles(name: str, task: short_reads.Task, title: str, goal: Goal) -> Workload:
    return Workload(f"map-{name}", title, partial(short_reads.contest, task), goal)


def _long(name: str, title: str, prepare: Callable[..., Contest], goal: Goal) -> list[Workload]:
    preset = partial(prepare, preset="long-reads")
    return [
        Workload(name, title, prepare, goal),
        Workload(f"{name}-preset", "With `--preset long-reads`", preset, Goal(speed=1)),
    ]


TABLES = {
    "runs": [
        _real(real_pairs.HUMAN, "105,136 real human pairs", speed=1.1),
        _real(real_pairs.ADAPTERS, "20,000 pairs that run into adapters", speed=1.5),
        _real(real_pairs.FOREIGN, "10,072 *Plasmodium* pairs", speed=2),
        _real(real_pairs.PARALOGUES, "10,000 pairs from chromosome X", speed=1),
        _real_long(long_reads.AMPLICONS, "10,320 real nanopore amplicons, on SARS-CoV-2"),
        _real_long(long_reads.HIFI, "192 real HiFi reads, on chromosome 20 and their locus"),
    ],
    "simulated-pairs": [
        *_pairs(pairs.ECOLI, "250,000 pairs on *E. coli* K-12", Goal(speed=3)),
        *_pairs(pairs.ECOLI536, "The same pairs on strain 536", Goal(speed=1.5)),
        *_pairs(pairs.CHRX, "189,194 pairs on chromosome X", Goal(speed=1.2)),
        *_with_preset("map-pairs-bam", "The first, into BAM", pairs.bam, Goal(time_ratio=1.7)),
    ],
    "sorting": [
        Workload(
            "map-sort",
            "A million simulated pairs on *E. coli*",
            partial(sorting.beside_samtools, "ecoli", "ecoli-million"),
            Goal(speed=1.2, megabytes=800),
        ),
        Workload(
            "map-sort-tenfold",
            "Ten times as many",
            partial(sorting.tenfold, "ecoli", "ecoli-million"),
            Goal(memory_ratio=1.1),
        ),
    ],
    "single-reads": [
        _singles("ecoli-k12", short_reads.ECOLI, "100,000 reads on *E. coli* K-12", Goal(speed=2)),
        _singles("ecoli536", short_reads.ECOLI536, "The same reads on strain 536", Goal(speed=1)),
        _singles(
            "chrX", short_reads.CHRX, "About as many on chromosome X", Goal(speed=1, megabytes=700)
        ),
        _singles(
            "bee", short_reads.BEE, "Real reads on four bee viruses, `--exhaustive`", Goal(speed=1)
        ),
    ],
    "large-references": [
        *_pairs(pairs.REPEATS, "660 Mb", Goal(speed=0.8, megabytes=1900, start_up_seconds=1)),
        *_with_preset(
            "map-pairs-human-size", "3.0 Gb", pairs.human_size, Goal(time_ratio=2, megabytes=8000)
        ),
        Workload(
            "map-index-human-size",
            "Indexing the 3.0 Gb",
            pairs.human_size_index,
            Goal(megabytes=12_000),
        ),
    ],
    "long-reads": [
        *_long(
            "map-nanopore",
            "371 real nanopore reads of up to 393 kb, on *E. coli*",
            long_reads.nanopore,
            Goal(speed=2, memory_ratio=1),
        ),
        *_long(
            "map-contigs",
            "767 contigs of *S. aureus* USA300, on strain COL",
            long_reads.contigs,
            Goal(speed=2),
        ),
    ],
}
