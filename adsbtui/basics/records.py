"""NumPy's structured arrays, with fields that mypy can check.

A record is declared once, as a `TypedDict` whose fields say how they are stored:

    class Span(TypedDict):
        first: Int64

    Spans: TypeAlias = Records[Span, Literal["first"]]
    SPAN = RecordType[Span, Literal["first"]](Span)

At run time a `Span` is an element of an array, and writing to its fields writes to that array. Both
Python and kernels say `span["first"]`, and mypy knows that this is an `int`, that `spans[3]` is a
`Span`, and that `spans["first"]` is a column. mypy cannot derive the names of the columns from the
`TypedDict`, so a `Literal` repeats them; a test holds the two together.
"""

from collections.abc import Iterator, Sequence
from typing import (
    TYPE_CHECKING,
    Annotated,
    Any,
    Generic,
    Self,
    TypeAlias,
    TypeVar,
    cast,
    get_args,
    get_type_hints,
    overload,
)

import numpy as np
from numpy.typing import NDArray

Int64: TypeAlias = Annotated[int, "i8"]
Int32: TypeAlias = Annotated[int, "i4"]
Int16: TypeAlias = Annotated[int, "i2"]
Int8: TypeAlias = Annotated[int, "i1"]
UInt32: TypeAlias = Annotated[int, "u4"]
UInt16: TypeAlias = Annotated[int, "u2"]
UInt8: TypeAlias = Annotated[int, "u1"]
Float64: TypeAlias = Annotated[float, "f8"]
Float32: TypeAlias = Annotated[float, "f4"]
Bool: TypeAlias = Annotated[bool, "?"]
Int64Pair: TypeAlias = Annotated[list[int], "2i8"]

Ints: TypeAlias = NDArray[np.integer[Any]]
Floats: TypeAlias = NDArray[np.floating[Any]]
Bools: TypeAlias = NDArray[np.bool_]
Bytes: TypeAlias = NDArray[np.uint8]
Column: TypeAlias = NDArray[Any]
"""One field of each record. Its element type is that of the field."""

R = TypeVar("R")
Name = TypeVar("Name", bound=str)


class Records(np.ndarray[Any, np.dtype[np.void]], Generic[R, Name]):
    """The type of an array of `R`, whose fields are named by `Name`. It is never instantiated."""

    if TYPE_CHECKING:

        @overload  # type: ignore[override]
        def __getitem__(self, key: int | np.integer[Any] | tuple[int, int]) -> R: ...
        @overload
        def __getitem__(self, key: Name) -> Column: ...
        @overload
        def __getitem__(self, key: slice | Ints | Bools | list[Name]) -> Self: ...
        def __getitem__(self, key: Any) -> Any: ...

        @overload  # type: ignore[override]
        def __setitem__(self, key: int | np.integer[Any] | tuple[int, int], value: R) -> None: ...
        @overload
        def __setitem__(self, key: Name, value: NDArray[Any] | Sequence[float] | float) -> None: ...
        @overload
        def __setitem__(self, key: slice | Ints | Bools, value: Self) -> None: ...
        def __setitem__(self, key: Any, value: Any) -> None: ...

        def __iter__(self) -> Iterator[R]: ...  # type: ignore[override]


class RecordType(Generic[R, Name]):
    """Makes records and arrays of them."""

    def __init__(self, fields: type[R], align: bool = False) -> None:
        hints = get_type_hints(fields, include_extras=True)
        self.dtype: np.dtype[np.void] = np.dtype(
            [(name, get_args(hint)[1]) for name, hint in hints.items()], align=align
        )

    def zeros(self, shape: int | tuple[int, int]) -> Records[R, Name]:
        return cast("Records[R, Name]", np.zeros(shape, self.dtype))

    def empty(self, length: int = 0) -> Records[R, Name]:
        """Records whose fields hold whatever was in memory."""
        return cast("Records[R, Name]", np.empty(length, self.dtype))

    def one(self) -> R:
        """A record of zeros that a kernel can read and change."""
        return self.zeros(1)[0]

    def from_bytes(self, data: bytes | bytearray | memoryview) -> Records[R, Name]:
        return cast("Records[R, Name]", np.frombuffer(data, self.dtype))


def join(batches: Sequence[Records[R, Name]]) -> Records[R, Name]:
    """Arrays end to end. NumPy copies records field by field unless it sees them as plain bytes."""
    if len(batches) == 1:
        return batches[0]
    dtype = batches[0].dtype
    plain = np.concatenate([batch.view(f"V{dtype.itemsize}") for batch in batches])
    return cast("Records[R, Name]", plain.view(dtype))


def select(batch: Records[R, Name], which: Ints | Bools) -> Records[R, Name]:
    """`batch[which]`, copied as plain bytes."""
    plain = np.asarray(batch).view(f"V{batch.dtype.itemsize}")
    return cast("Records[R, Name]", plain[which].view(batch.dtype))
