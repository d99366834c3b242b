#!/usr/bin/env python3
"""`--preset emboss` scores real proteins and genes as EMBOSS `needle` and `water` do."""

import os
import re
import subprocess
from collections.abc import Iterator
from decimal import Decimal
from pathlib import Path
from tempfile import TemporaryDirectory

from Bio import SeqIO

# An EMBOSS command, and the flags that give its scores together with the preset.
COMMANDS = {
    "needle": "--mode overlap",
    "needle -endweight": "--mode global",
    "water": "--mode local",
    "water -gapopen 12 -gapextend 1.5": "--mode local --gap-open 10.5 --gap 1.5",
}
# EMBOSS is slow on longer proteins.
MAX_PROTEIN = 500
# ND1 and COX2 in the human mitochondrial genome.
GENES = [slice(3306, 4262), slice(7585, 8269)]


def run(*command: str | Path) -> str:
    return subprocess.check_output(command, stdin=subprocess.DEVNULL, text=True)


def sequences(name: str) -> list[str]:
    return [str(record.seq) for record in SeqIO.parse(f"data/{name}", "fasta")]


def cases() -> Iterator[tuple[str, str, list[str]]]:
    """A kind of sequence, a query, and targets among which some are related to it."""
    proteins = [protein for protein in sequences("proteins.fa") if len(protein) <= MAX_PROTEIN]
    for query in sequences("protein-queries.fa")[:2]:
        related = [protein for protein in proteins if shares_word(query, protein, 7)][:10]
        assert related, "no protein is related to the query"
        yield "protein", query, related + proteins[::40]
    (human,), (orangutan,) = sequences("mt-human.fa"), sequences("mt-orang.fa")
    windows = [orangutan[start : start + 1000] for start in range(2000, 8000, 700)]
    for gene in GENES:
        assert any(shares_word(human[gene], window, 20) for window in windows), "no homologue"
        yield "gene", human[gene], windows


def shares_word(query: str, target: str, length: int) -> bool:
    return any(query[at : at + length] in target for at in range(len(query) - length + 1))


def write(path: Path, records: list[str]) -> Path:
    path.write_text("".join(f">s{number}\n{text}\n" for number, text in enumerate(records)))
    return path


def emboss(command: str, files: list[Path]) -> list[Decimal]:
    program, *flags = command.split()
    report = run(program, *files, *flags, "-auto", "-stdout")
    return [Decimal(score) for score in re.findall(r"^# Score: (\S+)", report, re.MULTILINE)]


def hirsch(flags: str, files: list[Path]) -> list[Decimal]:
    flags += " --preset emboss --columns score --quiet"
    _header, *scores = run(os.environ["HIRSCH"], "align", *files, *flags.split()).split()
    return [Decimal(score) for score in scores]


def check(folder: Path) -> None:
    agreed: dict[tuple[str, str], list[Decimal]] = {}
    for kind, query, targets in cases():
        files = [write(folder / "query.fa", [query]), write(folder / "targets.fa", targets)]
        for command, flags in COMMANDS.items():
            expected = emboss(command, files)
            assert len(expected) == len(targets), f"`{command}` scores only {expected}"
            for ours in flags, f"{flags} --score-only":
                found = hirsch(ours, files)
                assert found == expected, f"`{command}` gives {expected}, but `{ours}` {found}"
            agreed.setdefault((kind, command), []).extend(expected)
    for (kind, command), scores in agreed.items():
        fractional = sum(score % 1 != 0 for score in scores)
        assert fractional, f"`{command}` gives no {kind} a fractional score"
        print(f"{command}: the same {len(scores)} {kind} scores, {fractional} of them fractional")


if __name__ == "__main__":
    with TemporaryDirectory() as folder:
        check(Path(folder))
