"""Compiling with Numba."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any, TypeAlias, TypeVar, cast

import llvmlite
import numba
import numpy as np
from numba.core import event
from numba.extending import register_jitable
from numpy.typing import NDArray

from adsbtui.basics.compile_cache import cache_folder

F = TypeVar("F", bound=Callable[..., Any])
Array: TypeAlias = NDArray[Any]
Record: TypeAlias = Any
"""One element of a structured array. Writing to its fields writes to the array."""

# Compiled code allocates nothing, so it can do without reference counts, which would halve its speed.
_OPTIONS = {"_nrt": False, "error_model": "numpy", "no_cfunc_wrapper": True}
_COMPILER = (
    f"Numba {numba.__version__}, llvmlite {llvmlite.__version__}, NumPy {np.__version__}, "
    f"bounds checking {numba.config.BOUNDSCHECK}"
)


def kernel(function: F) -> F:
    """A compiled, cached loop that Python calls. It releases the GIL."""
    theirs = numba.config.CACHE_DIR
    numba.config.CACHE_DIR = cache_folder(Path(function.__code__.co_filename), _COMPILER)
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
