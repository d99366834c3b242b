"""The manual's plot of recall against time, for protein search."""

from collections.abc import Mapping
from io import StringIO

from matplotlib import style
from matplotlib.figure import Figure
from matplotlib.ticker import LogLocator

from benchmark.chart import AHEAD, BEHIND, STYLE
from benchmark.results import Measurement

PANELS = {"search-proteome": "2,573 proteins in 20,000", "search-homologues": "200 in 20,000"}


def svg(measured: Mapping[str, Measurement]) -> str:
    with style.context(["default", STYLE]), StringIO() as text:
        figure = Figure(figsize=(10, 4), layout="constrained")
        for number, (workload, title) in enumerate(PANELS.items(), 1):
            axes = figure.add_subplot(1, len(PANELS), number)
            timings = [measured[workload].ours, *measured[workload].peers]
            for place, timing in enumerate(sorted(timings, key=lambda it: it.seconds)):
                at = timing.seconds, 100 * (timing.recall or 0)
                label = timing.label.replace("`", "")
                axes.plot(*at, "o", color=AHEAD if label.startswith("hirsch") else BEHIND)
                # Neighbours' labels take turns above and below, so that they do not collide.
                offset = (0, -14 if place % 2 else 7)
                axes.annotate(label, at, xytext=offset, textcoords="offset points", ha="center")
            axes.set(title=title, xlabel="Seconds on one thread", ylim=(0, 110))
            axes.set(ylabel="Percent of blastp's pairs", xscale="log")
            axes.xaxis.set_major_locator(LogLocator(subs=(1, 2, 5)))
            axes.xaxis.set_major_formatter("{x:g}")
            axes.xaxis.set_minor_formatter("")
            axes.margins(x=0.25)
            axes.spines[["right", "top"]].set_visible(False)
        figure.savefig(text, format="svg", metadata={"Date": None, "Creator": None})
        return text.getvalue()
