"""What a row of the comparison is made of."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import count
from pathlib import Path

from benchmark import build
from benchmark.data.store import Store, run_quietly
from benchmark.goals import Finding, Goal
from benchmark.process import Command


class Bench:
    """The data, the binary, the wheel and a scratch folder for one workload."""

    def __init__(
        self,
        store: Store,
        binary: Path,
        simd: str,
        scratch: Path,
        wheel: Callable[[], Path] = build.wheel,
    ) -> None:
        self.wheel = wheel
        self.store = store
        self.data = store.path
        self.pair = store.pair
        self.binary = binary
        self._simd = simd
        self._scratch = scratch
        self._numbers = count()

    def new_file(self, suffix: str) -> Path:
        return self._scratch / f"{next(self._numbers)}{suffix}"

    def index(self, name: str) -> Path:
        """hirsch's index of a data set, which is kept with the data."""

        def make(path: Path) -> None:
            arguments = [self.binary, "index", self.data(name), "-o", path]
            run_quietly([str(argument) for argument in arguments], path.parent)

        return self.store.kept(f"{name}.hix", make)

    def hirsch(
        self,
        *arguments: str | Path,
        label: str = "hirsch",
        threads: int = 1,
        work: int = 1,
        output_format: str = "tsv",
        output_flag: str = "-o",
    ) -> Command:
        output = self.new_file(f".{output_format}")
        flags = f"--quiet --threads {threads} --simd {self._simd}".split()
        command = [self.binary, *arguments, *flags, output_flag, output]
        return Command(label, command, output, threads=threads, work=work)


@dataclass(frozen=True)
class Contest:
    ours: Command
    peers: Sequence[Command]
    """Those that the goal is measured against."""
    check: Callable[[], None]
    """Called when every command has run once. Raises BenchmarkError if the answers differ."""
    findings: Sequence[Finding] = ()
    """Goals for the answers, which `check` adds."""
    others: Sequence[Command] = ()
    """Timed and shown like the peers, but no part of the goal."""
    recalls: Mapping[str, float] = field(default_factory=dict)
    """By a command's label, which `check` adds."""


@dataclass(frozen=True)
class Workload:
    name: str
    title: str
    """What its row says in the manual."""
    prepare: Callable[[Bench], Contest]
    goal: Goal
