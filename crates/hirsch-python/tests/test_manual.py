"""The manual's `python` blocks run, and its `pycon` blocks show what is printed."""

import doctest
import re

import pytest
from conftest import DATA

PAGES = [DATA.parent / "README.md", *sorted((DATA.parent / "docs").glob("*.md"))]
BLOCK = re.compile(r"^```(python|pycon)\n(.*?)^```$", re.MULTILINE | re.DOTALL)
WITH_BLOCKS = [page for page in PAGES if BLOCK.search(page.read_text(encoding="utf-8"))]


def test_the_pages_are_found():
    assert {"README.md", "python.md"} <= {page.name for page in WITH_BLOCKS}


@pytest.mark.parametrize("page", WITH_BLOCKS, ids=lambda page: page.name)
def test_examples(page, tmp_path, monkeypatch):
    """A page's blocks run in turn, in a folder that holds only `data/`."""
    (tmp_path / "data").symlink_to(DATA)
    monkeypatch.chdir(tmp_path)
    names = {}
    for language, block in BLOCK.findall(page.read_text(encoding="utf-8")):
        if language == "python":
            exec(block, names)
            continue
        # A page shows an empty line as it is, where doctest wants a marker.
        block = block.replace("\n\n", "\n<BLANKLINE>\n")
        test = doctest.DocTestParser().get_doctest(block, names, page.name, str(page), 0)
        failed, attempted = doctest.DocTestRunner().run(test, clear_globs=False)
        assert failed == 0 < attempted
        names = test.globs
