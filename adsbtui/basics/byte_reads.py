"""Reading eight bytes at a time in a kernel.

Numba cannot load a word from an arbitrary place in an array of bytes, so this module adds that
as an intrinsic: a function that runs while Numba compiles, and returns a signature and a generator
of LLVM instructions. An intrinsic checks no bounds, so the caller pads its input.

A word is little-endian, as the machine is taken to be: the first byte is the lowest.
"""

from typing import Any

import numpy as np
from llvmlite import ir
from numba import types
from numba.extending import intrinsic

from adsbtui.basics.jit import inlined, unsigned
from adsbtui.basics.numba_internals import array_start
from adsbtui.basics.records import Bytes

CACHE_LINE = 64
WORD_BYTES = 8
EACH_BYTE = 0x0101010101010101
"""A byte times this is a word with that byte in each place."""

_BYTE = ir.IntType(8)
_INT32 = ir.IntType(32)
_WORD = ir.IntType(64)


def pointer_to(kind: Any, context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
    """Generates a pointer to `kind`, for an intrinsic that takes an array and a count of bytes."""
    array, offset = arguments
    start = array_start(context, builder, signature.args[0], array)
    place = builder.gep(builder.bitcast(start, _BYTE.as_pointer()), [offset])
    return builder.bitcast(place, kind.as_pointer())


@intrinsic  # type: ignore[untyped-decorator]
def _load_word(_typing: Any, data: Any, at: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        return builder.load(pointer_to(_WORD, context, builder, signature, arguments), align=1)

    return types.int64(data, types.int64), generate


@intrinsic  # type: ignore[untyped-decorator]
def _reverse_bytes(_typing: Any, value: Any) -> Any:
    def generate(_context: Any, builder: Any, _signature: Any, arguments: Any) -> Any:
        return builder.bswap(arguments[0])

    return types.int64(types.int64), generate


@intrinsic  # type: ignore[untyped-decorator]
def prefetch(_typing: Any, data: Any, at: Any) -> Any:
    """Asks for the cache line so many bytes into an array. It is a hint, so any place is safe."""

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        place = pointer_to(_BYTE, context, builder, signature, arguments)
        for_reading = _INT32(0)
        keep_close = _INT32(3)
        is_data = _INT32(1)
        kind = ir.FunctionType(ir.VoidType(), [place.type, _INT32, _INT32, _INT32])
        function = builder.module.declare_intrinsic("llvm.prefetch", [place.type], kind)
        builder.call(function, [place, for_reading, keep_close, is_data])

    return types.void(data, types.int64), generate


@inlined
def byte(data: Bytes, at: int) -> int:
    return np.int64(data[unsigned(at)])  # type: ignore[return-value]


@inlined
def check_bounds(data: Bytes, at: int, size: int) -> None:
    """Lets Numba's bounds checking see an intrinsic's load. With that off, this costs nothing."""
    byte(data, at)
    byte(data, at + size - 1)


@inlined
def word(data: Bytes, at: int) -> int:
    """Eight bytes, the first one lowest."""
    check_bounds(data, at, WORD_BYTES)
    return int(_load_word(data, at))


@inlined
def first_bytes_mask(count: int) -> int:
    """Selects the first one to eight bytes of a word."""
    return ~(~0xFF << 8 * (count - 1))


@inlined
def top_bits(value: int, count: int) -> int:
    """The highest bits of a word, without its sign."""
    return int(np.int64(np.uint64(value) >> np.uint64(64 - count)))


@inlined
def big_endian(data: Bytes, at: int, size: int) -> int:
    """A number of up to eight bytes. All eight must be there to read."""
    return top_bits(_reverse_bytes(word(data, at)), 8 * size)
