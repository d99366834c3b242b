#!/usr/bin/env python3
"""The README's first commands run, and every `console` block of the manual shows what happens.

A block's commands run in turn, in a folder that holds only `data/`. Each is followed by all of its
standard output. Standard error may be left out; if not, it comes first, and starts with `hirsch: `.
A command that needs other files belongs in an `sh` block.
"""

import difflib
import os
import re
import signal
import subprocess
from collections.abc import Iterator
from pathlib import Path
from tempfile import TemporaryDirectory

from manual import README, blocks, new_folder, pages

# What a summary says of the machine.
VARYING = re.compile(r"(?<= in )[\d.]+ s\b|\d+ threads?, \w+(?=\)$)", re.MULTILINE)
# `head` ends the commands before it.
SUCCESS = (0, 128 + signal.SIGPIPE)


def run(command: str, folder: Path) -> subprocess.CompletedProcess[str]:
    return subprocess.run(
        ["bash", "-o", "pipefail", "-c", command],
        cwd=folder,
        stdin=subprocess.DEVNULL,
        capture_output=True,
        encoding="utf-8",
        check=False,
    )


def first_command_faults(command: str) -> Iterator[str]:
    with new_folder() as folder:
        result = run(command, folder)
        paths = [*folder.glob("*"), *folder.glob("*/summary.tsv")]
        written = any(path.is_file() and path.stat().st_size for path in paths)
    if result.returncode != 0:
        yield f"{README}: `{command}` exits with {result.returncode}:\n{result.stderr}"
    elif not (result.stdout or written):
        yield f"{README}: `{command}` writes nothing"


def console_faults(page: Path, block: str) -> Iterator[str]:
    before, *examples = re.split(r"^\$ ", block, flags=re.MULTILINE)
    if before or not examples:
        yield f"{page}: a `console` block does not start with `$ `:\n{block}"
    with new_folder() as folder:
        for example in examples:
            command, shown = example.split("\n", 1)
            result = run(command, folder)
            if (result.returncode in SUCCESS) == ("hirsch: error: " in shown):
                yield f"{page}: `{command}` exits with {result.returncode}:\n{result.stderr}"
                continue
            printed = (result.stderr if shown.startswith("hirsch: ") else "") + result.stdout
            expected, actual = (VARYING.sub("…", text).splitlines() for text in (shown, printed))
            if expected != actual:
                lines = difflib.unified_diff(expected, actual, "shown", "printed", lineterm="")
                yield "\n".join([f"{page}: `{command}` prints something else:", *lines])


def check() -> None:
    lines = "".join(blocks(README, "sh")).splitlines()
    commands = [line for line in lines if line.startswith("hirsch ")]
    consoles = [(page, block) for page in pages() for block in blocks(page, "console")]
    if not (commands and consoles):
        raise SystemExit(f"found {len(commands)} first commands and {len(consoles)} blocks")

    faults = [fault for command in commands for fault in first_command_faults(command)]
    faults += [fault for page, block in consoles for fault in console_faults(page, block)]
    if faults:
        raise SystemExit("\n\n".join(faults))
    print(f"{len(commands)} first commands run, and {len(consoles)} blocks show what is printed")


if __name__ == "__main__":
    with TemporaryDirectory() as programs:
        Path(programs, "hirsch").symlink_to(Path(os.environ["HIRSCH"]).resolve())
        os.environ["PATH"] = programs + os.pathsep + os.environ["PATH"]
        check()
