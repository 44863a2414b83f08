"""Runs inside Pyodide at build time: turns /scratch/sources.zip and the standard library into bytecode.

Of the standard library only the modules that ours import are compiled, since bytecode is larger than source.
"""

import ast
import contextlib
import importlib
import marshal
import sys
import zipfile
from collections.abc import Iterator
from importlib.util import MAGIC_NUMBER

UNCHECKED_HEADER = MAGIC_NUMBER + (1).to_bytes(4, "little") + bytes(8)


def imported_by(source: bytes) -> Iterator[str]:
    """The modules that a source file names."""
    for node in ast.walk(ast.parse(source)):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom) and node.module:
            yield node.module


def rewrite(source: zipfile.ZipFile, target: str, to_compile: set[str]) -> None:
    """Copy an archive, with the named files replaced by their bytecode."""
    with zipfile.ZipFile(target, "w") as archive:
        for name in source.namelist():
            data = source.read(name)
            if name in to_compile:
                # Pyodide reads its own docstrings as it starts; all others are dropped.
                level = 0 if name.startswith(("pyodide", "_pyodide")) else 2
                code = compile(data, name, "exec", dont_inherit=True, optimize=level)
                name, data = f"{name}c", UNCHECKED_HEADER + marshal.dumps(code)
            archive.writestr(zipfile.ZipInfo(name), data, zipfile.ZIP_DEFLATED)


def main() -> None:
    """Write both archives to /scratch/out."""
    ours = zipfile.ZipFile("/scratch/sources.zip")
    for name in ours.namelist():
        for module in imported_by(ours.read(name)):
            if module.split(".")[0] in {*sys.stdlib_module_names, "pyodide"}:
                with contextlib.suppress(ImportError):
                    importlib.import_module(module)
    library = next(path for path in sys.path if path.endswith(".zip"))
    files = (str(getattr(module, "__file__", "")) for module in list(sys.modules.values()))
    in_use = {file.removeprefix(f"{library}/") for file in files}
    rewrite(zipfile.ZipFile(library), "/scratch/out/python_stdlib.zip", in_use)
    rewrite(ours, "/scratch/out/mapflab.zip", set(ours.namelist()))


if __name__ == "__main__":
    main()
