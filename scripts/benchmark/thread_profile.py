"""How much of a job more threads cannot share, from the time that each of its threads runs."""

import os
import subprocess
import time
from dataclasses import dataclass
from pathlib import Path

from benchmark import BenchmarkError
from benchmark.process import Command

SAMPLE_SECONDS = 0.01
WORKER = "worker"
"""The name of hirsch's computing threads. The others read, decompress or write."""


@dataclass(frozen=True)
class Profile:
    """Shares of all the time that the job's threads ran."""

    serial: float
    """With no second thread running."""
    busiest: float
    """Of the busiest thread that is no worker, which runs beside the workers but only once."""

    def most_gain(self, threads: int) -> float:
        """Amdahl's law, unless the workers would wait for that one thread."""
        return 1 / max(self.serial + (1 - self.serial) / threads, self.busiest)


def of(command: Command) -> Profile:
    """Runs a command of two threads on two cores."""
    cores = ",".join(map(str, sorted(os.sched_getaffinity(0))[-2:]))
    words = ["taskset", "--cpu-list", cores, *map(str, command.arguments)]
    threads: dict[str, tuple[str, float]] = {}
    command.output.unlink(missing_ok=True)
    start = time.perf_counter()
    process = os.posix_spawnp(words[0], words, os.environ)
    while (ended := os.wait4(process, os.WNOHANG))[0] == 0:
        threads |= _threads(process)
        time.sleep(SAMPLE_SECONDS)
    # On average, it ended in the middle of the last wait.
    wall = time.perf_counter() - start - SAMPLE_SECONDS / 2
    if ended[1] != 0:
        raise BenchmarkError(f"`{subprocess.list2cmdline(words)}` failed")
    total = ended[2].ru_utime + ended[2].ru_stime
    others = [seconds for name, seconds in threads.values() if name != WORKER]
    # The wall time is the serial time, and half of the rest.
    serial = min(max(2 * wall - total, 0), total)
    return Profile(serial / total, max(others, default=0) / total)


def _threads(process: int) -> dict[str, tuple[str, float]]:
    """Each thread's name and seconds so far, by its id."""
    found = {}
    for task in Path(f"/proc/{process}/task").iterdir():
        try:
            name, counts = ((task / file).read_text() for file in ("comm", "schedstat"))
        except OSError:
            continue
        found[task.name] = (name.strip(), int(counts.split()[0]) / 1e9)
    return found
