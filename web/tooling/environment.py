"""Where things are, and installing and running the pinned tools."""

import hashlib
import os
import shutil
import subprocess
import sys
from collections.abc import Callable
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
WEB = ROOT / "web"
DIST = ROOT / "dist"
CACHE = ROOT / ".cache"
VENV = ROOT / ".venv"
NODE_MODULES = ROOT / "node_modules"

_VENV_PYTHON = VENV / ("Scripts/python.exe" if os.name == "nt" else "bin/python")
_BROWSERS = {
    "chromium": ("chromium", "chromium-browser", "google-chrome"),
    "firefox": ("firefox-esr", "firefox"),
}


def digest(*contents: bytes) -> str:
    """A short name for some contents."""
    return hashlib.sha256(b"\0".join(contents)).hexdigest()[:12]


def run(*command: str | Path) -> None:
    """Run a command in the checkout, and stop if it fails."""
    paths = os.pathsep.join([str(ROOT / "pysrc"), str(ROOT)])
    variables = {**os.environ, "PYTHONPATH": paths, "PYTHONUTF8": "1", "MAPFLAB_PYTHON": str(_VENV_PYTHON)}
    for browser in _BROWSERS:
        variables[f"MAPFLAB_{browser.upper()}"] = _browser(browser)
    status = subprocess.run(command, cwd=ROOT, env=variables, check=False).returncode
    if status:
        sys.exit(f"Failed with status {status}: {' '.join(map(str, command))}")


def python(*arguments: str | Path) -> None:
    """Run the Python of the project's virtual environment."""
    run(_VENV_PYTHON, *arguments)


def node_tool(name: str, *arguments: str | Path) -> None:
    """Run a program from package.json."""
    run(NODE_MODULES / ".bin" / (f"{name}.cmd" if os.name == "nt" else name), *arguments)


def node_program(name: str) -> str:
    """The path of `node` or `npm`."""
    return shutil.which(name) or sys.exit(
        f"Building the site needs Node.js 20 or later, but {name} is missing."
    )


def install_python(requirements: str) -> None:
    """Install a requirements file into the virtual environment, unless that is done already."""
    if sys.version_info < (3, 11):  # noqa: UP036 - this runs on whichever Python the user has
        sys.exit("MAPF Lab needs Python 3.11 or later.")
    if not (VENV / "created").exists():
        run(sys.executable, "-m", "venv", VENV)
        (VENV / "created").touch()
    stamp = VENV / f"installed-{digest((ROOT / requirements).read_bytes())}"
    _once(
        stamp, lambda: python("-m", "pip", "install", "-q", "--disable-pip-version-check", "-r", requirements)
    )


def install_node() -> None:
    """Install package-lock.json, unless that is done already."""
    stamp = NODE_MODULES / f".installed-{digest((ROOT / 'package-lock.json').read_bytes())}"
    _once(stamp, lambda: run(node_program("npm"), "ci", "--no-audit", "--no-fund", "--ignore-scripts"))


def install_browsers(*names: str) -> None:
    """Fetch Playwright's own build of each named browser that is not on the PATH."""
    missing = [name for name in names if not _browser(name)]
    if missing:
        node_tool("playwright", "install", *missing)


def _browser(name: str) -> str:
    return next(filter(None, map(shutil.which, _BROWSERS[name])), "")


def _once(stamp: Path, step: Callable[[], None]) -> None:
    if not stamp.exists():
        print("Installing pinned packages…", flush=True)
        step()
        stamp.touch()
