"""Reading 32 bytes of text at a time. The code is LLVM's portable vector code, so it suits any processor."""

from typing import Any

from llvmlite import ir
from numba import types
from numba.extending import intrinsic

from adsbtui.basics.byte_reads import byte, pointer_to
from adsbtui.basics.jit import Array, inlined

WIDTH = 32

_BYTES = ir.VectorType(ir.IntType(8), WIDTH)
_PAIRS = ir.VectorType(ir.IntType(16), WIDTH // 2)
_PACKED = ir.VectorType(ir.IntType(8), WIDTH // 2)
_WORD = ir.IntType(64)


def _each(value: int, kind: Any = _BYTES) -> Any:
    return ir.Constant(kind, [value] * kind.count)


def _leading(builder: Any, truths: Any) -> Any:
    """How many are true before the first that is false."""
    mask = builder.zext(builder.bitcast(truths, ir.IntType(WIDTH)), _WORD)
    return builder.cttz(builder.not_(mask), ir.Constant(ir.IntType(1), 1))


@intrinsic  # type: ignore[untyped-decorator]
def _hex(_typing: Any, data: Any, at: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        text = builder.load(pointer_to(_BYTES, context, builder, signature, *arguments), align=1)
        digits = builder.sub(text, _each(ord("0")))
        letters = builder.sub(builder.or_(text, _each(ord("a") - ord("A"))), _each(ord("a")))
        is_digit = builder.icmp_unsigned("<", digits, _each(10))
        count = _leading(
            builder, builder.or_(is_digit, builder.icmp_unsigned("<", letters, _each(6)))
        )
        values = builder.and_(
            builder.select(is_digit, digits, builder.add(letters, _each(10))), _each(15)
        )
        pairs = builder.bitcast(values, _PAIRS)
        pairs = builder.or_(
            builder.shl(pairs, _each(4, _PAIRS)), builder.lshr(pairs, _each(8, _PAIRS))
        )
        words = builder.bitcast(builder.trunc(pairs, _PACKED), ir.VectorType(_WORD, 2))
        halves = [builder.bswap(builder.extract_element(words, _WORD(half))) for half in (0, 1)]
        return context.make_tuple(builder, signature.return_type, [count, *halves])

    return types.UniTuple(types.int64, 3)(data, types.int64), generate


@inlined
def _check(data: Array, at: int) -> None:
    """This costs nothing, except under bounds checking, which cannot see a vector's load."""
    byte(data, at)
    byte(data, at + WIDTH - 1)


@inlined
def hex_digits(data: Array, at: int) -> tuple[int, int, int]:
    """How many hex digits are here, up to `WIDTH`; the first 16 as a number; and the next 16."""
    _check(data, at)
    count, first, second = _hex(data, at)
    return count, first, second
