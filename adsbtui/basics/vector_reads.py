"""Reading 32 hex digits at a time in a kernel: a whole frame, with no loop and no branch.

The 32 bytes are loaded as one vector, and each step works on all of them at once:

    text       8   D   4   c   ;   ...
    is hex     1   1   1   1   0         the ones before the first zero are the count
    values     8   13  4   12  ?
    packed     0x8D    0x4C    ?         16 bytes, given as two big-endian words

What lies past the count means nothing. The instructions are LLVM's portable ones, so they suit any
processor. `byte_reads` explains intrinsics.
"""

from typing import Any

from llvmlite import ir
from numba import types
from numba.extending import intrinsic

from adsbtui.basics.byte_reads import check_bounds, pointer_to
from adsbtui.basics.jit import inlined
from adsbtui.basics.numba_internals import make_tuple
from adsbtui.basics.records import Bytes

WIDTH = 32

_BYTES = ir.VectorType(ir.IntType(8), WIDTH)
_PAIRS = ir.VectorType(ir.IntType(16), WIDTH // 2)
_PACKED = ir.VectorType(ir.IntType(8), WIDTH // 2)
_WORD = ir.IntType(64)
_LOWER_CASE_BIT = ord("a") - ord("A")


def _each(value: int, kind: Any = _BYTES) -> Any:
    """A vector with this value in every place."""
    return ir.Constant(kind, [value] * kind.count)


def _count_leading(builder: Any, truths: Any) -> Any:
    """How many are true before the first that is false."""
    mask = builder.zext(builder.bitcast(truths, ir.IntType(WIDTH)), _WORD)
    never_zero = ir.Constant(ir.IntType(1), 1)
    return builder.cttz(builder.not_(mask), never_zero)


def _digit_values(builder: Any, text: Any) -> tuple[Any, Any]:
    """Whether each character is a hex digit, and its value if so."""
    digits = builder.sub(text, _each(ord("0")))
    letters = builder.sub(builder.or_(text, _each(_LOWER_CASE_BIT)), _each(ord("a")))
    # A character below the range has wrapped to a large number, so one comparison tests both ends.
    is_digit = builder.icmp_unsigned("<", digits, _each(10))
    is_letter = builder.icmp_unsigned("<", letters, _each(6))
    values = builder.select(is_digit, digits, builder.add(letters, _each(10)))
    return builder.or_(is_digit, is_letter), builder.and_(values, _each(0xF))


def _packed_words(builder: Any, values: Any) -> list[Any]:
    """32 values of four bits as two words, with the first value highest."""
    pairs = builder.bitcast(values, _PAIRS)
    high = builder.shl(pairs, _each(4, _PAIRS))
    low = builder.lshr(pairs, _each(8, _PAIRS))
    packed = builder.trunc(builder.or_(high, low), _PACKED)
    words = builder.bitcast(packed, ir.VectorType(_WORD, 2))
    return [builder.bswap(builder.extract_element(words, _WORD(half))) for half in (0, 1)]


@intrinsic  # type: ignore[untyped-decorator]
def _read_hex(_typing: Any, data: Any, at: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        text = builder.load(pointer_to(_BYTES, context, builder, signature, arguments), align=1)
        is_hex, values = _digit_values(builder, text)
        results = [_count_leading(builder, is_hex), *_packed_words(builder, values)]
        return make_tuple(context, builder, signature.return_type, results)

    return types.UniTuple(types.int64, 3)(data, types.int64), generate


@inlined
def hex_digits(data: Bytes, at: int) -> tuple[int, int, int]:
    """How many hex digits are here, up to `WIDTH`; the first 16 as a number; and the next 16."""
    check_bounds(data, at, WIDTH)
    count, first, second = _read_hex(data, at)
    return count, first, second
