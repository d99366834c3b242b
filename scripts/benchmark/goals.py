"""What a workload must reach, and whether it did."""

from collections.abc import Iterator, Sequence
from dataclasses import astuple, dataclass

TIMES = "\N{MULTIPLICATION SIGN}"


@dataclass(frozen=True)
class Finding:
    """Something that was measured, and the goal that it is held to, both in words."""

    figure: str
    goal: str
    is_met: bool


@dataclass(frozen=True)
class Timing:
    """A command's median time and highest peak of memory."""

    label: str
    seconds: float
    megabytes: float
    runs: int
    work: int = 1
    """The size of the job, where the commands that are compared have different ones."""
    start_up_seconds: float | None = None
    """What `seconds` leaves out."""
    recall: float | None = None
    """The share of the known answers that it found, if they are known."""

    def speed_over(self, other: "Timing") -> float:
        return (self.work / self.seconds) / (other.work / other.seconds)


@dataclass(frozen=True)
class Goal:
    """Limits on time and memory. At least one is set, so that every workload can miss its goal."""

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

    def __post_init__(self) -> None:
        limits = [limit for limit in astuple(self) if limit is not None]
        if not limits or min(limits) <= 0:
            raise ValueError("a goal needs a limit, and limits are above 0")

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

    def verdicts(self, ours: Timing, peers: Sequence[Timing], *, avx512: bool) -> Iterator[Finding]:
        if least := self.speed if avx512 else self.speed_without_avx512 or self.speed:
            speed = min(map(ours.speed_over, peers))
            yield Finding(f"{speed:.2f}{TIMES}", f"at least {least:g}{TIMES}", speed >= least)
        if self.time_ratio:
            ratio = max(peer.speed_over(ours) for peer in peers)
            yield _at_most(ratio, self.time_ratio, f"{TIMES} the time")
        if self.start_up_seconds:
            if ours.start_up_seconds is None:
                raise ValueError("a goal for the start-up needs a command that has one")
            yield _at_most(ours.start_up_seconds, self.start_up_seconds, " s to open")
        if self.megabytes:
            yield _at_most(ours.megabytes, self.megabytes, " MB")
        if self.memory_ratio:
            ratio = ours.megabytes / min(peer.megabytes for peer in peers)
            yield _at_most(ratio, self.memory_ratio, f"{TIMES} the memory")


def _at_most(figure: float, limit: float, unit: str) -> Finding:
    return Finding(f"{figure:.2f}{unit}", f"at most {limit:g}", figure <= limit)
