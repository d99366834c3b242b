"""Mapping reads to a reference."""

import os
import pathlib
from collections.abc import Iterator
from typing import Any, Literal

from hirsch import _files, _hirsch, _inputs, _settings
from hirsch._hirsch import MappedRead
from hirsch._types import Collection, Names, Path, Sequence, Strand


class Mapper:
    """A reference with its index, ready for reads. Threads and forked processes may share it.

    It pickles as its file's path and its keywords, so a stored index unpickles fastest.

    Args:
        reference: A collection of nucleotide sequences, or the path of a stored index.
        mode: "local" may leave out a read's ends, and "infix" aligns all of it.
        strand: The strands of a read to try.
        min_score: Leave a read unmapped if it scores less; by default, that of E-value 0.001.
        min_coverage: Leave a read unmapped if its alignments together cover a smaller percentage.
        min_identity: Leave a read unmapped if they have a lower identity, in percent.
        clip_penalty: What each clipped end of a read costs; by default 0, or the preset's.
        exhaustive: Prove every read optimal or unmappable, scanning the reference if need be.
        secondary: Report up to this many other places of a read in `MappedRead.secondary`, or
            "all" that tie with its best.
        circular: The names of the records that are circular, or "all".
        preset: All scores at once, such as "short-reads" for a variant caller, or "long-reads".
            It and the four scores after it are as for `Aligner`.
        alphabet: "dna" accepts a collection that looks like protein.
        threads: The threads of long calls; by default, one for each core.
    """

    def __init__(
        self,
        reference: Collection,
        *,
        mode: Literal["local", "infix"] = "local",
        strand: Strand = "both",
        min_score: float | None = None,
        min_coverage: float | None = None,
        min_identity: float | None = None,
        clip_penalty: int | None = None,
        exhaustive: bool = False,
        secondary: int | Literal["all"] = 0,
        circular: Names = (),
        preset: str | None = None,
        match: float | None = None,
        mismatch: float | None = None,
        gap: float | None = None,
        gap_open: float | None = None,
        alphabet: Literal["auto", "dna", "rna"] = "auto",
        threads: int | None = None,
    ) -> None:
        self._keywords = _settings.given(Mapper.__init__, locals())
        source = _inputs.collection(reference, "reference", alphabet)
        self._native = _hirsch.Mapper(source, self._keywords)
        is_file = isinstance(source, str) and pathlib.Path(source).is_file()
        self._path = str(pathlib.Path(str(source)).absolute()) if is_file else None

    @property
    def lengths(self) -> dict[str, int]:
        """The length of each of the reference's records, by its name."""
        return dict(self._native.lengths())

    def map(self, read: Sequence) -> MappedRead:
        """One read's best place. The result is false if the read is unmapped.

        A read's name decides among places that tie, so give a Record to get what the command gives.
        """
        return self._native.map(read)

    def map_pair(
        self, read: Sequence, mate: Sequence, *, insert_size: tuple[int, int] | None = None
    ) -> tuple[MappedRead, MappedRead]:
        """The places of two mates.

        Args:
            insert_size: The fragments' mean size and its standard deviation. Without it, mates
                that face each other within 1,000 bases are a proper pair.
        """
        return self._native.map_pair(read, mate, {"insert_size": insert_size})

    def map_many(
        self,
        reads: Collection,
        mates: Collection | None = None,
        *,
        interleaved: bool = False,
        insert_size: tuple[int, int] | None = None,
        phred64: bool = False,
        trace: Path | None = None,
    ) -> Iterator[MappedRead]:
        """One result for each read, mapped or not, in input order, a first mate before its second.

        Args:
            reads: A collection, which streams.
            mates: The second reads of the pairs, in the same order.
            interleaved: Each of `reads` is followed by its mate.
            insert_size: The fragments' mean size and its standard deviation; by default, learned
                from the first pairs.
            phred64: The files' qualities are Phred+64.
            trace: A new file, for a table of the work that each read took. It is whole once the
                last result has been taken.
        """
        keywords = locals()
        second = None if mates is None else _inputs.collection(mates, "mates", "dna")
        return self._native.map_many(_inputs.collection(reads, "reads", "dna"), second, keywords)

    def write_bam(
        self,
        path: Path,
        reads: Collection,
        mates: Collection | None = None,
        *,
        sort: bool = False,
        read_group: str | None = None,
        interleaved: bool = False,
        insert_size: tuple[int, int] | None = None,
        phred64: bool = False,
    ) -> dict[str, float | None]:
        """Map reads into a BAM file, which appears only once it is complete.

        Returns `reads` and the last columns of a batch's summary, such as `mean_depth`.

        Args:
            sort: Sort the records by coordinate, and write the index beside the file.
            read_group: The @RG line of all records.
            reads: It and the other arguments are as for `map_many`.
        """
        keywords = locals()
        given, destination = pathlib.Path(path), pathlib.Path(path).resolve()
        first = _inputs.collection(reads, "reads", "dna")
        second = None if mates is None else _inputs.collection(mates, "mates", "dna")
        files = [pathlib.Path(one) for one in (first, second, self._path) if isinstance(one, str)]
        if any(file.resolve() == destination for file in files):
            raise ValueError(f"{destination} is an input")
        spill = os.environ.get("TMPDIR") or destination.parent
        with _files.draft(destination) as bam, _files.draft(given.absolute()) as index:
            keywords = {**keywords, "spill": spill if sort else None}
            figures, indexed = self._native.write_bam(bam, first, second, keywords)
            if indexed:
                index.write_bytes(indexed[1])
            for file in (given, destination):
                _files.remove_indexes(file)
            _files.publish(bam, destination, "BAM file")
            if indexed:
                _files.publish(index, given.with_name(f"{given.name}.{indexed[0]}"), "index")
        return dict(figures)

    def save_index(self, path: Path) -> None:
        """Store the index, as `hirsch index` does. The file appears only once it is complete."""
        destination = pathlib.Path(path).resolve()
        if self._path is not None and destination == pathlib.Path(self._path).resolve():
            raise ValueError(f"{destination} is the reference itself")
        with _files.draft(destination) as draft:
            draft.touch(exist_ok=False)
            self._native.write_index(draft)
            _files.publish(draft, destination, "index")

    def __repr__(self) -> str:
        reference = repr(self._path) if self._path else "<sequences>"
        return _settings.call_text("Mapper", self._keywords, reference)

    def __getstate__(self) -> dict[str, Any]:
        if self._path is None:
            raise TypeError("only the Mapper of a file pickles; save_index() makes such a file")
        return {"path": self._path, "keywords": self._keywords}

    def __setstate__(self, state: dict[str, Any]) -> None:
        Mapper.__init__(self, state["path"], **state["keywords"])
