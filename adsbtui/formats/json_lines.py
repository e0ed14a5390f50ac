"""JSON Lines, as jet1090 and pyModeS write them."""

from typing import Any

import msgspec

from adsbtui.formats import avr
from adsbtui.formats.table import cell_time
from adsbtui.modes.frame import BadLineError, Frame


class _Line(msgspec.Struct):
    frame: Any = None
    raw_msg: Any = None
    timestamp: str | int | float | None = None
    time: str | int | float | None = None
    ts: str | int | float | None = None


_DECODER = msgspec.json.Decoder(_Line)


def parse_line(line: str, dated: bool = True) -> list[Frame]:
    try:
        entry = _DECODER.decode(line.rstrip(","))
    except (msgspec.DecodeError, RecursionError):
        raise BadLineError("not a JSON object") from None
    text = entry.raw_msg if entry.frame is None else entry.frame
    frame = avr.frame_in_cell(text.strip()) if isinstance(text, str) else None
    if frame is None:
        raise BadLineError('no frame under "frame" or "raw_msg"')
    if not dated:
        return [frame]
    time = next(
        (value for value in (entry.timestamp, entry.time, entry.ts) if value is not None), None
    )
    if time is None:
        raise BadLineError('no "timestamp"')
    return [frame._replace(time=cell_time(str(time).strip()))]
