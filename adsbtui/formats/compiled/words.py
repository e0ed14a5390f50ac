"""Reading eight bytes at a time, which Numba has no words for. This assumes a little-endian machine."""

from typing import Any

import numpy as np
from numba import types
from numba.extending import intrinsic

from adsbtui.basics.jit import Array, inlined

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
    return types.int64(types.int64), lambda _context, builder, _signature, arguments: builder.bswap(arguments[0])


@inlined
def byte(data: Array, at: int) -> int:
    # An unsigned index spares the test for indexing from the end.
    return np.int64(data[np.uint64(at)])  # type: ignore[return-value]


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
