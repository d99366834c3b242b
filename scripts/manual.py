"""The manual's pages and their code blocks, for the checks that run them."""

import re
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from tempfile import TemporaryDirectory

README = Path("README.md")


def pages() -> list[Path]:
    return [README, *sorted(Path("docs").glob("*.md"))]


def blocks(page: Path, language: str) -> list[str]:
    text = page.read_text(encoding="utf-8")
    found = re.findall(rf"^```{language}\n(.*?)^```$", text, re.MULTILINE | re.DOTALL)
    if len(found) != text.count(f"```{language}"):
        raise SystemExit(f"{page}: a `{language}` block is indented, or is not closed")
    return found


@contextmanager
def new_folder() -> Iterator[Path]:
    with TemporaryDirectory() as name:
        Path(name, "data").symlink_to(Path("data").resolve())
        yield Path(name)
