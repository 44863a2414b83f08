"""Zip archives as dictionaries. The same files give the same bytes, so unchanged assets keep their names."""

import io
import zipfile
from collections.abc import Mapping


def unzip(archive: bytes) -> dict[str, bytes]:
    """The files of an archive, by name."""
    with zipfile.ZipFile(io.BytesIO(archive)) as opened:
        return {entry.filename: opened.read(entry) for entry in opened.infolist()}


def zipped(files: Mapping[str, bytes]) -> bytes:
    """An archive of the files."""
    archive = io.BytesIO()
    with zipfile.ZipFile(archive, "w") as opened:
        for name in sorted(files):
            opened.writestr(zipfile.ZipInfo(name), files[name], zipfile.ZIP_DEFLATED)
    return archive.getvalue()
