"""minimap2, bwa and strobealign, each from the FASTA reference to its alignments."""

from pathlib import Path

from benchmark.peers import from_cargo
from benchmark.process import Command
from benchmark.workload import Bench


def minimap2(
    bench: Bench, reference: Path, reads: Path, preset: str = "sr", output_format: str = "sam"
) -> Command:
    output, flag = bench.new_file(f".{output_format}"), "-ax" if output_format == "sam" else "-cx"
    arguments: list[str | Path] = ["minimap2", flag, preset, "-t1", "-o", output, reference, reads]
    return Command("minimap2", arguments, output)


def bwa(bench: Bench, reference: Path, reads: Path, *, slow: bool = False) -> Command:
    output, index = bench.new_file(".sam"), bench.new_file(".bwa")
    steps = 'bwa index -p "$0" "$1" && exec bwa mem -t1 -o "$3" "$0" "$2"'
    return Command("bwa", ["sh", "-c", steps, index, reference, reads, output], output, slow=slow)


def strobealign(bench: Bench, reference: Path, reads: Path, mates: Path) -> Command:
    output, binary = bench.new_file(".sam"), from_cargo("strobealign")
    arguments: list[str | Path] = [binary, "-t", "1", "-o", output, reference, reads, mates]
    return Command("strobealign", arguments, output)
