"""Files on disk, for the command and the API. A link may stand wherever a file to read does."""

import os
import sys
from collections.abc import Iterable, Sequence
from dataclasses import replace
from pathlib import Path
from typing import TypeAlias

from mapflab.formats.document import Document
from mapflab.formats.formula import read_formula
from mapflab.formats.link import is_link
from mapflab.formats.reading import read_files
from mapflab.formats.text import decode, placed, warn
from mapflab.formats.writing import format_of, write_document
from mapflab.logic.formula import Formula
from mapflab.model.errors import InputError
from mapflab.model.instance import Rules
from mapflab.model.limits import MAX_FILE_BYTES, require_at_most

Location: TypeAlias = str | os.PathLike[str]


class MapAlone(InputError):
    """A map was given where agents are needed too."""


def fetch(location: Location) -> tuple[str, bytes | str]:
    """The name and content of a file, of a link, or of standard input for `-`. Nothing is downloaded."""
    name = os.fspath(location)
    if isinstance(location, str) and is_link(name) and not os.path.exists(name):
        return "link", name
    if location == "-":
        return "standard input", sys.stdin.buffer.read(MAX_FILE_BYTES + 1)
    try:
        with placed(name), open(name, "rb") as file:
            size = os.fstat(file.fileno()).st_size
            require_at_most(size, MAX_FILE_BYTES, "bytes in a file")
            # A pipe has no size.
            return name, file.read(size or MAX_FILE_BYTES + 1)
    except OSError as error:
        raise InputError(
            f"cannot be read: {(error.strerror or 'no reason given').lower()}", file=name
        ) from None


def open_document(
    sources: Sequence[Location],
    agents: int | None,
    moves: str | None,
    forbid: Iterable[str] | None,
    *,
    allow_map: bool = True,
) -> Document:
    """The instance in some files, with any plan and page state that it came with."""
    files = list(map(fetch, sources))
    opened = read_files(files, agents=agents, formulas=False)
    instance = opened.instance
    with placed(files[0][0] if files else None):
        if opened.formula:
            raise InputError("this is a formula, not an instance: reduce it first")
        if instance is None:
            raise InputError("no instance was given")
        if opened.map_only and (agents or not allow_map):
            raise MapAlone("a map has no agents: give its scenario too")
        if agents is not None and agents != len(instance.agents):
            raise InputError(
                f"{agents} agents were asked for, but the instance has {len(instance.agents)}; "
                "only a scenario can be cut short"
            )
    rules = Rules(
        instance.rules.moves if moves is None else moves, instance.rules.forbid if forbid is None else forbid
    )
    return Document(
        replace(instance, rules=rules), opened.plans[0].routes if opened.plans else None, opened.page
    )


def open_formula(location: Location) -> tuple[str, Formula]:
    """The name of a file, and the formula in it."""
    name, content = fetch(location)
    with placed(name):
        if not decode(content).strip():
            raise InputError("there is nothing in it")
        return name, read_formula(content)


def store(document: Document, location: Location, format: str | None = None) -> list[Path]:
    """Write a document in a format, by default the one that the ending names. Gives the files written."""
    path = Path(location)
    with placed(str(path)):
        format = format or format_of(path.name)
        written = write_document(document, format, path.stem)
    paths = [path.parent / name for name in written.files] if format == "movingai" else [path]
    for target, text in zip(paths, written.files.values(), strict=True):
        write_text(target, text)
    for sentence in written.warnings:
        warn(sentence)
    return paths


def write_text(path: Path, text: str) -> None:
    """Write one file, and the folders that lead to it."""
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(text, encoding="utf-8", errors="replace", newline="\n")
    except OSError as error:
        cause = f"cannot be written: {(error.strerror or 'no reason given').lower()}"
        raise InputError(cause, file=str(path)) from None
