"""The workloads of `diff`."""

from functools import partial

from benchmark.goals import Goal
from benchmark.workload import Workload
from benchmark.workloads import genomes

TABLES = {
    "genomes": [
        Workload(
            "diff-strains",
            "*S. aureus* N315 against COL",
            partial(genomes.two_strains, "aureus-col", "aureus-n315"),
            Goal(speed=8),
        ),
        Workload(
            "diff-viruses",
            "`--per-record`: 418 genomes of SARS-CoV-2",
            genomes.viruses,
            Goal(speed=3),
        ),
    ],
}
