"""The options that several tables share."""

import argparse
import shlex
from collections.abc import Iterable
from pathlib import Path


def positive(text: str) -> int:
    if int(text) < 1:
        raise argparse.ArgumentTypeError("must be at least 1")
    return int(text)


def add_selection(
    parser: argparse.ArgumentParser,
    flag: str,
    choices: Iterable[str],
    default: Iterable[str] | None = None,
) -> None:
    """An option that takes some of the choices, and all of them unless there is a default."""
    names = list(choices)
    chosen = list(default or names)
    summary = f"of {', '.join(names)} (default: {'all' if chosen == names else ' '.join(chosen)})"
    parser.add_argument(
        flag, nargs="+", choices=names, default=chosen, metavar="NAME", help=summary
    )


def add_simulation(parser: argparse.ArgumentParser, kept: str) -> None:
    add = parser.add_argument
    add("--seed", type=positive, default=1, metavar="N", help="of the simulation (default: 1)")
    add(
        "--flags",
        type=shlex.split,
        default=[],
        help="more flags for every run of hirsch map, as in --flags='--gap-open 10'",
    )
    add("--keep", type=lambda path: Path(path).resolve(), metavar="DIR", help=f"keep {kept} here")
