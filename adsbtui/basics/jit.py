"""Compiling with Numba. Python calls a `kernel`, and a kernel calls `inlined` functions."""

from collections.abc import Callable
from pathlib import Path
from typing import Any, TypeVar, cast

import llvmlite
import numba
import numpy as np
from numba.extending import register_jitable

from adsbtui.basics.compile_cache import cache_folder
from adsbtui.basics.numba_internals import COMPILER_OPTIONS, checks_bounds, keep_compiled

F = TypeVar("F", bound=Callable[..., Any])

_COMPILER = (
    f"Numba {numba.__version__}, llvmlite {llvmlite.__version__}, NumPy {np.__version__}, "
    f"bounds checking {checks_bounds()}"
)


def kernel(function: F) -> F:
    """A compiled, cached loop that Python calls. It releases the GIL."""
    compiled = numba.njit(nogil=True, **COMPILER_OPTIONS)(function)
    if compiled is not function:  # NUMBA_DISABLE_JIT leaves it plain.
        keep_compiled(compiled, cache_folder(Path(function.__code__.co_filename), _COMPILER))
    return cast(F, compiled)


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
