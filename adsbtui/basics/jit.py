"""Compiling with Numba. Python calls a `kernel`, and a kernel calls `inlined` functions."""

from collections.abc import Callable
from pathlib import Path
from typing import Any, TypeAlias, TypeVar, cast

import llvmlite
import numba
import numpy as np
from numba.extending import register_jitable
from numpy.typing import NDArray

from adsbtui.basics.compile_cache import cache_folder
from adsbtui.basics.numba_internals import COMPILER_OPTIONS, caching_in, checks_bounds
from adsbtui.basics.numba_internals import on_compiling as on_compiling

F = TypeVar("F", bound=Callable[..., Any])
Array: TypeAlias = NDArray[Any]
Record: TypeAlias = Any
"""One element of a structured array. Writing to its fields writes to the array."""

_COMPILER = (
    f"Numba {numba.__version__}, llvmlite {llvmlite.__version__}, NumPy {np.__version__}, "
    f"bounds checking {checks_bounds()}"
)


def kernel(function: F) -> F:
    """A compiled, cached loop that Python calls. It releases the GIL."""
    with caching_in(cache_folder(Path(function.__code__.co_filename), _COMPILER)):
        return cast(F, numba.njit(cache=True, nogil=True, **COMPILER_OPTIONS)(function))


def inlined(function: F) -> F:
    """A function that kernels can call. From Python it stays a plain function."""
    return cast(F, register_jitable(forceinline=True, **COMPILER_OPTIONS)(function))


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
