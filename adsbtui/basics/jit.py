"""Compiling with Numba, and where the compiled code is kept.

Numba's own cache lies beside the source, which an installed package may not be able to write, and it misses
a change in a function that another file calls. Ours is in the user's cache folder, under a hash of every
source file that compiled code is made from.
"""

import atexit
import hashlib
import os
import shutil
import tempfile
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import cache
from pathlib import Path
from typing import Any, TypeAlias, TypeVar, cast

import numba
import numpy as np
from numba.core import event
from numba.extending import register_jitable
from numpy.typing import NDArray
from platformdirs import user_cache_path

F = TypeVar("F", bound=Callable[..., Any])
Array: TypeAlias = NDArray[Any]
Record: TypeAlias = Any
"""One element of a structured array. Writing to its fields writes to the array."""

# Compiled code allocates nothing, so it can do without reference counts, which would halve its speed.
_OPTIONS = {"_nrt": False, "error_model": "numpy", "no_cfunc_wrapper": True}
_COMPILED_PACKAGES = ("basics", "formats", "engine")


@cache
def _cache_folder() -> str:
    digest = hashlib.sha256(f"{numba.__version__} {numba.config.BOUNDSCHECK}".encode())
    root = Path(__file__).parent.parent
    for path in sorted(path for package in _COMPILED_PACKAGES for path in (root / package).rglob("*.py")):
        digest.update(path.read_bytes())
    folder = Path(os.environ.get("NUMBA_CACHE_DIR") or user_cache_path("adsbtui")) / digest.hexdigest()[:16]
    try:
        folder.mkdir(parents=True, exist_ok=True)
        tempfile.TemporaryFile(dir=folder).close()
    except OSError:
        return _fallback_folder(folder.name)
    return str(folder)


def _fallback_folder(name: str) -> str:
    """For an account with no home: a private temporary folder. Cached code is run, so it must be ours."""
    private = Path(tempfile.gettempdir()) / f"adsbtui-cache-{os.getuid()}"
    private.mkdir(mode=0o700, exist_ok=True)
    status = private.lstat()
    if status.st_uid == os.getuid() and not status.st_mode & 0o077:
        return str(private / name)
    once = tempfile.mkdtemp(prefix="adsbtui-cache-")
    atexit.register(shutil.rmtree, once, ignore_errors=True)
    return once


def kernel(function: F) -> F:
    """A compiled, cached loop that Python calls. It releases the GIL."""
    theirs, numba.config.CACHE_DIR = numba.config.CACHE_DIR, _cache_folder()
    try:
        return cast(F, numba.njit(cache=True, nogil=True, **_OPTIONS)(function))
    finally:
        numba.config.CACHE_DIR = theirs


def inlined(function: F) -> F:
    """A function that kernels can call. From Python it stays a plain function."""
    return cast(F, register_jitable(forceinline=True, **_OPTIONS)(function))


@inlined
def unsigned(index: int) -> np.uint64:
    """An index that cannot count from the end, which spares the test for that."""
    return np.uint64(index)


@inlined
def within(difference: int, limit: int) -> bool:
    """`abs(difference) <= limit`, in a form that compiles to one comparison."""
    return (difference >= -limit) & (difference <= limit)


def record(dtype: np.dtype[np.void], **values: Any) -> Record:
    """A record that a kernel can read and change, zero except for `values`."""
    new = np.zeros(1, dtype)[0]
    for name, value in values.items():
        new[name] = value
    return new


@contextmanager
def on_compiling(announce: Callable[[], None]) -> Iterator[None]:
    """Calls `announce` once if a kernel has to be compiled, rather than loaded from the cache."""

    class Listener(event.Listener):  # type: ignore[misc]
        announced = False

        def on_start(self, _: object) -> None:
            if not self.announced:
                self.announced = True
                announce()

        def on_end(self, _: object) -> None:
            pass

    with event.install_listener("numba:compile", Listener()):
        yield
