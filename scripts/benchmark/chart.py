"""Draw the README's table of speeds as a bar chart."""

import argparse
import re
from pathlib import Path

from matplotlib import rc_context
from matplotlib.figure import Figure

from benchmark import ROOT
from benchmark.report import TIMES

DASH = "\N{EN DASH}"
# The work, the peer, the speed as it is written, and its lowest and highest values.
ROW = re.compile(
    rf"^\| ([^|\n]+) \| ([^|\n]+) \| (([\d.]+)(?:{TIMES}?[-{DASH}]([\d.]+))?{TIMES}) \|",
    re.MULTILINE,
)
AHEAD, BEHIND = "tab:blue", "tab:orange"


def plot(path: Path, rows: list[tuple[str, str, str, str, str]]) -> None:
    """Bars start at equal speed, on a logarithmic scale, and are pale where a range varies."""
    figure = Figure(figsize=(9, 0.8 + 0.34 * len(rows)), layout="constrained")
    axes = figure.add_subplot()
    ranges = [(float(low), float(high or low)) for *_, low, high in rows]
    for place, ((_, peer, speed, *_), (low, high)) in enumerate(zip(rows, ranges, strict=True)):
        for ends, colour in (
            ((max(low, 1), max(high, 1)), AHEAD),
            ((min(high, 1), min(low, 1)), BEHIND),
        ):
            for end, alpha in zip(ends, (1, 0.45), strict=True):
                axes.barh(place, end - 1, left=1, height=0.65, color=colour, alpha=alpha)
        label, at = f"{speed} {_plain(peer)}", (max(high, 1), place)
        axes.annotate(label, at, xytext=(4, 0), textcoords="offset points", va="center")
    axes.axvline(1, color="black", linewidth=1)
    axes.set_xscale("log")
    axes.minorticks_off()
    least, most = min(1, *(low for low, _ in ranges)), max(1, *(high for _, high in ranges))
    ticks = [step * 10.0**power for power in range(-3, 4) for step in (1, 3)]
    axes.set_xticks(ticks, [f"{tick:g}{TIMES}" for tick in ticks])
    axes.set_yticks(range(len(rows)), [_plain(work) for work, *_ in rows])
    axes.set(xlim=(0.8 * least, 3 * most), xlabel="Times as fast as the other tool, on one thread")
    axes.invert_yaxis()
    axes.tick_params(left=False)
    axes.spines[["left", "right", "top"]].set_visible(False)
    with rc_context({"svg.fonttype": "none", "svg.hashsalt": "hirsch"}):
        figure.savefig(path, metadata={"Date": None}, bbox_inches="tight")


def _plain(markdown: str) -> str:
    return re.sub(r"\\(.)|[*`]", r"\1", markdown)


def main() -> None:
    parser = argparse.ArgumentParser(prog="scripts/chart", description=__doc__)
    parser.add_argument("plot", type=Path, help="the file to write, as SVG or PNG")
    options = parser.parse_args()
    rows = ROW.findall((ROOT / "README.md").read_text(encoding="utf-8"))
    if not rows:
        raise SystemExit("error: README.md has no table of speeds")
    plot(options.plot, rows)


if __name__ == "__main__":
    main()
