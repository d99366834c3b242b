"""The records of a file."""

from collections.abc import Iterator

from hirsch import _hirsch
from hirsch._hirsch import Record
from hirsch._types import Alphabet, Path


def read(path: Path, *, phred64: bool = False, alphabet: Alphabet = "auto") -> Iterator[Record]:
    """The records of FASTA, FASTQ, GenBank, EMBL or unaligned BAM, plain or compressed.

    What is dropped or moved so that the file can be read gives an `InputWarning`.

    Args:
        path: The file, or "-" for standard input.
        phred64: The qualities are Phred+64; convert them.
        alphabet: "text" keeps the blanks, digits and gaps in the sequences.

    Raises:
        OSError: If the file cannot be read.
        ValueError: At the first record that is broken.
    """
    return _hirsch.read(path, locals())
