"""Runs the commands of a contest in turn."""

from dataclasses import dataclass
from statistics import median

from benchmark import process
from benchmark.process import Command, Usage
from benchmark.workload import Contest

MIN_SECONDS = 0.001
"""What is left of a time if noise makes the start-up take as long as the whole."""


@dataclass(frozen=True)
class Timing:
    """A command's median time and highest peak of memory."""

    command: Command
    seconds: float
    megabytes: float
    start_up_seconds: float = 0
    """What `seconds` leaves out, if the command has a `start_up`."""

    @property
    def speed(self) -> float:
        return self.command.work / self.seconds


def measure(contest: Contest, runs: int) -> list[Timing]:
    """Our timing, then the peers'. The answers are checked after the first round."""
    commands = [contest.ours, *contest.peers]
    usages = [(command, [_run(command)]) for command in commands]
    contest.check()
    for _ in range(runs - 1):
        for command, so_far in usages:
            if not command.slow:
                so_far.append(_run(command))
    return [_timing(command, each) for command, each in usages]


def _run(command: Command) -> tuple[Usage, float]:
    """The usage of the whole, and the seconds of its start-up. The first caches the files."""
    whole = process.run(command)
    return whole, process.run(command.start_up).seconds if command.start_up else 0


def _timing(command: Command, runs: list[tuple[Usage, float]]) -> Timing:
    start_up = median(seconds for _, seconds in runs)
    seconds = max(median(whole.seconds for whole, _ in runs) - start_up, MIN_SECONDS)
    return Timing(command, seconds, max(whole.megabytes for whole, _ in runs), start_up)
