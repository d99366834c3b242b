"""The command line of `scripts/compare`."""

import argparse
import sys
from pathlib import Path
from tempfile import TemporaryDirectory

from benchmark import ROOT, BenchmarkError, build, report, timing
from benchmark.data.catalogue import REAL, STAND_INS
from benchmark.data.store import Store
from benchmark.workload import Bench, Workload
from benchmark.workloads import WORKLOADS


def parse_options() -> argparse.Namespace:
    parser = argparse.ArgumentParser(
        prog="scripts/compare",
        description="Run hirsch in turn with its peers, check that the answers agree, and print "
        "a Markdown table of speed and peak memory. The status is 1 if a tool fails or an answer "
        "differs; a missed goal only shows in the table. Stored indexes are built once and kept "
        "with the data: delete the .hix files there to time a changed index.",
        epilog=f"workloads: {', '.join(workload.name for workload in WORKLOADS)}",
    )
    add = parser.add_argument
    add("names", nargs="*", metavar="WORKLOAD", help="a name, or how names start (default: all)")
    add("--hirsch", type=Path, metavar="PATH", help="the binary (default: build a release)")
    add("--wheel", type=Path, metavar="PATH", help="the Python wheel (default: build a release)")
    add("--data", type=Path, metavar="DIR", default=ROOT / "benchmark-data", help="the data sets")
    add("--simd", metavar="LEVEL", default="auto", help="passed to hirsch (default: auto)")
    add("--runs", type=int, metavar="N", default=3, help="runs of each command (default: 3)")
    add("--check", action="store_true", help="only check answers, on small inputs cut from data/")
    options = parser.parse_args()
    if options.runs < 1:
        parser.error("--runs must be at least 1")
    for flag, path in (("--hirsch", options.hirsch), ("--wheel", options.wheel)):
        if path and not path.is_file():
            parser.error(f"{flag}: {path} is not a file")
    for name in options.names:
        if not any(workload.name.startswith(name) for workload in WORKLOADS):
            parser.error(f"no workload starts with {name}; --help lists them")
    return options


def compare(workload: Workload, binary: Path, options: argparse.Namespace) -> str:
    with TemporaryDirectory(prefix="hirsch-compare-") as folder:
        scratch = Path(folder)
        store = Store(scratch / "data", STAND_INS) if options.check else Store(options.data, REAL)
        wheel = options.wheel.resolve if options.wheel else build.wheel
        contest = workload.prepare(Bench(store, binary, options.simd, scratch, wheel))
        timings = timing.measure(contest, 1 if options.check else options.runs)
    if options.check:
        return f"{workload.name}: the answers agree"
    avx512 = report.uses_avx512(options.simd)
    return "\n".join(report.lines(workload, timings, contest.findings, avx512=avx512))


def main() -> None:
    options = parse_options()
    binary = options.hirsch.resolve() if options.hirsch else build.binary()
    chosen = [each for each in WORKLOADS if each.name.startswith(tuple(options.names) or "")]
    if not options.check:
        print(report.preamble(options.simd, options.runs), report.HEADER, sep="\n", flush=True)
    failures = 0
    for workload in chosen:
        try:
            print(compare(workload, binary, options), flush=True)
        except (BenchmarkError, OSError) as error:
            failures += 1
            print(f"error: {workload.name}: {error}", file=sys.stderr)
    if options.check:
        print(f"{len(chosen) - failures} passed, {failures} failed")
    sys.exit(1 if failures else 0)


if __name__ == "__main__":
    main()
