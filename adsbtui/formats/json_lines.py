"""JSON Lines, as jet1090 and pyModeS write them."""

import re
from functools import partial

import msgspec

from adsbtui.formats import avr
from adsbtui.formats.found import Format
from adsbtui.formats.head import Head
from adsbtui.formats.lines import BadLineError, Reason, count_frames
from adsbtui.formats.time_cells import cell_time
from adsbtui.modes.frame import Frame

_TIME_KEY = re.compile(r'"(timestamp|time|ts)"\s*:\s*[\d"]')


class _Line(msgspec.Struct):
    """The keys that we read. All others are skipped without being decoded."""

    frame: object = None
    raw_msg: object = None
    timestamp: str | int | float | None = None
    time: str | int | float | None = None
    ts: str | int | float | None = None


_DECODER = msgspec.json.Decoder(_Line)


def parse_line(line: str, dated: bool = True) -> list[Frame]:
    try:
        entry = _DECODER.decode(line.rstrip(","))
    except (msgspec.DecodeError, RecursionError):
        raise BadLineError(Reason.WRONG_SHAPE, "not a JSON object") from None
    text = entry.raw_msg if entry.frame is None else entry.frame
    frame = avr.frame_in_cell(text.strip()) if isinstance(text, str) else None
    if frame is None:
        raise BadLineError(Reason.NO_FRAME, 'no frame under "frame" or "raw_msg"')
    if not dated:
        return [frame]
    for time in (entry.timestamp, entry.time, entry.ts):
        if time is not None:
            return [frame._replace(time=cell_time(str(time).strip()))]
    raise BadLineError(Reason.BAD_TIME, 'no "timestamp"')


def recognise(head: Head) -> Format | None:
    if not count_frames(partial(parse_line, dated=False), head.sample):
        return None
    dated = any(map(_TIME_KEY.search, head.sample))
    return Format(parse_line=partial(parse_line, dated=dated), in_order=False)
