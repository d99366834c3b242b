"""minimap2, bwa and strobealign. Each indexes the reference, unless it says otherwise."""

from pathlib import Path

from benchmark.data.store import run_quietly
from benchmark.peers import from_cargo
from benchmark.process import MEMORY_CAP, Command
from benchmark.workload import Bench

READ_LENGTH = "150"
"""strobealign stores an index for one length of reads."""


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


def kept_from_bwa(bench: Bench, reference: Path, reads: Path, mates: Path) -> Path:
    """bwa's alignments of pairs, untimed. They and its index are slow to make, and so are kept."""

    def make_index(path: Path) -> None:
        _prepare(path, "bwa", "index", "-p", path.with_suffix(""), reference)

    def make(path: Path) -> None:
        index = bench.kept(f"{reference.stem}.bwa.sa", make_index).with_suffix("")
        _prepare(path, "bwa", "mem", "-o", path, index, reads, mates)

    return bench.kept(f"{reference.stem}.bwa.{reads.stem}.sam", make)


def strobealign(
    bench: Bench, reference: Path, reads: Path, mates: Path, *, stored: bool = False
) -> Command:
    """With `stored`, it uses an index that is kept beside the reference."""
    output, binary = bench.new_file(".sam"), from_cargo("strobealign")

    def make_index(path: Path) -> None:
        # It writes an index beside the reference, so that has to seem to be in the path's folder.
        link = path.with_name(reference.name)
        link.symlink_to(reference)
        _prepare(path, binary, "--create-index", "-r", READ_LENGTH, link)
        link.unlink()

    arguments: list[str | Path] = [binary, "-t", "1", "-o", output]
    if stored:
        bench.kept(f"{reference.name}.r{READ_LENGTH}.sti", make_index)
        arguments += ["--use-index", "-r", READ_LENGTH]
    return Command("strobealign", [*arguments, reference, reads, mates], output)


def _prepare(path: Path, *arguments: str | Path) -> None:
    run_quietly(["prlimit", f"--as={MEMORY_CAP}", *map(str, arguments)], path.parent)
