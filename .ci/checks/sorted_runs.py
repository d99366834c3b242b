#!/usr/bin/env python3
"""From a sequencer's folders to sorted BAM: samtools, Picard, MultiQC and Snakemake agree."""

import csv
import filecmp
import gzip
import json
import math
import os
import random
import subprocess
import sys
import tempfile
from pathlib import Path

HIRSCH = os.environ["HIRSCH"]
DATA, SNAKEFILE = Path("data").absolute(), Path("scripts/workflow/Snakefile").absolute()
GROUP = r"@RG\tID:{sample}.{lane}\tSM:{sample}\tPL:ILLUMINA"
FLAGS = ["--run", "--sort", "--secondary", "2", "--preset", "short-reads", "-R", GROUP]
CHANCE = random.Random(0)


def output(*words: str | Path) -> str:
    run = subprocess.run(words, capture_output=True, text=True, check=False)
    assert run.returncode == 0, f"{words}: {run.stdout[-2000:]}{run.stderr[-2000:]}"
    return run.stdout


def write_fastq(path: str, reads: list[tuple[str, str]]) -> None:
    Path(path).parent.mkdir(parents=True, exist_ok=True)
    with gzip.open(path, "wt") as file:
        file.writelines(f"@{name}\n{read}\n+\n{'I' * len(read)}\n" for name, read in reads)


def noisy(letters: str, share: float) -> str:
    def edited(base: str) -> str:
        return CHANCE.choice(["", "A", "C", "N", base + "G"]) if CHANCE.random() < share else base

    return "".join(map(edited, letters))


def write_run() -> None:
    """Real pairs of bee viruses, simulated pairs with some far apart, and chimeric long reads."""
    human = "".join((DATA / "mt-human.fa").read_text().splitlines()[1:]).upper()
    viruses = (DATA / "bee-viruses.fa").read_text()
    Path("ref.fa").write_text(f"{viruses}\n>nothing\n{'N' * 50}\n>mt\n{human}\n")
    lines = (DATA / "bee-reads.fq").read_text().splitlines()
    bee = [(f"b{number // 2}", read) for number, read in enumerate(lines[1::4])]
    for lane in (1, 2):
        cuts = [(CHANCE.randrange(6000), int(CHANCE.gauss(400, 40))) for _ in range(400)]
        cuts += [(CHANCE.randrange(6000), CHANCE.randrange(10_000) + 200) for _ in range(30)]
        forward = [human[start : start + length] for start, length in cuts]
        reverse = [piece[::-1].translate(str.maketrans("ACGT", "TGCA")) for piece in forward]
        for mate, pieces in enumerate((forward, reverse)):
            reads = [(f"m{lane}:{n}", noisy(piece[:100], 0.02)) for n, piece in enumerate(pieces)]
            write_fastq(f"run/mt_S2_L00{lane}_R{mate + 1}_001.fastq.gz", reads)
            own = bee[1000 * (lane - 1) : 1000 * lane][mate::2]
            write_fastq(f"run/bee_S1_L00{lane}_R{mate + 1}_001.fastq.gz", own)
        starts = [CHANCE.sample(range(14_000), 2) for _ in range(10)]
        long = ["".join(human[at : at + 2000] for at in both) for both in starts]
        reads = [(f"n{lane}:{n}", noisy(read, 0.05)) for n, read in enumerate(long)]
        write_fastq(f"run/fastq_pass/barcode01/FAX1_pass_barcode01_{lane}.fastq.gz", reads)


def check_file(bam: str, unsorted: str) -> None:
    output("samtools", "sort", "-o", "theirs.bam", unsorted)
    output("samtools", "index", "theirs.bam")
    lengths = [row.split("\t")[:2] for row in output("samtools", "idxstats", bam).splitlines()]
    regions = [[], ["*"]] + [
        [f"{name}:{start}-{start + 300}"]
        for name, length in lengths
        for start in range(1, int(length), 4001)
    ]
    for command in (["idxstats"], *(["view", *region] for region in regions)):
        own, theirs = (
            output("samtools", command[0], it, *command[1:]) for it in (bam, "theirs.bam")
        )
        assert own == theirs, (bam, command)
    # Picard takes N over N for a match, so it is not given the reference.
    verdict = output("PicardCommandLine", "ValidateSamFile", "-I", bam)
    assert "No errors found" in verdict, verdict


def check_figures(bam: str, row: dict[str, str]) -> None:
    lines = [line.split("\t") for line in output("samtools", "stats", bam).splitlines()]
    stats = {cells[1][:-1]: float(cells[2]) for cells in lines if cells[0] == "SN"}
    records = list(csv.DictReader(output("samtools", "coverage", bam).splitlines(), delimiter="\t"))
    length, reads = sum(int(record["endpos"]) for record in records), stats["raw total sequences"]
    confident = int(output("samtools", "view", "-c", "-q30", "-F0x904", bam))
    depth = sum(float(record["meandepth"]) * int(record["endpos"]) for record in records)
    expected = {
        "reads": reads,
        "mapped_percent": 100 * stats["reads mapped"] / reads,
        "proper_percent": stats["reads paired"] and 100 * stats["reads properly paired"] / reads,
        "mapq30_percent": 100 * confident / reads,
        "error_rate": stats["error rate"],
        "insert_size": stats["insert size average"],
        "mean_depth": depth / length,
        "breadth_percent": 100 * sum(int(record["covbases"]) for record in records) / length,
    }
    for column, value in expected.items():
        cell = row[column].replace("NA", "0")
        rounding = 0.51 * 10 ** -len(cell.partition(".")[2])
        assert math.isclose(float(cell), value, rel_tol=1e-5, abs_tol=rounding), (
            column,
            value,
            row,
        )


def check_multiqc(rows: list[dict[str, str]]) -> None:
    flags = "--strict --quiet --no-version-check --no-ai --no-megaqc-upload"
    output(sys.executable, "-m", "multiqc", "out", "--outdir", "qc", *flags.split())
    assert "No data found" not in Path("qc/multiqc_data/multiqc.log").read_text()
    data = json.loads(Path("qc/multiqc_data/multiqc_data.json").read_text())
    (table,) = data["report_saved_raw_data"].values()
    assert sorted(table) == sorted(row["sample"] for row in rows), table
    for row in rows:
        columns = ["reads", *list(row)[list(row).index("cause") + 1 :]]
        assert table[row["sample"]] == {it: float(row[it]) for it in columns if row[it] != "NA"}


def workflow(**samples: str) -> str:
    config = {"hirsch": HIRSCH, "command": "map", "files": ["ref.fa"], "flags": FLAGS, **samples}
    Path("config.json").write_text(json.dumps(config))
    flags = "--configfile config.json --cores 2 --force-use-threads --scheduler greedy"
    output(sys.executable, "-m", "snakemake", "--snakefile", SNAKEFILE, *flags.split())
    # The page names the reference, which in the workflow is its index.
    names = sorted(path.name for path in Path("out").iterdir() if path.is_file())
    _, different, missing = filecmp.cmpfiles("out", "results/batch", names, shallow=False)
    assert (different, missing) == (["summary.html"], []), (different, missing)
    return Path("results/logs/gather.log").read_text()


def check_workflow() -> None:
    assert "0 done, 3 up to date" in workflow(inputs="run")
    # One more sample, from a sheet, is the only one that is mapped.
    logs = {log: log.stat().st_mtime_ns for log in Path("results/logs").glob("*_*")}
    files = [f"run/mt_S2_L00{lane}_R1_001.fastq.gz" for lane in (2, 1)]
    Path("sheet.csv").write_text("".join(f"it's {{lane}} $(x),{file}\n" for file in files))
    output(HIRSCH, "batch", "map", "ref.fa", "run", "--sheet=sheet.csv", *FLAGS, "--out-dir=out")
    assert "0 done, 4 up to date" in workflow(inputs="run", sheet="sheet.csv")
    assert len(logs) == 3 and all(log.stat().st_mtime_ns == then for log, then in logs.items())


def check_csi() -> None:
    """A record that BAI cannot hold, with reads across the bins' borders near its end."""
    letters = "".join(CHANCE.choices("ACGT", k=200_000))
    with Path("huge.fa").open("w") as file:
        file.writelines([">huge\n", *["N" * 2**20 + "\n"] * 2**9, letters, "\n"])
    cuts = [(CHANCE.randrange(180_000), CHANCE.choice([100] * 9 + [19_000])) for _ in range(3000)]
    write_fastq("huge.fq.gz", [(f"r{n}", letters[at:][:size]) for n, (at, size) in enumerate(cuts)])
    output(HIRSCH, "map", "huge.fa", "huge.fq.gz", "--sort", "-o", "huge.bam")
    assert Path("huge.bam.csi").exists() and not Path("huge.bam.bai").exists()
    for start in range(0, 200_000, 4096):
        region = f"huge:{2**29 + start + 1}-{2**29 + start + 50}"
        expected = sum(at < start + 50 and at + size > start for at, size in cuts)
        assert int(output("samtools", "view", "-c", "huge.bam", region)) == expected, region


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        os.chdir(folder)
        write_run()
        batch = [HIRSCH, "batch", "map", "ref.fa", "run"]
        output(*batch, *FLAGS, "--out-dir=out")
        unsorted = [flag for flag in FLAGS if flag != "--sort"]
        output(*batch, *unsorted, "--format=bam", "--out-dir=plain")
        rows = list(
            csv.DictReader(Path("out/summary.tsv").read_text().splitlines(), delimiter="\t")
        )
        assert [row["sample"] for row in rows] == ["bee", "mt", "barcode01"]
        for row in rows:
            check_file(f"out/{row['report']}", f"plain/{row['report']}")
            check_figures(f"out/{row['report']}", row)
        for report, flag in ("bee", 0x4), ("bee", 0x100), ("barcode01", 0x800):
            assert int(output("samtools", "view", "-c", f"-f{flag}", f"out/{report}.bam")) > 0
        check_multiqc(rows)
        check_workflow()
        check_csi()
    print("sorted runs: samtools, Picard, MultiQC and the workflow agree")


if __name__ == "__main__":
    main()
