"""Make the manual's tables of figures, the README's table and its chart from docs/results.json.

A table stands in a page between the lines `<!-- table: NAME -->` and `<!-- end -->`.
"""

import argparse
import re
import sys
from collections.abc import Iterator, Mapping
from pathlib import Path

from benchmark import ROOT, BenchmarkError, chart, headlines, recall, report
from benchmark.results import FILE, Results
from benchmark.suite import TABLES, WORKLOADS

PLACE = re.compile(r"^(<!-- table: (\S+) -->\n).*?^(<!-- end -->)$", re.MULTILINE | re.DOTALL)
CHART = "docs/speed.svg"
RECALL = "docs/recall.svg"


def texts(results: Results) -> dict[str, str]:
    """Every table, by its name."""
    if odd := results.speed.keys() ^ {workload.name for workload in WORKLOADS}:
        raise BenchmarkError(
            f"only the workloads or only the results have {', '.join(sorted(odd))}"
        )
    setups = sorted({str(measured.setup) for measured in results.speed.values()})
    made = {
        "headlines": str(headlines.table(headlines.headlines(results.speed))),
        "setups": "\n".join(f"- {setup}" for setup in setups),
    }
    for name, workloads in TABLES.items():
        rows = [(workload.title, results.speed[workload.name]) for workload in workloads]
        has_answers = any(measured.answers for _, measured in rows)
        table = report.empty_table(*["Answers"] * has_answers)
        for title, measured in rows:
            answers = "; ".join(finding.figure for finding in measured.answers)
            table.rows += report.rows(title, measured, *[answers] * has_answers)
        made[name] = str(table)
    return made | {name: str(table) for name, table in results.accuracy.items()}


def pages(root: Path, tables: Mapping[str, str]) -> Iterator[tuple[Path, str]]:
    """Each page with its tables filled in. Every table must stand exactly once."""
    unplaced = dict(tables)

    def filled(place: re.Match[str]) -> str:
        if place[2] not in unplaced:
            raise BenchmarkError(f"the table {place[2]} is not measured, or stands twice")
        return f"{place[1]}\n{unplaced.pop(place[2])}\n\n{place[3]}"

    for page in [root / "README.md", *sorted(root.glob("docs/*.md"))]:
        yield page, PLACE.sub(filled, page.read_text(encoding="utf-8"))
    if unplaced:
        raise BenchmarkError(f"no page has a place for {', '.join(unplaced)}")


def stale(root: Path) -> dict[Path, str]:
    """What the files should hold that differ from the results."""
    results = Results.load(root / FILE.relative_to(ROOT))
    wanted = dict(pages(root, texts(results)))
    wanted[root / CHART] = chart.svg(headlines.headlines(results.speed))
    wanted[root / RECALL] = recall.svg(results.speed)
    return {
        path: text
        for path, text in wanted.items()
        if not path.exists() or path.read_text(encoding="utf-8") != text
    }


def main() -> None:
    parser = argparse.ArgumentParser(prog="scripts/tables", description=__doc__)
    parser.add_argument("--check", action="store_true", help="only fail if a file would change")
    options = parser.parse_args()
    try:
        changed = stale(ROOT)
    except BenchmarkError as error:
        sys.exit(f"error: {error}")
    names = ", ".join(str(path.relative_to(ROOT)) for path in changed)
    if options.check and changed:
        sys.exit(f"error: not as in docs/results.json: {names}; run scripts/tables")
    for path, text in changed.items():
        path.write_text(text, encoding="utf-8")
    print(f"wrote {names}" if changed else "the tables and the chart are as in docs/results.json")


if __name__ == "__main__":
    main()
