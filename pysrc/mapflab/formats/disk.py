"""Files on disk, for the command and the API. A link may stand wherever a file to read does."""

import os
import sys
from pathlib import Path
from typing import TypeAlias

from mapflab.formats.document import Document
from mapflab.formats.link import is_link
from mapflab.formats.text import placed, warn
from mapflab.formats.writing import format_of, write_document
from mapflab.model.errors import InputError
from mapflab.model.limits import MAX_FILE_BYTES, require_at_most

Location: TypeAlias = str | os.PathLike[str]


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


def store(document: Document, location: Location, format: str | None = None) -> list[Path]:
    """Write a document in a format, by default the one that the ending names. Gives the files written."""
    path = Path(location)
    with placed(str(path)):
        format = format or format_of(path.name)
        written = write_document(document, format, path.stem)
    paths = [path.parent / name for name in written.files] if format == "movingai" else [path]
    for target, text in zip(paths, written.files.values(), strict=True):
        try:
            target.parent.mkdir(parents=True, exist_ok=True)
            target.write_text(text, encoding="utf-8", errors="replace", newline="\n")
        except OSError as error:
            cause = f"cannot be written: {(error.strerror or 'no reason given').lower()}"
            raise InputError(cause, file=str(target)) from None
    for sentence in written.warnings:
        warn(sentence)
    return paths
