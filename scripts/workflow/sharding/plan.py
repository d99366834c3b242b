"""From the config to the parts of a run: one for each shard of each sample."""

import hashlib
import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Self

INDEX = "results/reference.hix"
INDEX_MAGIC = b"\x89HIRSCH\n"

DEFAULT_FORMATS = {"align": "tsv", "search": "blast6", "find": "tsv", "map": "sam"}
SAM_FORMATS = ("sam", "bam")
FORMATS = ("tsv", "csv", "jsonl", "blast6", "paf", "bed", *SAM_FORMATS)
KEYS = ("command", "files", "samples", "flags", "format", "shards", "threads", "hirsch")
# The merge has all shards of a sample open at once, and 1,024 files is the usual limit.
MOST_SHARDS = 1000


@dataclass(frozen=True)
class Sample:
    name: str | None
    """None in a run without samples."""
    files: list[str]
    """The command's arguments. They are absolute, so none is taken for a flag."""


@dataclass(frozen=True)
class Plan:
    hirsch: str
    command: str
    flags: list[str]
    format: str
    shards: int
    threads: int
    samples: dict[str, Sample]
    """By a key that is safe in any path, and does not change when other samples do."""

    @classmethod
    def from_config(cls, config: Mapping[str, object]) -> Self:
        """Raises ValueError, with the cause, for a config that cannot be run."""
        for key in config:
            one_of("a key", key, KEYS)
        command = one_of("command", config.get("command"), tuple(DEFAULT_FORMATS))
        format_name = one_of("format", config.get("format", DEFAULT_FORMATS[command]), FORMATS)
        files = paths("files", config.get("files"))
        samples = {"all": Sample(None, files)}
        if "samples" in config:
            if format_name in SAM_FORMATS and command != "map":
                raise ValueError(f"the samples of {command} share no header for {format_name}")
            named = named_files(config["samples"]).items()
            samples = {key_of(name): Sample(name, files + own) for name, own in named}
        return cls(
            hirsch=str(config.get("hirsch", "hirsch")),
            command=command,
            flags=flag_words(config.get("flags", [])),
            format=format_name,
            shards=count("shards", config.get("shards", 1), MOST_SHARDS),
            threads=count("threads", config.get("threads", 1), 4096),
            samples=samples,
        )

    @property
    def part_format(self) -> str:
        """BAM is merged as text."""
        return "sam" if self.format == "bam" else self.format

    def part(self, key: str, shard: int | str) -> str:
        return f"results/parts/{key}.{shard}-of-{self.shards}.{self.part_format}.gz"

    def parts(self, key: str) -> list[str]:
        return [self.part(key, shard) for shard in range(1, self.shards + 1)]

    def all_parts(self) -> list[str]:
        return [part for key in self.samples for part in self.parts(key)]

    @property
    def reference(self) -> str:
        return next(iter(self.samples.values())).files[0]

    @property
    def builds_index(self) -> bool:
        return self.command == "map" and not is_index(self.reference)

    def command_line(self, key: str, shard: str) -> list[str]:
        first, *rest = self.samples[key].files
        files = [INDEX if self.builds_index else first, *rest]
        words = [self.hirsch, self.command, *files, *self.flags]
        name = self.samples[key].name
        if name is not None and self.format in SAM_FORMATS:
            words.append(rf"--read-group=@RG\tID:{name}\tSM:{name}")
        return [*words, f"--format={self.part_format}", f"--shard={shard}/{self.shards}"]


def one_of(what: str, value: object, choices: tuple[str, ...]) -> str:
    if value not in choices:
        raise ValueError(f"{what} must be one of {', '.join(choices)}, and not {value!r}")
    return str(value)


def count(what: str, value: object, most: int) -> int:
    if not re.fullmatch("[0-9]+", str(value)) or not 1 <= int(str(value)) <= most:
        raise ValueError(f"{what} must be a number from 1 to {most}, and not {value!r}")
    return int(str(value))


def flag_words(flags: object) -> list[str]:
    if not isinstance(flags, list) or any(type(flag) not in (str, int, float) for flag in flags):
        raise ValueError("flags must be a list of words, such as [--top, 3]")
    return [str(flag) for flag in flags]


def paths(what: str, value: object, is_fit: Callable[[Path], bool] = Path.is_file) -> list[str]:
    names = [value] if isinstance(value, str) else value
    if not isinstance(names, list) or not names or not all(isinstance(it, str) for it in names):
        raise ValueError(f"{what} must be a file or a list of files, and not {value!r}")
    for name in names:
        if not is_fit(Path(name)):
            raise ValueError(f"{what}: {name!r} is not a file")
    return [str(Path(name).absolute()) for name in names]


def named_files(samples: object) -> dict[str, list[str]]:
    """Each sample's own files. In a list, a sample is named as its file is."""
    if isinstance(samples, Mapping) and samples:
        pairs = list(samples.items())
    else:
        pairs = [(Path(file).name, file) for file in paths("samples", samples)]
    named = {}
    for name, files in pairs:
        # In a read group, a backslash could start another field.
        if not isinstance(name, str) or not name or not name.isprintable() or "\\" in name:
            raise ValueError(f"the sample name {name!r} must be printable text with no backslash")
        if name in named:
            raise ValueError(f"two samples are named {name!r}")
        named[name] = paths(f"sample {name!r}", files)
    return named


def key_of(name: str) -> str:
    legible = re.sub("[^A-Za-z0-9]", "_", name)[:40]
    return f"{legible}_{hashlib.sha256(name.encode()).hexdigest()[:12]}"


def stamps(files: list[str]) -> list[str]:
    """What changes when the files do."""
    return [f"{it.st_size} bytes at {it.st_mtime_ns}" for it in map(Path.stat, map(Path, files))]


def is_index(path: str) -> bool:
    with Path(path).open("rb") as file:
        return file.read(len(INDEX_MAGIC)) == INDEX_MAGIC
