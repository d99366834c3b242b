"""Prints Markdown tables, a row as soon as it is known."""

from collections.abc import Iterable, Sequence


def row(cells: Iterable[str]) -> None:
    print(f"| {' | '.join(cells)} |", flush=True)


def header(labels: Sequence[str], figures: Sequence[str]) -> None:
    """Columns of labels are aligned to the left, and those of figures to the right."""
    row([*labels, *figures])
    print("|" + "---|" * len(labels) + "--:|" * len(figures))


def share(part: int, whole: int) -> str:
    return f"{part:,} of {whole:,}" + (f" ({part / whole:.2%})" if 0 < part < whole else "")
