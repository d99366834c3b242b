"""How genomes differ from a reference."""

import os
import pathlib
import re
from collections.abc import Iterator, Mapping
from typing import Any, NamedTuple

from hirsch import _hirsch, _inputs
from hirsch._types import Collection, Collections

EXTENSIONS = re.compile(
    r"\.(fa|fasta|fas|fsa|fna|fq|fastq|gb|gbk|gbff|embl)(\.(gz|bgz|bz2|xz|zst))?$", re.IGNORECASE
)


class Variant(NamedTuple):
    """A difference as VCF has it, but with its position counted from 0.

    `effects` has each gene that it is in, with its change there, such as `("S", "D614G")`.
    """

    record: str
    position: int
    reference: str
    alternative: str
    effects: list[tuple[str, str]]


class Differences(NamedTuple):
    """A sample's row of `hirsch diff`, and its variants. `identity` is None if nothing aligns."""

    sample: str
    identity: float | None
    reference_coverage: float
    sample_coverage: float
    snps: int
    insertions: int
    deletions: int
    rearrangements: int
    variants: list[Variant]


def diff(
    reference: Collection,
    samples: Collections | Mapping[str, Collection],
    *,
    per_record: bool = False,
    threads: int | None = None,
) -> Iterator[Differences]:
    """How each sample differs from the reference, where the two align one to one.

    Args:
        reference: A collection, or a stored index. GenBank and EMBL bring their genes.
        samples: A folder, a list of files, or a dict from names to files or to lists of contigs.
            Any other collection is the contigs of one sample.
        per_record: Take each record as a sample, as suits viral genomes.
        threads: By default, one for each core.
    """
    keywords = locals()
    genome = _inputs.collection(reference, "reference", "dna")
    return map(_differences, _hirsch.diff(genome, _named(samples), keywords))


def _named(samples: object) -> list[tuple[str, object]]:
    def is_collection(value: object) -> bool:
        is_file_name = isinstance(value, str) and EXTENSIONS.search(value) is not None
        return is_file_name or isinstance(value, os.PathLike | list | tuple | Mapping)

    if isinstance(samples, Mapping) and all(map(is_collection, samples.values())):
        return [
            (str(name), _inputs.collection(it, "samples", "dna")) for name, it in samples.items()
        ]
    if isinstance(samples, str | os.PathLike) and os.path.isdir(samples):  # noqa: PTH112
        entries = sorted(pathlib.Path(samples).glob("[!.]*"))
        if not (files := [entry for entry in entries if EXTENSIONS.search(entry.name)]):
            raise ValueError(f"samples: {samples} has no file of sequences")
        samples = files
    return [
        (EXTENSIONS.sub("", pathlib.Path(one).name) if isinstance(one, str) else "sample", one)
        for one in _inputs.collections(samples, "samples", "dna")
    ]


def _differences(fields: tuple[Any, ...]) -> Differences:
    return Differences._make((*fields[:-1], list(map(Variant._make, fields[-1]))))
