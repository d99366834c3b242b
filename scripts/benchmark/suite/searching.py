"""The workloads of `search` and `find`."""

from functools import partial

from benchmark.goals import Goal
from benchmark.workload import Workload
from benchmark.workloads import amplicons, find, genes, homologues, loci, search

EVERY_CELL = Goal(speed=3, speed_without_avx512=2.2, megabytes=100)
HOMOLOGUES = Goal(speed=2)

TABLES = {
    "every-cell": [
        Workload(
            "search-linear",
            "20 proteins in 20,000: BLOSUM62, gap 10",
            partial(search.proteins, search.LINEAR),
            EVERY_CELL,
        ),
        Workload(
            "search-affine",
            "With `--gap-open 11 --gap 1`",
            partial(search.proteins, search.AFFINE),
            EVERY_CELL,
        ),
        Workload("search-swiss", "2 proteins in 486,000", search.few_in_many, Goal(megabytes=150)),
        Workload(
            "search-gene",
            "A 1 kb gene in both strands of *E. coli*",
            search.gene_in_genome,
            Goal(speed=0.5),
        ),
        Workload(
            "search-frames",
            "`--translate`: 20 proteins in *E. coli*",
            loci.translated_cells,
            Goal(speed=1),
        ),
    ],
    "homologues": [
        Workload(
            "search-proteome",
            "The 2,573 proteins of *S. aureus* COL",
            partial(homologues.every_pair, "proteome"),
            HOMOLOGUES,
        ),
        Workload(
            "search-homologues",
            "200 proteins",
            partial(homologues.every_pair, "q200", with_exact=True),
            HOMOLOGUES,
        ),
        Workload(
            "search-large",
            "The 2,573 in 486,000 proteins, `--top 25`",
            homologues.best_in_many,
            Goal(speed=2, megabytes=600),
        ),
        Workload(
            "search-reads",
            "`--translate`: 100,000 reads of *E. coli*, `--top 25`",
            homologues.reads,
            Goal(speed=1.5),
        ),
    ],
    "screening": [
        Workload(
            "batch-genes",
            "`batch search`: 100 genes of about 1 kb in 16 bacterial genomes, at 95% and 90%",
            genes.screen,
            Goal(speed=1),
        ),
        Workload(
            "search-resfinder",
            "ResFinder's 3,153 alleles in a *Klebsiella*, at 95% and 90%",
            genes.resistance,
            Goal(speed=1.5),
        ),
        Workload(
            "search-seeded",
            "The same at 80% and 80%, with `--seeded --per-target all --best-per-locus`",
            loci.resistance_genes,
            Goal(speed=3),
        ),
        Workload(
            "search-nearest",
            "The nearest of 20,000 amplicons for 300, at 97% and 90%",
            amplicons.nearest,
            Goal(speed=2),
        ),
        Workload(
            "search-skipping",
            "The same without limits",
            amplicons.nearest_unfiltered,
            Goal(speed=10),
        ),
        Workload(
            "search-translated",
            "`--translate --seeded`: 20 proteins in *E. coli*",
            loci.proteins_in_genome,
            Goal(speed=3),
        ),
    ],
    "patterns": [
        Workload("find-many", "64 patterns", partial(find.guides, 64), Goal(speed=3)),
        Workload("find-one", "1 pattern", partial(find.guides, 1), Goal(speed=1)),
    ],
}
