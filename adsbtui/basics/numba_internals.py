"""Every use of a part of Numba that may change between its minor versions.

That is its settings, its events, its cache, and the context that it hands to a code generator.
Check this file when raising the caps on Numba and llvmlite in pyproject.toml. Neither library has
types.
"""

from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any

import numba
from numba.core import event
from numba.core.caching import FunctionCache
from numba.core.compiler_lock import global_compiler_lock

from adsbtui.basics.turns import turn_at

_PATIENCE_S = 30
"""How long to wait for another process to compile a kernel. It may be stopped, or get no CPU."""
_WAITING = "adsbtui:waiting"


def checks_bounds() -> bool:
    return bool(numba.config.BOUNDSCHECK)


# Compiled code allocates nothing, so it can do without reference counts, which halve its speed.
COMPILER_OPTIONS = {"_nrt": False, "error_model": "numpy", "no_cfunc_wrapper": True}


class _SharedCache(FunctionCache):  # type: ignore[misc]
    """One kernel's compiled code on disk. Trouble with its files only ever costs time."""

    may_save = False
    """Only under the lock: two processes would give their signatures the same file name."""

    def lock_path(self) -> Path:
        return Path(self.cache_path, f"{self._impl.filename_base}.lock")

    def lists(self, signature: Any, context: Any) -> bool:
        with suppress(Exception):
            return self._index_key(signature, context.codegen()) in self._cache_file._load_index()
        return False

    def load_overload(self, signature: Any, context: Any) -> Any:
        try:
            return super().load_overload(signature, context)
        except Exception:  # noqa: BLE001 - unpickling a damaged file can raise anything.
            return None

    def save_overload(self, signature: Any, compiled: Any) -> None:
        if not self.may_save:
            return
        with suppress(OSError):
            try:
                self._cache_file._load_index()
            except Exception:  # noqa: BLE001 - as in loading.
                self.flush()
            super().save_overload(signature, compiled)


def keep_compiled(dispatcher: Any, folder: str) -> None:
    """Caches a kernel in this folder. One process compiles it, while others wait and then load."""
    previous = numba.config.CACHE_DIR
    numba.config.CACHE_DIR = folder
    try:
        cache = _SharedCache(dispatcher.py_func)
    finally:
        numba.config.CACHE_DIR = previous
    load_or_compile = dispatcher.compile

    def in_turn(signature: Any) -> Any:
        with global_compiler_lock:
            # A listed signature has its file name already, so workers load it side by side.
            if cache.lists(signature, dispatcher.targetctx):
                cache.may_save = True
                return load_or_compile(signature)
            with turn_at(cache.lock_path(), _PATIENCE_S, _announce_compiling) as has_turn:
                cache.may_save = has_turn
                return load_or_compile(signature)

    dispatcher._cache = cache
    dispatcher.compile = in_turn


def _announce_compiling() -> None:
    """To the user, waiting for another process to compile is the same as compiling."""
    event.start_event(_WAITING)


@contextmanager
def on_compiling(announce: Callable[[], None], once: bool = True) -> Iterator[None]:
    """Calls `announce` when a kernel has to be compiled, rather than loaded from the cache."""

    class Listener(event.Listener):  # type: ignore[misc]
        announced = False

        def on_start(self, _: object) -> None:
            if not (once and self.announced):
                self.announced = True
                announce()

        def on_end(self, _: object) -> None:
            pass

    listener = Listener()
    with (
        event.install_listener("numba:compile", listener),
        event.install_listener(_WAITING, listener),
    ):
        yield


def array_start(context: Any, builder: Any, array_type: Any, array: Any) -> Any:
    """Generates a pointer to an array's first element."""
    return context.make_array(array_type)(context, builder, array).data


def make_tuple(context: Any, builder: Any, tuple_type: Any, values: list[Any]) -> Any:
    """Generates a tuple of these values."""
    return context.make_tuple(builder, tuple_type, values)
