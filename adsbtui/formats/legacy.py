"""AnalyzeADSB's hourly recordings, and the raw log of the program before it.

A recording keeps parts of two kinds of message, from which we rebuild frames. Times are UTC.

    2015/09/15;11:16:42.533;PORT;ADDRESS;TYPE CODE;12 hex digits     a position report
    2015/09/15;11:16:42.533;PORT;ADDRESS;1,0,8,0,2,1,0               the `STATUS_FIELDS`

The raw log has the local date and time, the UTC time of day, a channel, and an AVR record.
"""

import re
from functools import lru_cache, partial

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
from adsbtui.formats.found import Format
from adsbtui.formats.head import Head
from adsbtui.formats.lines import BadLineError, Reason
from adsbtui.modes import me
from adsbtui.modes.frame import (
    ADDRESS_PART,
    FROM_TRANSPONDER,
    ME_PART,
    Frame,
    downlink_format,
    is_sound_squitter,
    squitter,
)

RECEIVER_PREFIX = "legacy:"
"""Begins the receiver's name of every frame rebuilt from a legacy line, which has no supplement B.

The name travels into a converted archive, so that the frames are counted there as they were here.
"""

STATUS_FIELDS = (me.VERSION, me.NIC_A, me.NAC_P, me.GVA, me.SIL, me.NIC_BARO, me.SIL_SUPPLEMENT)
EMPTY_STATUS = me.placed(me.STATUS, me.TYPE_CODE) | me.placed(1, me.MODE_FORMAT)
"""A status message that says it has no SDA."""

_MOST_BEHIND_UTC = 10 * HOUR + 30 * MINUTE
"""The raw log's zone is taken to be from UTC-10 to UTC+13."""
_USUAL_PORT = 30005
_FIVE_DIGITS = 100_000

# A spreadsheet may change separators, add quotes, and drop an all-digit address's leading zeros.
_BETWEEN = r"""["\ ]*+[;,\t|]["\ ]*+"""
_TIME_OF_DAY = r"\d\d?:\d\d:\d\d(?:[.,]\d+)?"
_LINE = re.compile(
    rf"""["\s]*(?P<date>{DATE_PATTERN})(?:{_BETWEEN}|[ T])(?P<time>{_TIME_OF_DAY}){_BETWEEN}
    (?P<port>\d{{1,5}}){_BETWEEN}
    (?P<address>[0-9A-F]{{6}}|\d{{1,5}}){_BETWEEN}
    (?: (?P<type_code>\d\d?){_BETWEEN}(?P<position>[0-9A-F]{{12}})
      | (?P<status>\d\d?(?:{_BETWEEN}\d\d?){{6}})
    )[";,|\s]*""",
    re.VERBOSE | re.IGNORECASE | re.ASCII,
)
_RAW_LINE = re.compile(
    rf"""(?P<date>{DATE_PATTERN})(?:{_BETWEEN}|\s)(?P<local>{_TIME_OF_DAY}){_BETWEEN}
    (?P<utc>{_TIME_OF_DAY}){_BETWEEN}
    Channel:(?P<channel>[^;,"\t]*)[^@]*(?P<record>@[0-9A-F]+)""",
    re.VERBOSE | re.IGNORECASE | re.ASCII,
)


def recognise(head: Head) -> Format | None:
    if not any(map(_LINE.fullmatch, head.sample)):
        return None
    return Format(parse_line=partial(parse_line, day_first=head.day_first))


def recognise_raw_log(head: Head) -> Format | None:
    if not any(map(_RAW_LINE.search, head.sample)):
        return None
    return Format(parse_line=partial(parse_raw_line, day_first=head.day_first))


def _time_of_day(text: str) -> int:
    whole, _, fraction = text.replace(",", ".").partition(".")
    hour, minute, second = map(int, whole.split(":"))
    if hour > 23 or minute > 59 or second > 60:
        raise BadLineError(Reason.BAD_TIME, "no such time of day")
    return hour * HOUR + minute * MINUTE + second * SECOND + microseconds(fraction)


def _day(text: str, day_first: bool | None) -> int:
    try:
        return parse_date(text, day_first)
    except InputError as error:
        raise BadLineError(Reason.BAD_TIME, str(error)) from None


def _status_field(text: str) -> int:
    field: int = EMPTY_STATUS
    values = map(int, re.findall(r"\d+", text))
    for value, place in zip(values, STATUS_FIELDS, strict=True):
        if me.bits(me.placed(value, place), place) != value:
            raise BadLineError(Reason.BAD_FIELD, f"{value} is too large for its status field")
        field |= me.placed(value, place)
    return field


def _position_field(type_code: str, digits: str) -> int:
    if not me.is_position(int(type_code)):
        raise BadLineError(Reason.BAD_FIELD, f"type code {type_code} is not a position")
    field: int = me.placed(int(type_code), me.TYPE_CODE)
    return field | int(digits, 16)


def parse_line(line: str, day_first: bool | None = None) -> list[Frame]:
    match = _LINE.fullmatch(line)
    if not match:
        raise BadLineError(
            Reason.WRONG_SHAPE, "not date;time;port;address; and a position or a status"
        )
    if match["status"]:
        field = _status_field(match["status"])
    else:
        field = _position_field(match["type_code"], match["position"])
    time = _day(match["date"], day_first) + _time_of_day(match["time"])
    data = squitter(int(match["address"], 16), field)
    return [Frame(data, time=time, receiver=RECEIVER_PREFIX + match["port"])]


def parse_raw_line(line: str, day_first: bool | None = None) -> list[Frame]:
    match = _RAW_LINE.search(line)
    frame = avr.frame_in_cell(match["record"]) if match else None
    if not match or not frame:
        raise BadLineError(Reason.WRONG_SHAPE, "not a line of the raw log")
    local = _time_of_day(match["local"])
    utc = _time_of_day(match["utc"])
    # The date is local, and the two times of day give the zone.
    ahead = (local - utc + _MOST_BEHIND_UTC) % DAY - _MOST_BEHIND_UTC
    time = _day(match["date"], day_first) + local - ahead
    return [frame._replace(time=time, receiver=match["channel"].strip())]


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
    if not is_sound_squitter(data) or downlink_format(data) != FROM_TRANSPONDER:
        return None
    field = int.from_bytes(data[ME_PART])
    type_code = me.bits(field, me.TYPE_CODE)
    if type_code != me.NO_POSITION and me.is_position(type_code):
        content = f"{type_code};{me.bits(field, me.LEGACY_POSITION):012X}"
    elif me.is_status(field):
        content = ",".join(str(me.bits(field, place)) for place in STATUS_FIELDS)
    else:
        return None
    second, fraction = divmod(time, SECOND)
    address = data[ADDRESS_PART].hex().upper()
    return f"{_second_text(second)}.{fraction // 1000:03};{port};{address};{content}\r\n"


class Ports:
    """A legacy line names its receiver by a port, so each receiver needs one of its own."""

    def __init__(self) -> None:
        self._by_receiver: dict[str, int] = {}

    def of(self, receiver: str, wanted: int = _USUAL_PORT) -> int:
        if receiver not in self._by_receiver:
            named = re.search(r":(\d{1,5})$", receiver, re.ASCII)
            port = int(named[1]) if named else wanted
            while port in self._by_receiver.values():
                port = (port + 1) % _FIVE_DIGITS
            self._by_receiver[receiver] = port
        return self._by_receiver[receiver]
