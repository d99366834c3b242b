"""What a row of the comparison is made of."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from itertools import count
from pathlib import Path

from benchmark import build
from benchmark.data.store import Store
from benchmark.process import Command

Finding = tuple[str, bool]
"""A goal in words, and whether it is met."""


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
        self.data = store.path
        self.kept = store.kept
        self.binary = binary
        self._simd = simd
        self._scratch = scratch
        self._numbers = count()

    def new_file(self, suffix: str) -> Path:
        return self._scratch / f"{next(self._numbers)}{suffix}"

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
    check: Callable[[], None]
    """Called when every command has run once. Raises BenchmarkError if the answers differ."""
    findings: Sequence[Finding] = ()
    """Goals for the answers, which `check` adds."""


@dataclass(frozen=True)
class Goal:
    speed: float | None = None
    """At least this many times the fastest peer's."""
    speed_without_avx512: float | None = None
    megabytes: float | None = None
    """At most."""
    memory_ratio: float | None = None
    """At most this many times the smallest peer's peak."""
    time_ratio: float | None = None
    """At most this many times the fastest peer's time."""
    start_up_seconds: float | None = None
    """At most."""

    def eased(self, share: float) -> "Goal":
        def scaled(figure: float | None, factor: float) -> float | None:
            return figure and figure * factor

        return Goal(
            speed=scaled(self.speed, 1 - share),
            speed_without_avx512=scaled(self.speed_without_avx512, 1 - share),
            megabytes=scaled(self.megabytes, 1 + share),
            memory_ratio=scaled(self.memory_ratio, 1 + share),
            time_ratio=scaled(self.time_ratio, 1 + share),
            start_up_seconds=scaled(self.start_up_seconds, 1 + share),
        )


@dataclass(frozen=True)
class Workload:
    name: str
    prepare: Callable[[Bench], Contest]
    goal: Goal
