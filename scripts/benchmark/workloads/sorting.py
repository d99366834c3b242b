"""`hirsch map --sort`, beside a pipe into samtools and beside itself on ten times the reads."""

import shlex
import subprocess
from dataclasses import replace
from pathlib import Path

from benchmark import answers
from benchmark.goals import Finding
from benchmark.process import Command
from benchmark.workload import Bench, Contest
from benchmark.workloads.itself import GROWTH

PRESET = ("--preset", "short-reads")


def beside_samtools(reference: str, reads: str, bench: Bench) -> Contest:
    job = ("map", bench.index(reference), *bench.pair(reads), *PRESET)
    ours = bench.hirsch(*job, "--sort", output_format="bam")

    def piped(label: str, sort: str) -> Command:
        output = bench.new_file(".bam")
        unsorted = shlex.join(map(str, bench.hirsch(*job).arguments[:-2]))
        line = f"{unsorted} | {sort.format(shlex.quote(str(output)))}"
        return Command(label, ["bash", "-o", "pipefail", "-c", line], output)

    usual = piped("samtools `sort`, then `index`", "samtools sort -o {0} && samtools index {0}")
    fastest = piped("samtools `sort -l 1 --write-index`", "samtools sort -l 1 --write-index -o {}")
    findings: list[Finding] = []

    def check() -> None:
        own, theirs = (_digest(command.output) for command in (ours, usual))
        answers.require(own == theirs, "the records, or their order, differ")
        size = ours.output.stat().st_size / usual.output.stat().st_size
        findings.append(Finding(f"{size:.2f} times the size", "at most 1.3", size <= 1.3))

    return Contest(ours, [usual, fastest], check, findings)


def tenfold(reference: str, reads: str, bench: Bench) -> Contest:
    """The reads come ten times through pipes, which spares the disk."""
    files = bench.pair(reads)
    job = ("map", bench.index(reference), *PRESET, "--sort")
    usual = bench.hirsch(*job, *files, label="itself on a tenth, per record", output_format="bam")
    large = bench.hirsch(*job, work=GROWTH, output_format="bam")
    pipes = (f"<(cat {shlex.join([str(file)] * GROWTH)})" for file in files)
    line = " ".join([shlex.join(map(str, large.arguments)), *pipes])

    def check() -> None:
        few, many = (_indexed_records(command.output) for command in (usual, large))
        answers.require(0 < GROWTH * few == many, f"{few} records grow to {many}")

    return Contest(replace(large, arguments=["bash", "-c", f"exec {line}"]), [usual], check)


def _digest(bam: Path) -> bytes:
    line = 'samtools view "$0" | md5sum'
    return subprocess.check_output(["bash", "-o", "pipefail", "-c", line, bam])


def _indexed_records(bam: Path) -> int:
    rows = subprocess.check_output(["samtools", "idxstats", bam], text=True).splitlines()
    return sum(int(count) for row in rows for count in row.split("\t")[2:])
