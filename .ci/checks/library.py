#!/usr/bin/env python3
"""The library's examples give what the command line gives, and the manual's Rust blocks run.

Each `rust` block is the body of a function that returns a `Result`, with the crate `hirsch` as its
only dependency. It runs in a folder that holds only `data/`. The library and the examples are those
that `cargo build --all-targets` left beside $HIRSCH.
"""

import os
import subprocess
from pathlib import Path

from manual import blocks, new_folder, pages

HIRSCH = Path(os.environ["HIRSCH"]).resolve()
BUILD = HIRSCH.parent
MAX_EXAMPLE_LINES = 29


def output(folder: Path, *command: str | Path) -> str:
    result = subprocess.run(command, cwd=folder, capture_output=True, encoding="utf-8", check=False)
    if result.returncode != 0:
        raise SystemExit(f"{command[0]} exits with {result.returncode}:\n{result.stderr}")
    return result.stdout


def search_to_table(folder: Path, example: Path) -> tuple[str, str]:
    files = ("data/protein-queries.fa", "data/proteins.fa")
    expected = output(folder, HIRSCH, "search", *files, "--top", "3", "--format", "tsv")
    return output(folder, example, *files), expected


def pairs_to_bam(folder: Path, example: Path) -> tuple[str, str]:
    lines = Path("data/bee-reads.fq").read_text(encoding="utf-8").splitlines(keepends=True)
    for mate in (0, 1):
        own = (line for number, line in enumerate(lines) if number // 4 % 2 == mate)
        (folder / f"{mate}.fq").write_text("".join(own), encoding="utf-8")
    files = ("data/bee-viruses.fa", "0.fq", "1.fq")
    output(folder, example, *files, "example.bam")
    output(folder, HIRSCH, "map", *files, "--preset", "short-reads", "-o", "command.bam")
    view = ("samtools", "view")
    return output(folder, *view, "example.bam"), output(folder, *view, "command.bam")


def custom_scoring(folder: Path, example: Path) -> tuple[str, str]:
    # Ten matches and a transition; then a gap of two and a transversion, without and with that.
    return output(folder, example), "a b 29 2=1X8=\na c 13 4=2I4=1X\nb c 9 2=1X1=2I4=1X\n"


def check_examples() -> int:
    checks = {check.__name__: check for check in (search_to_table, pairs_to_bam, custom_scoring)}
    sources = sorted(Path("crates/hirsch/examples").glob("*.rs"))
    if {source.stem for source in sources} != set(checks):
        raise SystemExit("each example needs a check of its name, and each check an example")
    for source in sources:
        if len(source.read_text(encoding="utf-8").splitlines()) > MAX_EXAMPLE_LINES:
            raise SystemExit(f"{source} has over {MAX_EXAMPLE_LINES} lines")
        with new_folder() as folder:
            actual, expected = checks[source.stem](folder, BUILD / "examples" / source.stem)
        if actual != expected or not actual:
            raise SystemExit(f"{source} gives\n{actual[:2000]}\nand not\n{expected[:2000]}")
    return len(sources)


def check_manual() -> int:
    functions = {
        f"{page.stem.lower().replace('-', '_')}_{number}": block
        for page in pages()
        for number, block in enumerate(blocks(page, "rust"), 1)
    }
    if not functions:
        raise SystemExit("found no `rust` block")
    result = "Result<(), Box<dyn std::error::Error>>"
    program = [f"fn {name}() -> {result} {{\n{body}Ok(())\n}}" for name, body in functions.items()]
    program += ["fn main() {", *(f'{name}().expect("{name}");' for name in functions), "}"]
    with new_folder() as folder:
        (folder / "manual.rs").write_text("\n".join(program), encoding="utf-8")
        library = ("--extern", f"hirsch={BUILD / 'libhirsch.rlib'}", "-L", BUILD / "deps")
        flags = ("--edition=2024", "-Dwarnings", "--out-dir", folder)
        output(Path.cwd(), "rustc", *flags, *library, folder / "manual.rs")
        output(folder, folder / "manual")
    return len(functions)


if __name__ == "__main__":
    print(f"{check_examples()} examples and {check_manual()} Rust blocks of the manual run")
