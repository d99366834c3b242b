"""The command line of `scripts/accuracy`."""

import argparse
import sys
from pathlib import Path

from benchmark import BenchmarkError
from benchmark.accuracy import (
    chance_hits,
    homologues,
    mapq,
    real_runs,
    scores,
    small_variants,
    structural_variants,
)
from benchmark.data import store
from benchmark.markdown import Table
from benchmark.results import Results

TABLES = {
    "scores": scores,
    "small-variants": small_variants,
    "structural-variants": structural_variants,
    "mapq": mapq,
    "real-reads": real_runs,
    "homologues": homologues,
    "chance-hits": chance_hits,
}
"""Each module has `add_options`, and `run`, which shows its tables and adds them by name to its
second argument, and returns the conditions that were missed."""


def main() -> None:
    parser = argparse.ArgumentParser(
        prog="scripts/accuracy",
        description="Measure hirsch's answers against a known truth, and print a Markdown table. "
        "The status is 1 if a table's condition is missed.",
    )
    tables = parser.add_subparsers(dest="table", metavar="TABLE", required=True)
    for name, module in TABLES.items():
        summary = str(module.__doc__).splitlines()[0]
        table = tables.add_parser(name, help=summary, description=module.__doc__)
        add = table.add_argument
        add("hirsch", type=lambda path: Path(path).resolve(), help="the binary")
        add("--record", action="store_true", help="write the tables to docs/results.json")
        store.add_options(table)
        module.add_options(table)
    options = parser.parse_args()
    shown: dict[str, Table] = {}
    try:
        missed = TABLES[options.table].run(options, shown)
    except (BenchmarkError, OSError) as error:
        sys.exit(f"error: {error}")
    if options.record:
        results = Results.load()
        results.accuracy |= shown
        results.save()
    if missed:
        sys.exit("\n".join(f"missed: {condition}" for condition in missed))


if __name__ == "__main__":
    main()
