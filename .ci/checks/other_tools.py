#!/usr/bin/env python3
"""Each pair of commands in docs/other-tools.md gives equal scores, and unequal if gaps are misread.

Both commands come from the page. Only flags that choose the output are added to them.
"""

import json
import random
import re
import subprocess
from collections.abc import Callable
from contextlib import chdir
from pathlib import Path
from tempfile import TemporaryDirectory

import edlib
from Bio import SeqIO
from Bio.Data.CodonTable import unambiguous_dna_by_id

# By the name of the target or, from a mapper, the read.
Scores = dict[str, float]

PAGE = Path("docs/other-tools.md")
BASES = "ACGT"
AMINO_ACIDS = "ACDEFGHIKLMNPQRSTVWY"
NAMES = [f"s{number}" for number in range(6)]
PRESET_GAPS = {
    "blastp": "--gap-open 11 --gap 1",
    "bwa": "--gap-open 6 --gap 1",
    "emboss": "--gap-open 9.5 --gap 0.5",
    "long-reads": "--gap-open 4 --gap 2",
}


def shell(line: str) -> str:
    command = ["bash", "-e", "-o", "pipefail", "-c", line]
    result = subprocess.run(
        command, stdin=subprocess.DEVNULL, capture_output=True, text=True, check=False
    )
    if result.returncode != 0:
        raise SystemExit(f"`{line}` failed:\n{result.stdout[-2000:]}{result.stderr[-2000:]}")
    return result.stdout


def write_inputs() -> None:
    """Writes the files that the page's commands name."""
    generator = random.Random(1)

    def letters(alphabet: str, length: int) -> str:
        return "".join(generator.choices(alphabet, k=length))

    def relative(source: str, alphabet: str) -> str:
        """With a deletion, a substitution and an insertion, all far from the ends."""
        deleted, inserted = generator.randint(2, 8), letters(alphabet, generator.randint(2, 8))
        other = generator.choice(alphabet.replace(source[120], ""))
        middle = source[80 + deleted : 120] + other + source[121:160]
        return source[:80] + middle + inserted + source[160:]

    def write(path: str, records: dict[str, str]) -> None:
        Path(path).write_text("".join(f">{name}\n{text}\n" for name, text in records.items()))

    for kind, alphabet in ("gene", BASES), ("protein", AMINO_ACIDS):
        query = letters(alphabet, 240)
        write(f"{kind}.fa", {"query": query})
        # Unrelated flanks of any length on either side tell the modes apart.
        targets = {
            name: letters(alphabet, generator.randint(0, 30))
            + relative(query, alphabet)[generator.randint(0, 20) : -generator.randint(1, 20)]
            + letters(alphabet, generator.randint(0, 30))
            for name in NAMES
        }
        write(f"{kind}s.fa", targets)
    write(
        "coding.fa", {"query": "".join(unambiguous_dna_by_id[1].back_table[acid] for acid in query)}
    )

    parts = {name: letters(BASES, 240) for name in NAMES}
    write("genome.fa", {"genome": "".join(parts.values())})
    write("reads.fa", {name: relative(part, BASES) for name, part in parts.items()})


def scores_in(text: str, pattern: str) -> Scores:
    """The best score for each name. The pattern's groups are a name and a score."""
    pairs = re.findall(pattern, text, re.MULTILINE | re.DOTALL)
    return dict(sorted((name, float(score)) for name, score in pairs))


def emboss(command: str) -> Scores:
    return scores_in(shell(f"{command} -auto -stdout"), r"^# 2: (\w+).*?^# Score: (\S+)")


def ssearch(command: str) -> Scores:
    text = shell(command.replace(" ", " -m 10 ", 1))
    return scores_in(text, r"^>>(\w+).*?^; sw_score: *(\d+)")


def blastp(command: str) -> Scores:
    return scores_in(shell(f"{command} -outfmt '6 sseqid score'"), r"^(\w+)\t(\d+)$")


def diamond(command: str) -> Scores:
    return scores_in(shell(f"{command} --quiet --outfmt 6 sseqid score"), r"^(\w+)\t(\d+)$")


def parasail(command: str) -> Scores:
    shell(f"{command} -g scores.csv")
    rows = [line.split(",") for line in Path("scores.csv").read_text().splitlines()]
    return {NAMES[int(row[1])]: int(row[4]) for row in rows}


def edlib_call(call: str) -> Scores:
    (mode,) = re.findall(r'^edlib\.align\(gene, target, mode="(\w+)"\)$', call)
    gene = str(SeqIO.read("gene.fa", "fasta").seq)
    return {
        target.id: -edlib.align(gene, str(target.seq), mode=mode)["editDistance"]
        for target in SeqIO.parse("genes.fa", "fasta")
    }


def mapper(command: str) -> Scores:
    return scores_in(shell(command), r"^(\w+)\t[^\n]*\tAS:i:(\d+)")


PEERS: dict[str, Callable[[str], Scores]] = {
    "needle": emboss,
    "water": emboss,
    "ssearch36": ssearch,
    "blastp": blastp,
    "diamond": diamond,
    "parasail_aligner": parasail,
    "edlib": edlib_call,
    "bwa": mapper,
    "minimap2": mapper,
}


def hirsch(command: str) -> tuple[Scores, list[str]]:
    """The scores, and any CIGARs. A distance counts as a negative score."""
    text = shell(f'"$HIRSCH" {command.removeprefix("hirsch ")} --format jsonl')
    rows = [json.loads(line) for line in text.splitlines()]
    name = "query" if command.startswith("hirsch map ") else "target"
    scores = {row[name]: row["score"] if "score" in row else -row["edit"] for row in rows}
    return scores, [row["cigar"] for row in rows if "cigar" in row]


def with_gap_flags(command: str) -> str:
    """The command with its preset's gap costs spelled out, so that they can be varied."""
    if "--gap " in command:
        return command
    return re.sub(r"--preset (\S+)", lambda flag: f"{flag[0]} {PRESET_GAPS[flag[1]]}", command)


def misreadings(command: str) -> list[str]:
    """The command with a gap's first letter paid for once more, and if possible once less."""
    if command.startswith("hirsch distance "):
        # It has no opening penalty, so all gap letters cost more.
        return [f"{command} --insertion-cost 2 --deletion-cost 2"]
    (gap,) = map(float, re.findall(r"--gap ([\d.]+)", command))
    opening = re.search(r"--gap-open ([\d.]+)", command)
    if not opening:
        return [f"{command} --gap-open {gap}"]
    openings = [float(opening[1]) + by for by in (gap, -gap)]
    return [command.replace(opening[0], f"--gap-open {wrong}") for wrong in openings]


def compare(tool: str, theirs: str, ours: str) -> None:
    expected = PEERS[tool](theirs)
    assert sorted(expected) == NAMES, f"`{theirs}` scores only {expected}"
    scores, cigars = hirsch(ours)
    assert scores == expected, f"`{theirs}` gives {expected}, but `{ours}` gives {scores}"
    for cigar in cigars:
        gaps = map(int, re.findall(r"(\d+)[ID]", cigar))
        assert max(gaps, default=0) > 1, f"`{ours}` finds no gap of several letters in {cigar}"
    spelled_out = with_gap_flags(ours)
    assert hirsch(spelled_out)[0] == expected, f"`{spelled_out}` differs from its preset"
    for wrong in misreadings(spelled_out):
        scores, _ = hirsch(wrong)
        assert all(scores[name] != expected[name] for name in NAMES), f"`{wrong}` fits as well"
    print(f"{theirs}: the same {len(expected)} scores")


def check(page: str) -> None:
    write_inputs()
    shell("bwa index genome.fa")

    rows = re.findall(r"^\| `((\w+)[^`]*)` \| `(hirsch [^`]*)` \|$", page, re.MULTILINE)
    assert len(rows) == page.count("`hirsch "), f"{PAGE} has a command without its counterpart"
    assert {tool for _, tool, _ in rows} == set(PEERS), f"{PAGE} has other tools than this check"
    for theirs, tool, ours in rows:
        compare(tool, theirs, ours)


if __name__ == "__main__":
    page = PAGE.read_text(encoding="utf-8")
    with TemporaryDirectory() as folder, chdir(folder):
        check(page)
