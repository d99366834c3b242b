"""These tests run against an installed wheel, and compare it with the binary in $HIRSCH."""

import csv
import os
import random
import subprocess
import sys
from pathlib import Path

import pytest

DATA = Path(__file__).resolve().parents[3] / "data"
COMMAND = Path(sys.executable).with_name("hirsch")
PROTEINS, QUERIES = DATA / "proteins.fa", DATA / "protein-queries.fa"
VIRUSES, READS = DATA / "bee-viruses.fa", DATA / "bee-reads.fq"
HUMAN, ORANG = DATA / "mt-human.fa", DATA / "mt-orang.fa"


def flags(keywords):
    for keyword, value in keywords.items():
        yield f"--{keyword.replace('_', '-')}"
        if value is not True:
            yield ",".join(map(str, value)) if isinstance(value, list | tuple) else str(value)


def command_rows(*arguments, **keywords):
    """The rows of the command line's `tsv`, for the flags that the keywords stand for."""
    command = [os.environ.get("HIRSCH", COMMAND), *arguments, *flags(keywords), "--format", "tsv"]
    printed = subprocess.run(command, capture_output=True, text=True, check=True).stdout
    return list(csv.DictReader(printed.splitlines(), delimiter="\t", quoting=csv.QUOTE_NONE))


def assert_rows_equal(results, rows):
    results = list(results)
    assert len(results) == len(rows) > 0
    # The command line rounds these.
    tolerances = {"identity": {"abs": 0.01}, "evalue": {"rel": 0.01}, "bitscore": {"abs": 0.06}}
    for result, row in zip(results, rows, strict=True):
        for column, text in row.items():
            value = getattr(result, column)
            if value is None:
                assert text == "NA", column
            elif isinstance(value, float):
                assert value == pytest.approx(float(text), **tolerances.get(column, {})), column
            else:
                assert str(value) == text, column


def bases(length, seed=0):
    return "".join(random.Random(seed).choices("ACGT", k=length))


def mutated(letters, seed=0):
    generator = random.Random(seed)
    edits = (generator.choice(["", "A", f"{letter}CG"]) for letter in letters)
    return "".join(
        edit if generator.random() < 0.1 else letter
        for letter, edit in zip(letters, edits, strict=True)
    )


@pytest.fixture
def genes(tmp_path):
    """A file of six related sequences."""
    path = tmp_path / "genes.fa"
    path.write_text("".join(f">g{seed}\n{mutated(bases(120), seed)}\n" for seed in range(6)))
    return path
