"""Compile, inside Pyodide, the modules that the worker imports. That is most of Python's start-up time."""

import shutil
import tempfile
from pathlib import Path

from web.tooling import environment as env
from web.tooling import pyscript
from web.tooling.archives import zipped

_TOOLING = env.WEB / "tooling"


def compiled() -> dict[str, bytes]:
    """`python_stdlib.zip` and `mapflab.zip`, for the Python that Pyodide is."""
    source = env.ROOT / "pysrc"
    modules = {path.relative_to(source).as_posix(): path.read_bytes() for path in source.rglob("*.py")}
    sources = zipped(modules | pyscript.python_modules())
    inputs = [env.ROOT / "package-lock.json", _TOOLING / "in_pyodide.py", _TOOLING / "run-pyodide.ts"]
    folder = env.CACHE / f"bytecode-{env.digest(sources, *(path.read_bytes() for path in inputs))}"
    if not folder.exists():
        for stale in env.CACHE.glob("bytecode-*"):
            shutil.rmtree(stale)
        env.CACHE.mkdir(exist_ok=True)
        with tempfile.TemporaryDirectory(dir=env.CACHE) as scratch:
            _compile(sources, Path(scratch))
            shutil.move(Path(scratch, "out"), folder)
    return {path.name: path.read_bytes() for path in folder.iterdir()}


def _compile(sources: bytes, scratch: Path) -> None:
    (scratch / "out").mkdir()
    (scratch / "sources.zip").write_bytes(sources)
    runner = scratch / "run.mjs"
    env.node_tool("esbuild", _TOOLING / "run-pyodide.ts", f"--outfile={runner}", "--log-level=warning")
    env.run(env.node_program("node"), runner, _TOOLING / "in_pyodide.py", scratch)
