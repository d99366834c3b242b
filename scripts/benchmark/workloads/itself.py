"""hirsch beside itself: on two threads, and on ten times the input."""

import shlex
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from benchmark import answers, fasta, sam, thread_profile
from benchmark.goals import TIMES, Finding
from benchmark.process import Command
from benchmark.workload import Bench, Contest

GROWTH = 10
MANY_THREADS = 16


@dataclass(frozen=True)
class Job:
    command: str
    data_sets: tuple[str, ...]
    flags: str = ""

    @property
    def output_format(self) -> str:
        return "sam" if self.command == "map" else "tsv"

    def arguments(self, files: list[Path]) -> list[str | Path]:
        return [self.command, *files, *self.flags.split()]


SEARCH = Job("search", ("q20", "uniprot20k"))
SEEDED = Job("search", ("q200", "uniprot20k"), "--seeded --preset blastp --max-evalue 0.001")
DIFF = Job("diff", ("aureus-col", "aureus-n315"))
VIRUSES = Job("diff", ("sars", "sars-genomes"), "--per-record")
ALIGN = Job("align", ("amp500", "amp500"))
DISTANCE = Job("distance", ("amp500", "amp500"))
AUREUS = Job("align", ("aureus",))
FIND = Job("find", ("chrX-guides", "chrX"), "-k 3")
ECOLI = Job("map", ("ecoli", "ecoli-reads"))
ECOLI536 = Job("map", ("ecoli536", "ecoli-reads"))
BEE = Job("map", ("bee-viruses", "bee-reads"), "--exhaustive")
CHRX = Job("map", ("chrX", "chrX-reads"))
NANOPORE = Job("map", ("ecoli", "nanopore"))


def two_threads(job: Job, bench: Bench) -> Contest:
    """Beside two separate processes, which show what the machine's second core is worth."""
    arguments = job.arguments([bench.data(name) for name in job.data_sets])
    two = bench.hirsch(*arguments, threads=2, output_format=job.output_format)
    one = bench.hirsch(*arguments, label="itself on one thread", output_format=job.output_format)
    first, second = (bench.hirsch(*arguments, output_format=job.output_format) for _ in range(2))
    lines = [shlex.join(map(str, each.arguments)) for each in (first, second)]
    at_once = ["sh", "-c", f"{lines[0]} & {lines[1]} && wait $!"]
    separate = Command("two processes, per job", at_once, first.output, threads=2, work=2)
    findings: list[Finding] = []

    def check() -> None:
        results = list(_results(one.output))
        answers.require(bool(results), "there are no results")
        answers.require(results == list(_results(two.output)), "threads change the output")
        profile = thread_profile.of(two)
        gain = profile.most_gain(MANY_THREADS)
        words = f"{profile.serial:.0%} serial, {profile.busiest:.0%} in one reader or writer"
        words += f"; up to {gain:.0f}{TIMES} on {MANY_THREADS} threads"
        findings.append(Finding(words, "at most 10% serial", profile.serial <= 0.1))

    return Contest(two, [separate], check, findings, others=[one])


def tenfold(job: Job, grown: int, bench: Bench) -> Contest:
    """The job with ten copies of one of its inputs. In linear time, the speeds are equal."""
    files = [bench.data(name) for name in job.data_sets]
    label, output_format = "itself on a tenth, per record", job.output_format
    usual = bench.hirsch(*job.arguments(files), label=label, output_format=output_format)
    files[grown] = _copies(files[grown], bench.new_file(files[grown].suffix))
    large = bench.hirsch(*job.arguments(files), work=GROWTH, output_format=output_format)

    def check() -> None:
        # A read's name decides among places that tie, which can change its number of parts.
        results = sam.first_mates if job.command == "map" else _results
        few, many = (sum(1 for _ in results(it.output)) for it in (usual, large))
        answers.require(few > 0, "there are no results")
        # A query's hits are limited, however large the database.
        least = few if (job.command, grown) == ("search", 1) else GROWTH * few
        answers.require(least <= many <= GROWTH * few, f"{few} results grow to {many}")

    return Contest(large, [usual], check)


def _copies(source: Path, path: Path) -> Path:
    """Writes all records again and again, under new names. A FASTQ record has four lines."""
    if source.suffix == ".fa":
        records = ((copy, it) for copy in range(GROWTH) for it in fasta.read(source))
        fasta.write(path, (it._replace(header=f"{copy}-{it.header}") for copy, it in records))
        return path
    lines = source.read_text().splitlines()
    with path.open("w") as file:
        for copy in range(GROWTH):
            for name, letters, qualities in zip(lines[::4], lines[1::4], lines[3::4], strict=True):
                file.write(f"@{copy}-{name[1:]}\n{letters}\n+\n{qualities}\n")
    return path


def _results(path: Path) -> Iterator[bytes]:
    """The lines below the header."""
    with path.open("rb") as lines:
        next(lines)
        yield from (line for line in lines if not line.startswith(b"@"))
