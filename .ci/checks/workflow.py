#!/usr/bin/env python3
"""The Snakemake workflow, in 3 shards, writes a single run's records, whatever files are named.

Arguments go to Snakemake, so `--profile scripts/workflow/profiles/slurm` checks a cluster.
"""

import csv
import json
import os
import shutil
import subprocess
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

HIRSCH = os.environ["HIRSCH"]
SNAKEFILE = Path("scripts/workflow/Snakefile").absolute()
SHARDS = 3

ODD = """- a 'b' "c" $(touch ran) `touch ran`; {key} {} *"""
GENOME, READS, FIRST, SECOND, PATTERNS, FEW = (
    f"{ODD} {name}" for name in ("genome", "reads", "1", "2", "patterns", "few")
)


def write_inputs(folder: Path) -> None:
    shutil.copy("data/bee-viruses.fa", folder / GENOME)
    shutil.copy("data/bee-reads.fq", folder / READS)
    lines = Path("data/bee-reads.fq").read_text().splitlines()
    (folder / FEW).write_text("\n".join(lines[:80]))
    starts = [read[:20] for read in lines[1:80:4]]
    (folder / PATTERNS).write_text("".join(f">p{n}\n{it}\n" for n, it in enumerate(starts)))
    virus = "".join(Path("data/bee-viruses.fa").read_text().split(">")[1].splitlines()[1:])
    fragments = [virus[n * 15 :][: 300 + n % 50] for n in range(500)]
    reverse = [it[::-1].translate(str.maketrans("ACGT", "TGCA")) for it in fragments]
    for name, mates in ((FIRST, fragments), (SECOND, reverse)):
        # Neighbours share names, so the merge cannot go by those.
        (folder / name).write_text("".join(f">r{n // 6}\n{m[:80]}\n" for n, m in enumerate(mates)))


def snakemake(folder: Path, **config: object) -> subprocess.CompletedProcess[str]:
    path = folder / "config.json"
    path.write_text(json.dumps({"hirsch": HIRSCH, "shards": SHARDS, **config}))
    command = [sys.executable, "-m", "snakemake", "--snakefile", str(SNAKEFILE)]
    command += ["--directory", str(folder), "--configfile", str(path)]
    command += sys.argv[1:] or ["--cores", "3", "--force-use-threads", "--scheduler", "greedy"]
    return subprocess.run(command, capture_output=True, text=True)


def merged(folder: Path, **config: object) -> list[str]:
    run = snakemake(folder, **config)
    assert run.returncode == 0, run.stderr
    assert not (folder / "ran").exists()
    path = folder / f"results/merged.{config['format']}"
    if config["format"] == "bam":
        return comparable(subprocess.check_output(["samtools", "view", "-h", path], text=True))
    return comparable(path.read_text())


def single(folder: Path, command: str, files: list[str], *flags: str) -> list[str]:
    words = [HIRSCH, command, "--quiet", *flags, "--", *files]
    lines = comparable(subprocess.check_output(words, cwd=folder, text=True))
    assert len(lines) > SHARDS, words
    return lines


def comparable(text: str) -> list[str]:
    return [line for line in text.splitlines() if not line.startswith("@PG")]


def split(folder: Path, command: str, files: list[str], flags: list[str], form: str) -> None:
    found = merged(folder, command=command, files=files, flags=flags, format=form)
    text = "sam" if form == "bam" else form
    expected = single(folder, command, files, *flags, f"--format={text}")
    if text != "sam":
        start = int(form == "tsv")
        found[start:], expected[start:] = sorted(found[start:]), sorted(expected[start:])
    assert found == expected


def align(folder: Path) -> None:
    split(folder, "align", [FEW], [], "tsv")
    # A changed file is noticed.
    (folder / FEW).write_text((folder / PATTERNS).read_text())
    split(folder, "align", [FEW], [], "tsv")


def search(folder: Path) -> None:
    split(folder, "search", [FEW, GENOME], ["--top", "2"], "blast6")


def align_into_sam(folder: Path) -> None:
    split(folder, "align", [FEW, GENOME], ["--mode", "local", "--strand", "both"], "sam")


def find(folder: Path) -> None:
    split(folder, "find", [PATTERNS, READS], ["-k", "2"], "paf")


def map_reads(folder: Path) -> None:
    split(folder, "map", [GENOME, READS], ["--secondary", "2"], "sam")


def map_pairs(folder: Path) -> None:
    split(folder, "map", [GENOME, FIRST, SECOND], ["--secondary", "2"], "bam")


def spread_reads(folder: Path) -> None:
    samples = {ODD: [FIRST, SECOND], "plain": [FEW]}
    found = merged(folder, command="map", files=[GENOME], samples=samples, format="bam")
    first, second = (
        single(folder, "map", [GENOME, *files], rf"-R@RG\tID:{name}\tSM:{name}")
        for name, files in samples.items()
    )
    headers = dict.fromkeys(line for line in first + second if line.startswith("@"))
    assert found == [*headers, *(line for line in first + second if not line.startswith("@"))]


def spread_databases(folder: Path) -> None:
    samples = [GENOME, PATTERNS]
    found = merged(folder, command="search", files=[FEW], samples=samples, format="csv", shards=1)
    assert list(csv.DictReader(found)) == [
        {**row, "sample": f"'{name}"}
        for name in samples
        for row in csv.DictReader(single(folder, "search", [FEW, name], "--format=csv"))
    ]


def broken_sample(folder: Path) -> None:
    (folder / "cut").write_text("@read\nACGT\n+\nII")
    run = snakemake(folder, command="search", files=[FEW], samples=["cut"], shards=1)
    assert run.returncode == 1 and not list(folder.glob("results/merged*")), run.stderr
    assert "hirsch: error" in next(folder.glob("results/logs/cut_*")).read_text()


def main() -> None:
    checks = [align, align_into_sam, search, find, map_reads, map_pairs]
    checks += [spread_reads, spread_databases, broken_sample]
    with tempfile.TemporaryDirectory() as root, ThreadPoolExecutor(3) as pool:
        runs = {}
        for check in checks:
            folder = Path(root, check.__name__)
            folder.mkdir()
            write_inputs(folder)
            runs[check.__name__] = pool.submit(check, folder)
        for name, run in runs.items():
            run.result()
            print(f"workflow: {name} passed")


if __name__ == "__main__":
    main()
