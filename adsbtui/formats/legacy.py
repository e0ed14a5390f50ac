"""AnalyzeADSB's hourly recordings, and the raw log of the program before it."""

import re
from functools import lru_cache

from adsbtui.basics.errors import InputError
from adsbtui.basics.times import (
    DATE_PATTERN,
    DAY,
    HOUR,
    MINUTE,
    SECOND,
    microseconds,
    parse_date,
    to_datetime,
)
from adsbtui.formats import avr
from adsbtui.modes import me
from adsbtui.modes.frame import (
    BadLineError,
    Frame,
    downlink_format,
    is_squitter,
    remainder,
    squitter,
)

RECEIVER_PREFIX = "legacy:"
"""Begins the receiver's name of every frame rebuilt from a legacy line, which has no supplement B.

The name travels into a converted archive, so that the frames are counted there as they were here.
"""

STATUS_FIELDS = (me.VERSION, me.NIC_A, me.NAC_P, me.GVA, me.SIL, me.NIC_BARO, me.SIL_SUPPLEMENT)
EMPTY_STATUS = me.placed(me.STATUS, me.TYPE_CODE) | me.placed(1, me.MODE_FORMAT)
"""A status message that says it has no SDA."""

# A spreadsheet may change the separators, add quotes, and drop the leading zeros of an all-digit address.
_BETWEEN = r"""["\ ]*+[;,\t|]["\ ]*+"""
_TIME_OF_DAY = r"(\d\d?):(\d\d):(\d\d)(?:[.,](\d+))?"
_LINE = re.compile(
    rf"""["\s]*({DATE_PATTERN})(?:{_BETWEEN}|[ T]){_TIME_OF_DAY}{_BETWEEN}(\d{{1,5}}){_BETWEEN}
    ([0-9A-F]{{6}}|\d{{1,5}}){_BETWEEN}
    (?:(\d\d?){_BETWEEN}([0-9A-F]{{12}})|(\d\d?(?:{_BETWEEN}\d\d?){{6}}))[";,|\s]*""",
    re.VERBOSE | re.IGNORECASE | re.ASCII,
)
_RAW_LINE = re.compile(
    rf"""({DATE_PATTERN})(?:{_BETWEEN}|\s){_TIME_OF_DAY}{_BETWEEN}{_TIME_OF_DAY}{_BETWEEN}
    Channel:([^;,"\t]*)[^@]*(@[0-9A-F]+)""",
    re.VERBOSE | re.IGNORECASE | re.ASCII,
)


def is_line(line: str) -> bool:
    return bool(_LINE.fullmatch(line))


def is_raw_line(line: str) -> bool:
    return bool(_RAW_LINE.search(line))


def _time_of_day(hour: str, minute: str, second: str, fraction: str | None) -> int:
    if int(hour) > 23 or int(minute) > 59 or int(second) > 60:
        raise BadLineError("no such time of day")
    return int(hour) * HOUR + int(minute) * MINUTE + int(second) * SECOND + microseconds(fraction)


def _day(text: str, day_first: bool | None) -> int:
    try:
        return parse_date(text, day_first)
    except InputError as error:
        raise BadLineError(str(error)) from None


def parse_line(line: str, day_first: bool | None = None) -> list[Frame]:
    match = _LINE.fullmatch(line)
    if not match:
        raise BadLineError("not date;time;port;address; and a position or a status")
    date, hour, minute, second, fraction, port, address, type_code, position, status = (
        match.groups()
    )
    if status:
        field = EMPTY_STATUS
        for value, place in zip(map(int, re.findall(r"\d+", status)), STATUS_FIELDS, strict=True):
            if me.bits(me.placed(value, place), place) != value:
                raise BadLineError(f"{value} is too large for its status field")
            field |= me.placed(value, place)
    elif me.is_position(int(type_code)):
        field = me.placed(int(type_code), me.TYPE_CODE) | int(position, 16)
    else:
        raise BadLineError(f"type code {type_code} is not a position")
    time = _day(date, day_first) + _time_of_day(hour, minute, second, fraction)
    return [Frame(squitter(int(address, 16), field), time=time, receiver=RECEIVER_PREFIX + port)]


def parse_raw_line(line: str, day_first: bool | None = None) -> list[Frame]:
    match = _RAW_LINE.search(line)
    frame = avr.frame_in_cell(match[11]) if match else None
    if not match or not frame:
        raise BadLineError("not a line of the raw log")
    local, utc = _time_of_day(*match.group(2, 3, 4, 5)), _time_of_day(*match.group(6, 7, 8, 9))
    # The date is local. The two times of day give the zone, taken to be from UTC-10 to UTC+13.
    ahead = (local - utc + 10 * HOUR + 30 * MINUTE) % DAY - 10 * HOUR - 30 * MINUTE
    time = _day(match[1], day_first) + local - ahead
    return [frame._replace(time=time, receiver=match[10].strip())]


def file_name(time: int) -> str:
    """An hour's file, named in this machine's local time as AnalyzeADSB did."""
    return f"{to_datetime(time).astimezone():%y%m%d,%H%M%S}.txt"


def is_file_name(name: str) -> bool:
    return bool(re.fullmatch(r"\d{6},\d{6}\.txt", name))


@lru_cache(maxsize=4)
def _second_text(second: int) -> str:
    return f"{to_datetime(second * SECOND):%Y/%m/%d;%H:%M:%S}"


def line(time: int, data: bytes, port: int) -> str | None:
    """A frame as AnalyzeADSB wrote it, or None if it would not have kept it."""
    if not is_squitter(data) or downlink_format(data) != 17 or remainder(data):
        return None
    field = int.from_bytes(data[4:11])
    type_code = me.bits(field, me.TYPE_CODE)
    if type_code != 0 and me.is_position(type_code):
        content = f"{type_code};{me.bits(field, me.LEGACY_POSITION):012X}"
    elif me.is_status(field):
        content = ",".join(str(me.bits(field, place)) for place in STATUS_FIELDS)
    else:
        return None
    second, fraction = divmod(time, SECOND)
    return f"{_second_text(second)}.{fraction // 1000:03};{port};{data[1:4].hex().upper()};{content}\r\n"


class Ports:
    """A legacy line names its receiver by a port, so each receiver needs one of its own."""

    def __init__(self) -> None:
        self._by_receiver: dict[str, int] = {}

    def of(self, receiver: str, wanted: int = 30005) -> int:
        if receiver not in self._by_receiver:
            named = re.search(r":(\d{1,5})$", receiver, re.ASCII)
            port = int(named[1]) if named else wanted
            while port in self._by_receiver.values():
                port = (port + 1) % 100_000
            self._by_receiver[receiver] = port
        return self._by_receiver[receiver]
