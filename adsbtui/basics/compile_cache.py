"""Where compiled code is kept.

Numba's own cache lies beside the source, which an installed package may not be able to write, and
it misses a change in a function or constant that another file provides. Ours is in the user's cache
folder, under a hash of all that a module's kernels can be made from: its source, that of every
module of ours that it imports, however indirectly, and the compiler's versions.
"""

import atexit
import hashlib
import os
import re
import shutil
import stat
import tempfile
from functools import cache
from pathlib import Path

from platformdirs import user_cache_path

_ROOT = Path(__file__).parents[2]
# Only imports at the top level, since a kernel sees only its module's globals.
_IMPORT = re.compile(r"^(?:from|import) (adsbtui[\w.]*)(?: import (\([^)]*\)|.*))?", re.MULTILINE)


def _file_of(module: str) -> Path | None:
    place = _ROOT.joinpath(*module.split("."))
    for path in (place.with_suffix(".py"), place / "__init__.py"):
        if path.is_file():
            return path
    return None


@cache
def _source(path: Path) -> str:
    return path.read_text(encoding="utf-8")


@cache
def _imported_by(path: Path) -> frozenset[Path]:
    modules = set()
    for module, names in _IMPORT.findall(_source(path)):
        modules.add(module)
        # What is imported from a package may be a module too. Those have lower-case names.
        if _ROOT.joinpath(*module.split(".")).is_dir():
            modules.update(f"{module}.{name}" for name in re.findall(r"\b[a-z]\w*", names))
    files = [_file_of(module) for module in modules]
    return frozenset(file for file in files if file is not None)


def source_digest(path: Path) -> str:
    """A hash of a module's source, and of all our source that it imports."""
    found = {path}
    waiting = [path]
    while waiting:
        new = _imported_by(waiting.pop()) - found
        found |= new
        waiting += new
    return hashlib.sha256("\0".join(map(_source, sorted(found))).encode()).hexdigest()


@cache
def cache_folder(module_path: Path, compiler: str) -> str:
    """The folder for a module's kernels. `compiler` names the versions and options in use."""
    name = hashlib.sha256(f"{compiler} {source_digest(module_path)}".encode()).hexdigest()[:16]
    folder = Path(os.environ.get("NUMBA_CACHE_DIR") or user_cache_path("adsbtui")) / name
    try:
        folder.mkdir(parents=True, exist_ok=True)
        tempfile.TemporaryFile(dir=folder).close()
    except OSError:
        return str(_private_folder() / name)
    return str(folder)


@cache
def _private_folder() -> Path:
    """For an account with no home. Cached code is run, so nobody else may be able to write it."""
    private = Path(tempfile.gettempdir()) / f"adsbtui-cache-{os.getuid()}"
    private.mkdir(mode=0o700, exist_ok=True)
    status = private.lstat()
    open_to_others = status.st_mode & (stat.S_IRWXG | stat.S_IRWXO)
    if status.st_uid == os.getuid() and not open_to_others:
        return private
    once = tempfile.mkdtemp(prefix="adsbtui-cache-")
    atexit.register(shutil.rmtree, once, ignore_errors=True)
    return Path(once)
