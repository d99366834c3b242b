"""The command line of `scripts/accuracy`."""

import argparse
import sys
from pathlib import Path

from benchmark import ROOT, BenchmarkError
from benchmark.accuracy import mapq, scores, small_variants, structural_variants

TABLES = {
    "scores": scores,
    "small-variants": small_variants,
    "structural-variants": structural_variants,
    "mapq": mapq,
}
"""Each module has `add_options`, and `run`, which prints and returns the conditions missed."""


def main() -> None:
    parser = argparse.ArgumentParser(
        prog="scripts/accuracy",
        description="Measure hirsch map against a known truth, and print a Markdown table. "
        "The status is 1 if a table's condition is missed.",
    )
    tables = parser.add_subparsers(dest="table", metavar="TABLE", required=True)
    for name, module in TABLES.items():
        summary = str(module.__doc__).splitlines()[0]
        table = tables.add_parser(name, help=summary, description=module.__doc__)
        add = table.add_argument
        add("hirsch", type=lambda path: Path(path).resolve(), help="the binary")
        add(
            "--data",
            type=lambda path: Path(path).resolve(),
            metavar="DIR",
            default=ROOT / "benchmark-data",
            help="the data sets; simulations and the peers' results are cached in DIR/accuracy",
        )
        module.add_options(table)
    options = parser.parse_args()
    try:
        missed = TABLES[options.table].run(options)
    except (BenchmarkError, OSError) as error:
        sys.exit(f"error: {error}")
    if missed:
        sys.exit("\n".join(f"missed: {condition}" for condition in missed))


if __name__ == "__main__":
    main()
