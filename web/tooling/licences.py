"""One text with the licences of all that the site bundles."""

import json
import re
import sys
import sysconfig
from collections.abc import Iterator, Mapping
from pathlib import Path

from web.tooling.archives import unzip
from web.tooling.environment import ROOT

_LICENCE_FILE = re.compile(r"(^|/)(licen[cs]e|copying|notice)[^/]*$", re.IGNORECASE)
# Parts under the MIT licence whose packages carry no copy of it.
_MIT_HOLDERS = {"Z3": "Microsoft Corporation", "Emscripten (in Pyodide)": "the Emscripten authors"}


def licences(wheels: Mapping[str, bytes]) -> bytes:
    """Ours, then those of the npm packages, the wheels and Python itself."""
    ours = (ROOT / "LICENSE").read_text("utf-8")
    sections = [("MAPF Lab", ours), *_npm_packages(), *_wheels(wheels), ("Python (in Pyodide)", _python())]
    for name, holder in _MIT_HOLDERS.items():
        sections.append((name, re.sub(r"Copyright .*", f"Copyright (c) {holder}", ours, count=1)))
    preface = (
        "MAPF Lab bundles the software below. PyScript's bundle is patched to start without a network.\n"
        "Pyodide is under the Mozilla Public License 2.0, whose text stands under micropip; "
        "its source is at https://github.com/pyodide/pyodide.\n"
    )
    return (
        preface + "".join(f"\n{'=' * 80}\n{name}\n\n{text.strip()}\n" for name, text in sections)
    ).encode()


def _npm_packages() -> Iterator[tuple[str, str]]:
    for place, entry in json.loads((ROOT / "package-lock.json").read_bytes())["packages"].items():
        folder = ROOT / place
        if place and not entry.get("dev") and folder.is_dir():
            files = sorted(path for path in folder.iterdir() if _LICENCE_FILE.search(path.name))
            texts = [path.read_text("utf-8") for path in files]
            name = f"{place.rpartition('node_modules/')[2]} {entry['version']}"
            yield name, "\n".join(texts) or f"Licence: {entry.get('license', 'see its package')}"


def _wheels(wheels: Mapping[str, bytes]) -> Iterator[tuple[str, str]]:
    for wheel, archive in wheels.items():
        for name, text in unzip(archive).items():
            if _LICENCE_FILE.search(name):
                yield f"{' '.join(wheel.split('-')[:2])}: {name}", text.decode(errors="replace")


def _python() -> str:
    for folder in (sysconfig.get_path("stdlib"), sys.base_prefix):
        if (path := Path(folder, "LICENSE.txt")).exists():
            return path.read_text("utf-8")
    return "The Python Software Foundation License, version 2: https://docs.python.org/3/license.html"
