"""JSON Lines, as jet1090 and pyModeS write them."""

import re
from collections.abc import Iterable
from contextlib import suppress
from dataclasses import dataclass, replace
from datetime import UTC

import msgspec

from adsbtui.basics.errors import InputError
from adsbtui.basics.text import printable, quoted
from adsbtui.basics.zones import LocalTimes
from adsbtui.formats import avr, table_layout
from adsbtui.formats.found import Format
from adsbtui.formats.head import Head
from adsbtui.formats.lines import BadLineError, Reason, count_frames
from adsbtui.formats.time_cells import cell_number, cell_time
from adsbtui.formats.time_spellings import has_zone, in_digits
from adsbtui.modes.frame import Frame

# In each group, the first key that has a value counts.
FRAME_KEYS = ("frame", "raw_msg")
TIME_KEYS = ("timestamp", "time", "ts")
RECEIVER_KEYS = (
    "receiver",
    "receiver_name",
    "receiver_id",
    "sensor",
    "sensor_name",
    "sensor_id",
    "station",
    "station_id",
    "serial",
)
SENSOR_KEYS = ("name", "serial")
"""The keys of an entry in jet1090's `metadata`, which has one for each receiver of the frame."""

_TIME_KEY = re.compile(rf'"({"|".join(TIME_KEYS)})"\s*:\s*[\d"]')
_TIME_TEXT = re.compile(rf'"(?:{"|".join(TIME_KEYS)})"\s*:\s*"([^"]+)"')
_UTC_KEY = re.compile(r'("\w*(?:utc|gmt)\w*")\s*:', re.IGNORECASE | re.ASCII)
_ASK_ZONE = "give --timezone if it is a local time"


def _float_text(text: str) -> str:
    """A float cannot hold all the digits of a time, so a number is kept as it was written."""
    return str(float(text)) if "e" in text.lower() else text


# Only these keys are decoded. All others are skipped.
_Line = msgspec.defstruct(
    "_Line", [(key, object, None) for key in (*FRAME_KEYS, *TIME_KEYS, *RECEIVER_KEYS, "metadata")]
)
_DECODER = msgspec.json.Decoder(_Line, float_hook=_float_text)


@dataclass(frozen=True)
class JsonParser:
    """The plain parser of one file."""

    dated: bool
    local_times: LocalTimes

    @property
    def is_utc(self) -> bool:
        """Whether times without a zone are in UTC."""
        return self.local_times.zone is UTC

    def __call__(self, line: str) -> list[Frame]:
        """The line's frame, once for each receiver that heard it."""
        try:
            entry = _DECODER.decode(line.rstrip(","))
        except (msgspec.DecodeError, RecursionError):
            raise BadLineError(Reason.WRONG_SHAPE, "not a JSON object") from None
        text = _first_value(entry, FRAME_KEYS)
        frame = avr.frame_in_cell(text.strip()) if isinstance(text, str) else None
        if frame is None:
            raise BadLineError(Reason.NO_FRAME, 'no frame under "frame" or "raw_msg"')
        time = self._time(entry) if self.dated else frame.time
        return [frame._replace(time=time, receiver=name) for name in _receivers(entry)]

    def _time(self, entry: msgspec.Struct) -> int:
        value = _first_value(entry, TIME_KEYS)
        if not isinstance(value, str | int):
            raise BadLineError(Reason.BAD_TIME, 'no "timestamp"')
        text = str(value).strip()
        time = cell_time(text)
        if not self.is_utc and _is_local(text):
            return self.local_times.moment(time)
        return time


def _first_value(entry: msgspec.Struct, keys: Iterable[str]) -> object:
    for key in keys:
        if (value := getattr(entry, key)) is not None:
            return value
    return None


def _first_name(values: Iterable[object]) -> str:
    """The first that is a text or a number, as a receiver's name; empty if none is."""
    for value in values:
        if type(value) in (str, int) and (name := str(value).strip()):
            return printable(name)
    return ""


def _receivers(entry: msgspec.Struct) -> list[str]:
    """The names of the receivers that heard a line's frame. The empty name is an unnamed one."""
    if name := _first_name(getattr(entry, key) for key in RECEIVER_KEYS):
        return [name]
    metadata = _first_value(entry, ["metadata"])
    sensors = metadata if isinstance(metadata, list) else [metadata]
    names = [_first_name(map(one.get, SENSOR_KEYS)) for one in sensors if isinstance(one, dict)]
    return list(dict.fromkeys(names)) or [""]


def recognise(head: Head) -> Format | None:
    if not count_frames(JsonParser(False, LocalTimes(UTC)), head.sample):
        return None
    dated = any(map(_TIME_KEY.search, head.sample))
    parser = JsonParser(dated, LocalTimes(head.zone))
    notes = (*_notes(head), *_unread_utc(head)) if dated else ()
    return Format(parse_line=parser, in_order=False, notes=notes)


def _unread_utc(head: Head) -> tuple[str, ...]:
    """A key such as `utc_time` suggests that a time with no zone beside it is local."""
    for line in head.sample:
        key = _UTC_KEY.search(line)
        time = _TIME_TEXT.search(line)
        if key and time and _is_local(time[1]) and not head.zone_given:
            return (f"{quoted(time[1])} is taken for UTC, and {key[1]} is not read: {_ASK_ZONE}",)
    return ()


def _is_local(time: str) -> bool:
    return cell_number(time) is None and not has_zone(in_digits(time))


def _notes(head: Head) -> tuple[str, ...]:
    """What would be said of these times in a table, such as that they are rounded."""
    rows = ["time,frame"]
    for line in head.lines:
        with suppress(msgspec.DecodeError, RecursionError):
            entry = _DECODER.decode(line.strip().rstrip(","))
            rows.append(f'"{_first_value(entry, TIME_KEYS)}",{_first_value(entry, FRAME_KEYS)}')
    data = "\n".join([*rows, ""]).encode()
    with suppress(InputError):
        table = table_layout.recognise(replace(head, data=data, start=None))
        if table and table.layout and table.layout.dated:
            return table.notes
    return ()
