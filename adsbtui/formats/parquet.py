"""Parquet with a column of raw frames. It is turned into CSV a batch at a time, and read as such.

PyArrow is optional and slow to import, so it is imported only when a file needs it.
"""

import io
import re
from collections.abc import Iterator
from importlib.util import find_spec
from typing import TYPE_CHECKING, BinaryIO

from adsbtui.basics.errors import InputError
from adsbtui.formats import avr, refused
from adsbtui.formats.compression import DamagedError
from adsbtui.formats.found import Format
from adsbtui.formats.head import Head
from adsbtui.modes.frame import is_sound_squitter

if TYPE_CHECKING:
    import pyarrow as pa
    from pyarrow.parquet import ParquetFile

_SIGNATURE = b"PAR1\x15"
"""The magic number, and the byte with which every header after it begins."""
_BATCH_ROWS = 16_384
_SAMPLE_ROWS = 1000
_BUFFER_BYTES = 1 << 20
"""Without a buffer, PyArrow reads a whole row group at once, which may be the whole file."""
_FRAME_NAMES = ("rawmsg", "raw_msg", "frame", "message", "msg", "raw")
_TIME_NAME = re.compile(r"time|date|epoch|utc|unix|stamp|receive[d_]|(^|_)(t|ts|at)($|_)", re.I)
_RECEPTION_NAME = re.compile(r"receiver|sensor|station|serial|site|^rx|^signal$", re.I)
_NOT_IN_CELL = r'[,"\r\n]'
_PRINTABLE = re.compile(rb"[ -~]*")


def recognise(head: Head) -> Format | None:
    if not head.data.startswith(_SIGNATURE):
        return None
    if find_spec("pyarrow") is None:
        raise InputError("reading Parquet needs an extra: pip install 'adsbtui[parquet]'")
    return Format()


def as_csv(file: BinaryIO) -> Iterator[bytes]:
    """The frames, and the columns that may hold their times and receivers."""
    import pyarrow as pa
    from pyarrow.parquet import ParquetFile

    if file.read(len(_SIGNATURE)) != _SIGNATURE:
        raise DamagedError("this is a Parquet file that was compressed again: unpack it first")
    try:
        table = ParquetFile(file, buffer_size=_BUFFER_BYTES, pre_buffer=False)
        if not table.metadata.num_rows:
            return
        frame = _frame_column(table)
        others = _other_columns(table.schema_arrow, frame)
        # A lone column needs no header: it is read as bare hex.
        if others:
            names = (re.sub(_NOT_IN_CELL, " ", name) for name in [*others, frame])
            yield f"{','.join(names)}\n".encode()
        for batch in table.iter_batches(_BATCH_ROWS, columns=[*others, frame], use_threads=False):
            frames = pa.array(map(_frame_text, batch[frame].to_pylist()), pa.string())
            yield _lines([*(batch[name] for name in others), frames])
    except (pa.ArrowException, OSError, UnicodeError) as error:
        cause = str(error).strip().partition("\n")[0]
        raise DamagedError(f"the Parquet data is cut short or damaged ({cause})") from None


def _frame_text(value: object) -> str:
    """Bytes are the frame itself, or hex digits that the writer did not mark as text."""
    if isinstance(value, bytes):
        return value.decode() if _PRINTABLE.fullmatch(value) else value.hex()
    return value if isinstance(value, str) else ""


def _frame_column(table: "ParquetFile") -> str:
    """The column with the most sound frames in the first rows; failing that, one named so."""
    names = [field.name for field in table.schema_arrow if not field.type.num_fields]
    sample = next(table.iter_batches(_SAMPLE_ROWS, columns=names, use_threads=False))
    scores: dict[str, tuple[int, bool, int]] = {}
    for name, column in zip(sample.schema.names, sample.columns, strict=True):
        if not re.search("string|binary", str(column.type)):
            continue
        cells = (avr.frame_in_cell(_frame_text(value).strip()) for value in column.to_pylist())
        frames = [frame.data for frame in cells if frame]
        is_named = name.lower() in _FRAME_NAMES
        if frames or is_named:
            scores[name] = (sum(map(is_sound_squitter, frames)), is_named, len(frames))
    if not scores:
        unknown = f"no column of this Parquet file holds raw frames; {refused.RECORD_FRAMES}"
        raise DamagedError(refused.decoded_table(",".join(names)) or unknown)
    return max(scores, key=scores.__getitem__)


def _other_columns(schema: "pa.Schema", frame: str) -> list[str]:
    """An export has dozens of decoded columns, which would only be slow to pass over."""
    import pyarrow as pa

    fields = [field for field in schema if field.name != frame and not field.type.num_fields]
    fields = [field for field in fields if "binary" not in str(field.type)]
    times = [f.name for f in fields if pa.types.is_temporal(f.type) or _TIME_NAME.search(f.name)]
    if not times:
        return [field.name for field in fields]
    return [f.name for f in fields if f.name in times or _RECEPTION_NAME.search(f.name)]


def _as_text(column: "pa.Array") -> "pa.Array":
    import pyarrow as pa
    import pyarrow.compute as pc

    kind = column.type
    if pa.types.is_timestamp(kind) and kind.tz:
        # Unix time. A timestamp without a zone stays a date, so that the user's zone applies.
        column = column.cast(pa.timestamp("us", kind.tz), safe=False).cast(pa.int64())
    elif pa.types.is_floating(kind):
        # As text, a large float would get an exponent, and pass for a spreadsheet's rounding.
        column = column.cast(pa.float64())
        column = pc.if_else(pc.is_finite(column), column, None)
        column = column.cast(pa.decimal128(38, 6), safe=False)
    elif pa.types.is_duration(kind):
        microseconds = column.cast(pa.duration("us"), safe=False).cast(pa.int64())
        return _as_text(pc.divide(microseconds.cast(pa.float64(), safe=False), 1e6))
    return pc.replace_substring_regex(column.cast(pa.string()), _NOT_IN_CELL, " ")


def _lines(columns: list["pa.Array"]) -> bytes:
    import pyarrow as pa
    from pyarrow import csv

    cells = pa.table({str(place): _as_text(column) for place, column in enumerate(columns)})
    text = io.BytesIO()
    csv.write_csv(cells, text, csv.WriteOptions(include_header=False, quoting_style="none"))
    return text.getvalue()
