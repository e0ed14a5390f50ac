"""Reading eight bytes at a time, which Numba has no words for. This assumes a little-endian machine."""

from typing import Any

import numpy as np
from llvmlite import ir
from numba import types
from numba.extending import intrinsic

from adsbtui.basics.jit import Array, inlined, unsigned

CACHE_LINE = 64
EACH_BYTE = 0x0101010101010101


def pointer_to(kind: Any, context: Any, builder: Any, signature: Any, data: Any, at: Any) -> Any:
    """For an intrinsic whose first argument is an array of bytes."""
    start = context.make_array(signature.args[0])(context, builder, data).data
    return builder.bitcast(builder.gep(start, [at]), kind.as_pointer())


@intrinsic  # type: ignore[untyped-decorator]
def _load(_typing: Any, data: Any, at: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        kind = context.get_value_type(types.int64)
        return builder.load(pointer_to(kind, context, builder, signature, *arguments), align=1)

    return types.int64(data, types.int64), generate


@intrinsic  # type: ignore[untyped-decorator]
def _swapped(_typing: Any, value: Any) -> Any:
    return types.int64(types.int64), lambda _context, builder, _signature, arguments: builder.bswap(
        arguments[0]
    )


@intrinsic  # type: ignore[untyped-decorator]
def prefetch(_typing: Any, data: Any, at: Any) -> Any:
    """Asks for the cache line so many bytes into an array. It is only a hint, so any place is safe."""

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        start = context.make_array(signature.args[0])(context, builder, arguments[0]).data
        place = builder.gep(builder.bitcast(start, ir.IntType(8).as_pointer()), [arguments[1]])
        for_reading, keep_close, is_data = (ir.IntType(32)(value) for value in (0, 3, 1))
        kind = ir.FunctionType(ir.VoidType(), [place.type, *[is_data.type] * 3])
        function = builder.module.declare_intrinsic("llvm.prefetch", [place.type], kind)
        builder.call(function, [place, for_reading, keep_close, is_data])

    return types.void(data, types.int64), generate


@inlined
def byte(data: Array, at: int) -> int:
    return np.int64(data[unsigned(at)])  # type: ignore[return-value]


@inlined
def word(data: Array, at: int) -> int:
    """Eight bytes, the first one lowest."""
    # These cost nothing, except under bounds checking, which cannot see the load itself.
    byte(data, at)
    byte(data, at + 7)
    return int(_load(data, at))


@inlined
def top_bits(value: int, count: int) -> int:
    return int(np.int64(np.uint64(value) >> np.uint64(64 - count)))


@inlined
def big_endian(data: Array, at: int, size: int) -> int:
    """A number of up to eight bytes. All eight must be there to read."""
    return top_bits(_swapped(word(data, at)), 8 * size)
