"""`hirsch diff`, beside MUMmer's dnadiff and minimap2."""

import re
from collections import Counter
from pathlib import Path

from benchmark import answers
from benchmark.data.store import run_quietly
from benchmark.goals import Finding
from benchmark.process import Command
from benchmark.workload import Bench, Contest

Snps = set[tuple[str, int, str]]
"""A record of the reference, a position from 1, and the sample's base."""

DNADIFF = 'mkdir "$3" && cd "$3" && exec dnadiff "$1" "$2" 2>/dev/null'
IDENTITY_MARGIN = 0.3
MIN_MAPQ = 5


def own_snps(vcf: Path) -> Snps:
    rows = (line.split("\t") for line in vcf.read_text().splitlines() if line[0] != "#")
    return {
        (record, int(position), base)
        for record, position, _, old, bases, *_ in rows
        for base in bases.split(",")
        if len(old) == len(base) == 1
    }


def dnadiff_snps(table: Path) -> Snps:
    rows = (line.split("\t") for line in table.read_text().splitlines())
    return {(row[10], int(row[0]), row[2]) for row in rows if {row[1], row[2]} <= set("ACGT")}


def minimap2_snps(paf: Path) -> Snps:
    """Those of confident alignments, where no other one covers the reference."""
    rows = [line.split("\t") for line in paf.read_text().splitlines()]
    rows = [row for row in rows if int(row[11]) >= MIN_MAPQ]
    depth = Counter((row[5], at + 1) for row in rows for at in range(int(row[7]), int(row[8])))
    found = set()
    for row in rows:
        (edits,), position = [tag for tag in row if tag.startswith("cs:Z:")], int(row[7])
        for kind, text in re.findall(r"([:*+-])(\w+)", edits[5:]):
            position += int(text) if kind == ":" else {"*": 1, "+": 0, "-": len(text)}[kind]
            if kind == "*" and "n" not in text and depth[row[5], position] == 1:
                found.add((row[5], position, text[1].upper()))
    return found


def agreement(one: Snps, other: Snps) -> float:
    """The share of the SNPs of either that both have."""
    return len(one & other) / max(1, len(one | other))


def two_strains(reference: str, sample: str, bench: Bench) -> Contest:
    genomes = bench.data(reference), bench.data(sample)
    ours, folder = bench.hirsch("diff", *genomes, output_format="vcf"), bench.new_file(".dnadiff")
    peer = Command("dnadiff", ["sh", "-c", DNADIFF, "sh", *genomes, folder], folder)
    findings: list[Finding] = []

    def check() -> None:
        table, paf = bench.hirsch("diff", *genomes), bench.new_file(".paf")
        minimap2: list[str | Path] = ["minimap2", "-cx", "asm5", "--cs", "-o", paf, *genomes]
        for arguments in (table.arguments, minimap2):
            run_quietly([str(argument) for argument in arguments], paf.parent)
        (row,) = answers.rows(table.output)
        report = (folder / "out.report").read_text()
        identity, theirs = (
            float(row["identity"]),
            float(re.findall(r"AvgIdentity +(\S+)", report)[0]),
        )
        words, is_close = f"identity {identity:.2f}%, dnadiff {theirs:.2f}%", abs(identity - theirs)
        findings.append(Finding(words, f"within {IDENTITY_MARGIN}", is_close <= IDENTITY_MARGIN))
        own, mummer, mapped = (
            own_snps(ours.output),
            dnadiff_snps(folder / "out.snps"),
            minimap2_snps(paf),
        )
        answers.require(agreement(own, mummer) > 0.5, "most SNPs differ from dnadiff's")
        shares = [agreement(own, mummer), agreement(own, mapped), agreement(mummer, mapped)]
        words = "SNPs shared: {:.1%} with dnadiff, {:.1%} with minimap2, {:.1%} between those"
        findings.append(Finding(words.format(*shares), "no fewer", min(shares) == shares[2]))

    return Contest(ours, [peer], check, findings)


def viruses(bench: Bench) -> Contest:
    genomes, sam = (bench.data("sars"), bench.data("sars-genomes")), bench.new_file(".sam")
    ours = bench.hirsch("diff", *genomes, "--per-record", output_format="vcf")
    peer = Command("minimap2", ["minimap2", "-t1", "-ax", "asm5", "-o", sam, *genomes], sam)

    def check() -> None:
        mapped = {line.split("\t")[0] for line in sam.read_text().splitlines() if line[0] != "@"}
        (header,) = re.findall(r"^#CHROM.*", ours.output.read_text(), re.MULTILINE)
        answers.require(set(header.split("\t")[9:]) == mapped, "the samples differ")
        answers.require(bool(own_snps(ours.output)), "hirsch found no SNP")

    return Contest(ours, [peer], check)
