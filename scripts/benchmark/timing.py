"""Runs the commands of a contest in turn."""

from statistics import median

from benchmark import process
from benchmark.goals import Timing
from benchmark.process import Command, Usage
from benchmark.workload import Contest

MIN_SECONDS = 0.001
"""What is left of a time if noise makes the start-up take as long as the whole."""
SLOW_SECONDS = 30
"""A command that takes longer is timed once."""


def measure(contest: Contest, runs: int) -> list[Timing]:
    """Our timing, the peers' and the others'. The answers are checked after the first round."""
    commands = [contest.ours, *contest.peers, *contest.others]
    usages = [(command, [_run(command)]) for command in commands]
    contest.check()
    for _ in range(runs - 1):
        for command, so_far in usages:
            first, _ = so_far[0]
            if first.seconds <= SLOW_SECONDS:
                so_far.append(_run(command))
    return [_timing(command, each, contest.recalls.get(command.label)) for command, each in usages]


def _run(command: Command) -> tuple[Usage, float]:
    """The usage of the whole, and the seconds of its start-up. The first caches the files."""
    whole = process.run(command)
    return whole, process.run(command.start_up).seconds if command.start_up else 0


def _timing(command: Command, runs: list[tuple[Usage, float]], recall: float | None) -> Timing:
    start_up = median(seconds for _, seconds in runs)
    seconds = max(median(whole.seconds for whole, _ in runs) - start_up, MIN_SECONDS)
    return Timing(
        command.label,
        seconds=round(seconds, 4),
        megabytes=round(max(whole.megabytes for whole, _ in runs), 1),
        runs=len(runs),
        work=command.work,
        start_up_seconds=round(start_up, 4) if command.start_up else None,
        recall=recall and round(recall, 4),
    )
