"""The table of workloads.

A new one is a row here, with a function that states its commands and its check. A data set that
it reads needs a recipe, and a stand-in for `--check`, in `benchmark.data.catalogue`.
"""

from collections.abc import Callable
from functools import partial

from benchmark.scheme import Scheme
from benchmark.workload import Bench, Contest, Goal, Workload
from benchmark.workloads import (
    amplicons,
    distance,
    find,
    genes,
    itself,
    letter_gaps,
    loci,
    long_pair,
    long_reads,
    many_pairs,
    pairs,
    python,
    search,
    short_reads,
)

SEARCH_GOAL = Goal(speed=3, speed_without_avx512=2.2, megabytes=100)
PYLORI_GOAL = Goal(speed=3, megabytes=50)
NEAR_GOAL = Goal(speed=5, megabytes=100)
AFFINE = Scheme(gap_open=4, gap=2)
CHRX_GOAL = Goal(speed=1, megabytes=700)
REPEATS_GOAL = Goal(speed=0.8, megabytes=1900, start_up_seconds=1)
THREADS_GOAL = Goal(speed=1.7)
# Growth is linear if the speed holds, give or take the noise.
GROWTH_GOAL = Goal(speed=0.9, memory_ratio=itself.GROWTH)
PRESET_MARGIN = 0.2
"""The share by which a goal is eased under `--preset short-reads`."""


def _with_preset(
    name: str, prepare: Callable[[str | None, Bench], Contest], goal: Goal
) -> list[Workload]:
    return [
        Workload(name, partial(prepare, None), goal),
        Workload(f"{name}-preset", partial(prepare, "short-reads"), goal.eased(PRESET_MARGIN)),
    ]


WORKLOADS = [
    Workload("search-linear", partial(search.proteins, search.LINEAR), SEARCH_GOAL),
    Workload("search-affine", partial(search.proteins, search.AFFINE), SEARCH_GOAL),
    Workload("search-gene", search.gene_in_genome, Goal(speed=0.5)),
    Workload("search-homologues", search.homologues, Goal()),
    Workload("search-resfinder", genes.resistance, Goal(speed=1.5)),
    Workload("search-seeded", loci.resistance_genes, Goal(speed=3)),
    Workload("search-nearest", amplicons.nearest, Goal(speed=2)),
    Workload("search-skipping", amplicons.nearest_unfiltered, Goal(speed=10)),
    Workload("search-translated", loci.proteins_in_genome, Goal()),
    Workload("search-frames", loci.translated_cells, Goal(speed=1)),
    Workload("batch-genes", genes.screen, Goal(speed=1)),
    Workload("amplicon-pairs", many_pairs.all_amplicons, Goal(speed=5)),
    Workload("amplicon-letter-gaps", letter_gaps.amplicons, Goal(speed=0.4)),
    Workload("amplicon-reads", many_pairs.reads_on_amplicon, Goal(memory_ratio=1.1)),
    Workload("pylori-default", partial(long_pair.pylori, Scheme()), Goal(speed=5, megabytes=50)),
    Workload("pylori-affine", partial(long_pair.pylori, AFFINE), PYLORI_GOAL),
    Workload("pylori-linear", partial(long_pair.pylori, Scheme(match=5, gap=8)), PYLORI_GOAL),
    Workload("pylori-local", long_pair.pylori_local, PYLORI_GOAL),
    Workload("near1-default", partial(long_pair.near, "near1", Scheme()), NEAR_GOAL),
    Workload("near4-default", partial(long_pair.near, "near4", Scheme()), NEAR_GOAL),
    Workload("near4-affine", partial(long_pair.near, "near4", AFFINE), NEAR_GOAL),
    Workload("aureus-default", long_pair.aureus, Goal(speed=5, megabytes=150)),
    Workload("find-many", partial(find.guides, 64), Goal(speed=3)),
    Workload("find-one", partial(find.guides, 1), Goal(speed=1)),
    Workload("map-ecoli-k12", partial(short_reads.contest, short_reads.ECOLI), Goal(speed=2)),
    Workload("map-ecoli536", partial(short_reads.contest, short_reads.ECOLI536), Goal(speed=1)),
    Workload("map-bee", partial(short_reads.contest, short_reads.BEE), Goal(speed=1)),
    Workload("map-chrX", partial(short_reads.contest, short_reads.CHRX), CHRX_GOAL),
    *_with_preset("map-pairs-ecoli", partial(pairs.beside_strobealign, pairs.ECOLI), Goal(speed=3)),
    *_with_preset(
        "map-pairs-ecoli536", partial(pairs.beside_strobealign, pairs.ECOLI536), Goal(speed=1.5)
    ),
    *_with_preset("map-pairs-chrX", partial(pairs.beside_strobealign, pairs.CHRX), Goal(speed=1.2)),
    *_with_preset(
        "map-pairs-repeats", partial(pairs.beside_strobealign, pairs.REPEATS), REPEATS_GOAL
    ),
    *_with_preset("map-pairs-human-size", pairs.human_size, Goal(time_ratio=2, megabytes=8000)),
    *_with_preset("map-pairs-bam", pairs.bam, Goal(time_ratio=1.7)),
    Workload("map-index-human-size", pairs.human_size_index, Goal(megabytes=12_000)),
    Workload("map-nanopore", long_reads.nanopore, Goal(speed=2, memory_ratio=1)),
    Workload(
        "map-nanopore-preset", partial(long_reads.nanopore, preset="long-reads"), Goal(speed=1)
    ),
    Workload("map-contigs", long_reads.contigs, Goal(speed=2)),
    Workload("map-contigs-preset", partial(long_reads.contigs, preset="long-reads"), Goal(speed=1)),
    Workload("distance-amplicons", distance.all_amplicons, Goal(speed=8)),
    Workload("distance-substring", distance.common_substring, Goal(speed=0.5)),
    Workload("python-distance", python.distance, Goal(speed=1.5)),
    Workload("python-align-parasail", python.beside_parasail, Goal(speed=1)),
    Workload("python-align-biopython", python.beside_biopython, Goal(speed=10)),
    Workload("python-map-mappy", python.beside_mappy, Goal(speed=2)),
    Workload("python-map-command", python.map_beside_command, Goal(time_ratio=1.2)),
    Workload("python-search-linear", partial(python.beside_pyopal, search.LINEAR), Goal(speed=2)),
    Workload("python-search-affine", partial(python.beside_pyopal, search.AFFINE), Goal(speed=2)),
    Workload(
        "python-search-command",
        partial(python.search_beside_command, search.LINEAR),
        Goal(time_ratio=1.2),
    ),
    Workload("threads-search", partial(itself.two_threads, itself.SEARCH), Goal(speed=1.85)),
    Workload("threads-pairs", partial(itself.two_threads, itself.ALIGN), THREADS_GOAL),
    Workload("threads-aureus", partial(itself.two_threads, itself.AUREUS), THREADS_GOAL),
    Workload("threads-find", partial(itself.two_threads, itself.FIND), THREADS_GOAL),
    Workload("threads-ecoli536", partial(itself.two_threads, itself.ECOLI536), THREADS_GOAL),
    Workload("threads-bee", partial(itself.two_threads, itself.BEE), THREADS_GOAL),
    Workload("threads-chrX", partial(itself.two_threads, itself.CHRX), THREADS_GOAL),
    Workload("threads-nanopore", partial(itself.two_threads, itself.NANOPORE), THREADS_GOAL),
    Workload("tenfold-queries", partial(itself.tenfold, itself.SEARCH, 0), GROWTH_GOAL),
    Workload("tenfold-database", partial(itself.tenfold, itself.SEARCH, 1), GROWTH_GOAL),
    Workload("tenfold-pairs", partial(itself.tenfold, itself.ALIGN, 0), GROWTH_GOAL),
    Workload("tenfold-distances", partial(itself.tenfold, itself.DISTANCE, 0), GROWTH_GOAL),
    Workload("tenfold-patterns", partial(itself.tenfold, itself.FIND, 0), GROWTH_GOAL),
    Workload("tenfold-text", partial(itself.tenfold, itself.FIND, 1), GROWTH_GOAL),
    Workload("tenfold-reads", partial(itself.tenfold, itself.ECOLI, 1), GROWTH_GOAL),
    Workload("tenfold-nanopore", partial(itself.tenfold, itself.NANOPORE, 1), GROWTH_GOAL),
]
