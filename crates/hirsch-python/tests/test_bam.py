"""`Mapper.write_bam` writes what the command line does."""

import csv
import gzip
import os
import subprocess

import pytest
from conftest import COMMAND, READS, VIRUSES

import hirsch

GROUP = r"@RG\tID:1\tSM:bee"


def records(path):
    """The bytes after the header's text, which names the command."""
    data = gzip.decompress(path.read_bytes())
    return data[8 + int.from_bytes(data[4:8], "little") :]


@pytest.mark.parametrize("sort", [False, True])
def test_the_records_and_figures_are_a_batchs(tmp_path, sort):
    words = ["batch", "map", VIRUSES, READS, "--format=bam", "-R", GROUP, "--out-dir", tmp_path]
    subprocess.run([os.environ.get("HIRSCH", COMMAND), *words, *["--sort"] * sort], check=True)
    path = tmp_path / "own" / "a.bam"
    path.parent.mkdir()
    for older in "a.bai", "a.bam.bai":
        path.with_name(older).write_text("older")
    figures = hirsch.Mapper(VIRUSES).write_bam(path, READS, sort=sort, read_group=GROUP)

    assert records(path) == records(tmp_path / "bee-reads.bam")
    assert sorted(file.name for file in path.parent.iterdir()) == ["a.bam", "a.bam.bai"][: 1 + sort]
    assert not sort or path.with_name("a.bam.bai").read_bytes().startswith(b"BAI")
    (row,) = csv.DictReader((tmp_path / "summary.tsv").read_text().splitlines(), delimiter="\t")
    assert len(figures) == 8
    for name, value in figures.items():
        assert value == (None if row[name] == "NA" else pytest.approx(float(row[name]), rel=1e-3))


def test_a_failure_leaves_the_older_file_alone(tmp_path):
    path, mapper = tmp_path / "a.bam", hirsch.Mapper(VIRUSES)
    path.write_text("older")
    for reads, keywords in [(["AC!T"], {}), (READS, {"read_group": "ID:1"}), (path, {})]:
        with pytest.raises(ValueError):
            mapper.write_bam(path, reads, sort=True, **keywords)
        assert list(tmp_path.iterdir()) == [path] and path.read_text() == "older"
