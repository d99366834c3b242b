"""The parts of a run as one file, with one header. Memory does not grow with their size."""

import gzip
import json
import subprocess
from collections.abc import Iterable, Iterator
from contextlib import ExitStack
from itertools import takewhile, zip_longest
from pathlib import Path

from .plan import SAM_FORMATS, Plan

SEPARATORS = {"tsv": b"\t", "csv": b","}
"""Of the formats that have a header line."""

LAST_MATE, SECONDARY, SUPPLEMENTARY = 0x80, 0x100, 0x800


def merge(plan: Plan, output: str) -> None:
    """Writes `output`, which appears only once it is complete."""
    merged = sam(plan) if plan.format in SAM_FORMATS else table(plan)
    unfinished = Path(f"{output}.unfinished")
    with ExitStack() as stack:
        stack.callback(unfinished.unlink, missing_ok=True)
        if plan.format == "bam":
            write_bam(merged, unfinished)
        else:
            with unfinished.open("wb") as file:
                file.writelines(merged)
        unfinished.replace(output)


def write_bam(text: Iterable[bytes], path: Path) -> None:
    command = ["samtools", "view", "--bam", "--no-PG", "--output", str(path), "-"]
    with subprocess.Popen(command, stdin=subprocess.PIPE) as samtools:
        assert samtools.stdin is not None
        samtools.stdin.writelines(text)
    if samtools.returncode:
        raise subprocess.CalledProcessError(samtools.returncode, command)


def lines(part: str) -> Iterator[bytes]:
    with gzip.open(part) as file:
        yield from file


def sam(plan: Plan) -> Iterator[bytes]:
    """Every query has records, so taking the shards' queries in turn restores their order."""
    first, *others = (header(plan.part(key, 1)) for key in plan.samples)
    yield from first
    yield from (line for other in others for line in other if line.startswith(b"@RG\t"))
    for key in plan.samples:
        for turn in zip_longest(*map(queries, plan.parts(key)), fillvalue=b""):
            yield from turn


def header(part: str) -> Iterator[bytes]:
    return takewhile(lambda line: line.startswith(b"@"), lines(part))


def queries(part: str) -> Iterator[bytes]:
    """The records of each query or pair. Names may repeat, but each has one first primary."""
    records: list[bytes] = []
    current, has_primary = b"", False
    for line in lines(part):
        if line.startswith(b"@"):
            continue
        name, flag, _ = line.split(b"\t", 2)
        is_primary = not int(flag) & (LAST_MATE | SECONDARY | SUPPLEMENTARY)
        if records and (name != current or (is_primary and has_primary)):
            yield b"".join(records)
            records, has_primary = [], False
        records.append(line)
        current, has_primary = name, has_primary or is_primary
    yield b"".join(records)


def table(plan: Plan) -> Iterator[bytes]:
    """A query without hits leaves no row, so the parts can only follow each other."""
    needs_header = True
    for key, sample in plan.samples.items():
        end = b"" if sample.name is None else ending(sample.name, plan.format)
        for rows in map(lines, plan.parts(key)):
            if plan.format in SEPARATORS:
                columns = next(rows)
                if needs_header:
                    yield columns[:-1] + SEPARATORS[plan.format] + b"sample\n" if end else columns
                    needs_header = False
            cut = -len(b"}\n" if plan.format == "jsonl" else b"\n")
            yield from (row[:cut] + end for row in rows) if end else rows


def ending(sample: str, format_name: str) -> bytes:
    """The end of a row, with the sample as its last field."""
    match format_name:
        case "jsonl":
            field = f',"sample":{json.dumps(sample)}}}'
        case "csv":
            # The apostrophe keeps a spreadsheet from running the name as a formula.
            text = f"'{sample}" if sample[0] in "=+-@" else sample
            field = ',"' + text.replace('"', '""') + '"'
        case "paf":
            field = f"\tSM:Z:{sample}"
        case _:
            field = f"\t{sample}"
    return f"{field}\n".encode()
