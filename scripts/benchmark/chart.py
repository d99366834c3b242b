"""Draw the README's table of speeds as a bar chart."""

import argparse
import re
from pathlib import Path

from matplotlib import rc_context
from matplotlib.figure import Figure

from benchmark import ROOT
from benchmark.report import TIMES

ROW = re.compile(rf"^\| (.+) \| (.+) \| ([\d.]+){TIMES} \|$", re.MULTILINE)


def plot(path: Path, rows: list[tuple[str, str, str]]) -> None:
    figure = Figure(figsize=(8, 0.8 + 0.34 * len(rows)), layout="constrained")
    axes = figure.add_subplot()
    speeds = [float(speed) for *_, speed in rows]
    bars = axes.barh([work.replace("*", "") for work, *_ in rows], speeds, height=0.65)
    axes.bar_label(bars, [f"{speed}{TIMES} {peer}" for _, peer, speed in rows], padding=4)
    axes.axvline(1, color="black", linewidth=1)
    axes.set(xlim=(0, 1.3 * max(speeds)), xlabel="Times as fast as the other tool, on one thread")
    axes.invert_yaxis()
    axes.tick_params(left=False)
    axes.spines[["left", "right", "top"]].set_visible(False)
    with rc_context({"svg.fonttype": "none", "svg.hashsalt": "hirsch"}):
        figure.savefig(path, metadata={"Date": None})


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
