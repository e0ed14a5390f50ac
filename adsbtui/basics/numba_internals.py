"""Every use of a part of Numba that may change between its minor versions.

That is its settings, its events, and the context that it hands to a code generator. Check this
file when raising the caps on Numba and llvmlite in pyproject.toml. Neither library has types.
"""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any

import numba
from numba.core import event


def checks_bounds() -> bool:
    return bool(numba.config.BOUNDSCHECK)


# Compiled code allocates nothing, so it can do without reference counts, which halve its speed.
COMPILER_OPTIONS = {"_nrt": False, "error_model": "numpy", "no_cfunc_wrapper": True}


@contextmanager
def caching_in(folder: str) -> Iterator[None]:
    """Functions that are declared meanwhile keep their compiled code in this folder."""
    previous = numba.config.CACHE_DIR
    numba.config.CACHE_DIR = folder
    try:
        yield
    finally:
        numba.config.CACHE_DIR = previous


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


def array_start(context: Any, builder: Any, array_type: Any, array: Any) -> Any:
    """Generates a pointer to an array's first element."""
    return context.make_array(array_type)(context, builder, array).data


def make_tuple(context: Any, builder: Any, tuple_type: Any, values: list[Any]) -> Any:
    """Generates a tuple of these values."""
    return context.make_tuple(builder, tuple_type, values)
