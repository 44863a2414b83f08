"""The wheels that the page installs on demand, cut down to what it runs."""

import re
import shutil
import tempfile
from importlib.metadata import distribution
from pathlib import Path

from web.tooling import environment as env
from web.tooling.archives import unzip, zipped

_BROWSER = ["--python-version", "3.14", "--platform", "pyemscripten_2026_0_wasm32"]
# Tests, headers, type stubs, static libraries, and z3's second copy of its library.
_UNUSED = re.compile(r"/tests/|/include/|/f2py/|\.(pyi|pxd|a)$|libz3\.so\.")


def wheels() -> dict[str, bytes]:
    """Each wheel by its file name."""
    pins = [env.WEB / "wheels.txt", env.WEB / "requirements.txt", Path(__file__)]
    folder = env.CACHE / f"wheels-{env.digest(*(path.read_bytes() for path in pins))}"
    if not folder.exists():
        env.CACHE.mkdir(exist_ok=True)
        with tempfile.TemporaryDirectory(dir=env.CACHE) as scratch:
            fresh = Path(scratch, "wheels")
            _download(fresh)
            shutil.move(fresh, folder)
    return {path.name: path.read_bytes() for path in sorted(folder.iterdir())}


def _download(folder: Path) -> None:
    pip = [
        "-m",
        "pip",
        "download",
        "-q",
        "--disable-pip-version-check",
        "--no-deps",
        "--only-binary",
        ":all:",
    ]
    env.python(*pip, *_BROWSER, "-r", env.WEB / "wheels.txt", "-d", folder)
    for path in folder.iterdir():
        files = unzip(path.read_bytes())
        kept = {
            name: data for name, data in files.items() if ".dist-info/" in name or not _UNUSED.search(name)
        }
        path.write_bytes(zipped(kept))
    name, wheel = _pure_yaml()
    (folder / name).write_bytes(wheel)


def _pure_yaml() -> tuple[str, bytes]:
    """PyYAML without its optional C extension."""
    installed = distribution("PyYAML")
    info = f"pyyaml-{installed.version}.dist-info"
    files = {
        f"{info}/WHEEL": b"Wheel-Version: 1.0\nRoot-Is-Purelib: true\nTag: py3-none-any\n",
        f"{info}/RECORD": b"",
    }
    for path in installed.files or []:
        if path.parts[0] == "yaml" and path.suffix == ".py":
            files[path.as_posix()] = path.read_binary()
        elif path.name in ("METADATA", "LICENSE"):
            files[f"{info}/{path.name}"] = path.read_binary()
    return f"pyyaml-{installed.version}-py3-none-any.whl", zipped(files)
