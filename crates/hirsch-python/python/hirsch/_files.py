"""Files that appear only once they are complete."""

import os
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path


@contextmanager
def draft(destination: Path) -> Iterator[Path]:
    """A new name beside the destination. A failure removes its file, unless that is finished."""
    path = destination.with_name(f".{destination.name}.{os.urandom(8).hex()}")
    try:
        yield path
    except BaseException as error:
        if not any(note.endswith(f"is kept as {path}") for note in getattr(error, "__notes__", ())):
            path.unlink(missing_ok=True)
        raise


def publish(finished: Path, destination: Path, what: str) -> None:
    try:
        finished.replace(destination)
    except OSError as error:
        error.add_note(f"The {what} is kept as {finished}")
        raise


def remove_indexes(bam: Path) -> None:
    """Removes what readers would take for the index of a BAM file."""
    for extension in (".bai", ".csi"):
        bam.with_name(bam.name + extension).unlink(missing_ok=True)
        if bam.suffix == ".bam":
            bam.with_suffix(extension).unlink(missing_ok=True)
