"""The Markdown table of results."""

import platform
import re
from collections.abc import Iterator, Sequence
from pathlib import Path

from benchmark.timing import Timing
from benchmark.workload import Finding, Goal, Workload

TIMES = "\N{MULTIPLICATION SIGN}"
HEADER = (
    "| Workload | Seconds | MB | Against | Seconds | MB | Speed | Goal |\n"
    "|---|--:|--:|---|--:|--:|--:|---|"
)


def preamble(simd: str, runs: int) -> str:
    return f"{_cpu('model name') or platform.machine()}, `--simd {simd}`, median of {runs}.\n"


def uses_avx512(simd: str) -> bool:
    # hirsch asks for the AVX-512 of Ice Lake and Zen 4, the first with VBMI2.
    return simd == "avx512" or (simd == "auto" and "avx512_vbmi2" in _cpu("flags").split())


def lines(
    workload: Workload, timings: Sequence[Timing], findings: Sequence[Finding], *, avx512: bool
) -> Iterator[str]:
    """A line for each peer, the fastest first."""
    ours, *peers = timings
    peers.sort(key=lambda peer: peer.speed, reverse=True)
    goals = "; ".join(
        f"{goal}: {'met' if met else '**missed**'}"
        for goal, met in [*_verdicts(workload.goal, ours, peers, avx512=avx512), *findings]
    )
    if not peers:
        cells = [f"`{workload.name}`", *_usage(ours), "", "", "", "", goals]
        yield f"| {' | '.join(cells)} |"
    for peer in peers:
        first = peer is peers[0]
        cells = [
            *([f"`{workload.name}`", *_usage(ours)] if first else ["", "", ""]),
            peer.command.label + (" (one run)" if peer.command.slow else ""),
            *_usage(peer),
            f"{ours.speed / peer.speed:.2f}{TIMES}",
            goals if first else "",
        ]
        yield f"| {' | '.join(cells)} |"


def _verdicts(
    goal: Goal, ours: Timing, peers: Sequence[Timing], *, avx512: bool
) -> Iterator[Finding]:
    if speed := goal.speed if avx512 else goal.speed_without_avx512 or goal.speed:
        yield f"{speed:g}{TIMES}", ours.speed >= speed * max(peer.speed for peer in peers)
    if goal.time_ratio:
        ratio = max(peer.speed for peer in peers) / ours.speed
        yield f"{ratio:.2f}{TIMES} the time, of {goal.time_ratio:g}", ratio <= goal.time_ratio
    if goal.start_up_seconds:
        yield (
            f"opens in {goal.start_up_seconds:g} s",
            ours.start_up_seconds <= goal.start_up_seconds,
        )
    if goal.megabytes:
        yield f"{goal.megabytes:g} MB", ours.megabytes <= goal.megabytes
    if goal.memory_ratio:
        limit = goal.memory_ratio * min(peer.megabytes for peer in peers)
        yield f"{goal.memory_ratio:g}{TIMES} the memory", ours.megabytes <= limit


def _usage(timing: Timing) -> list[str]:
    start_up = f" (and {timing.start_up_seconds:.3f} to open)" if timing.command.start_up else ""
    return [f"{timing.seconds:.3f}{start_up}", f"{timing.megabytes:.1f}"]


def _cpu(field: str) -> str:
    found = re.search(rf"^{field}\s*: (.*)", Path("/proc/cpuinfo").read_text(), re.MULTILINE)
    return found[1] if found else ""
