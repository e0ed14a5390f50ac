"""The plain parser of one record: where its items lie, and what they mean.

The items that are used, with the highest bit first. FX says that another byte follows, and a byte
that a station leaves out is all zeros.

    040   ATP:3 ARC:2 RC RAB FX | DCR GBS SIM TST SAA CL:2 FX | ...
    090   NACv:3 NIC:4 FX | NICbaro SIL:2 NACp:4 FX | -:2 SILs SDA:2 GVA:2 FX | PIC:4 ...
    210   - VNS VN:3 LTT:3
    160   RE speed:15 track:16

Item 132 is not used. It is in dBm, and a message's signal is a share of a receiver's full scale.
"""

import re
from typing import TypeAlias

from adsbtui.basics.times import DAY, SECOND
from adsbtui.formats.asterix.editions import (
    LONGEST_SPECIFICATION,
    Compound,
    Explicit,
    Extended,
    Fixed,
    Layout,
    Repetitive,
    Shape,
)
from adsbtui.formats.asterix.headers import NO_TIME
from adsbtui.formats.messages import Fate
from adsbtui.formats.reports import Quality, Report

Record: TypeAlias = dict[str, bytes]
"""The bytes of each item, by its name."""

FX = 1
TIME_ITEMS = ("073", "071", "077", "075", "030")
"""The best first. Only editions 0.2x have the last."""
SENT_ITEMS = ("077", "075")
"""These move on even while a station has no new position to give."""
TICKS_PER_SECOND = 128
TICKS_LIMIT = (DAY // SECOND + 1) * TICKS_PER_SECOND
"""A day may have a leap second."""
FINE_DEGREES = 180 / 2**30
COARSE_DEGREES = 180 / 2**23
FEET_PER_STEP = 25
FLIGHT_LEVEL_STEPS = (-60, 6000)
KNOTS_PER_STEP = 3600 / 2**14
TRACK_DEGREES = 360 / 2**16
SPEED_OUT_OF_RANGE = 0x8000
FIELD_MONITOR = 0x02
"""In the first byte of item 040. The next three are in the second."""
ON_GROUND = 0x40
SIMULATED = 0x20
TEST_TARGET = 0x10
VERSION_NOT_SUPPORTED = 0x40
UAT = 1
VDL_4 = 3
"""With `UAT`, the links that are not ours. Stations of 1090ES also send 0, for "other"."""
BLANK_CALLSIGNS = (0, 0x820820820820)
CATEGORIES = {
    1: 0xA1,
    2: 0xA2,
    3: 0xA3,
    4: 0xA4,
    5: 0xA5,
    6: 0xA6,
    10: 0xA7,
    11: 0xB1,
    12: 0xB2,
    13: 0xB6,
    14: 0xB7,
    15: 0xB4,
    16: 0xB3,
    20: 0xC1,
    21: 0xC2,
    22: 0xC3,
    23: 0xC4,
    24: 0xC5,
}
"""The emitter category, as ADS-B names it, for each value of item 020."""

READSB_STATION = 0x0001
NEVER_FROM_READSB = ("161", "015", "071", "131", "072", "074", "076", "016", "132", "295")
"""Items that ground stations send and readsb does not."""

_NOT_IN_CALLSIGNS = re.compile("[^A-Z0-9 ]")


class MisfitError(Exception):
    """These bytes are no record of this layout."""


class RanOutError(MisfitError):
    """They could be the beginning of one."""


def _byte(data: bytes, at: int, end: int) -> int:
    if at >= end:
        raise RanOutError
    return data[at]


def _specification(data: bytes, at: int, end: int) -> tuple[list[int], int]:
    """The places of the bits that are set, from 0, and where the specification ends."""
    places = []
    for part in range(LONGEST_SPECIFICATION):
        value = _byte(data, at + part, end)
        places += [7 * part + bit for bit in range(7) if value & (0x80 >> bit)]
        if not value & FX:
            return places, at + part + 1
    raise MisfitError


def _end_of(shape: Shape | None, data: bytes, at: int, end: int) -> int:
    """Where the item that begins here ends, which may be past `end`."""
    match shape:
        case Fixed(size):
            return at + size
        case Extended(most, last_is_full):
            for part in range(most):
                if not _byte(data, at + part, end) & FX:
                    return at + part + 1
            if last_is_full:
                return at + most
        case Repetitive(size):
            return at + 1 + size * _byte(data, at, end)
        case Explicit():
            if length := _byte(data, at, end):
                return at + length
        case Compound(parts):
            places, at = _specification(data, at, end)
            for place in places:
                at = _end_of(parts[place] if place < len(parts) else None, data, at, end)
            return at
    raise MisfitError


def parse_record(layout: Layout, data: bytes, at: int, end: int) -> tuple[Record, int]:
    """The record that begins here, and where it ends. Raises `MisfitError`."""
    places, at = _specification(data, at, end)
    names = list(layout.items)
    if not places or places[-1] >= len(names):
        raise MisfitError
    record = {}
    for place in places:
        name = names[place]
        following = _end_of(layout.items[name], data, at, end)
        record[name] = data[at:following]
        at = following
    if at > end:
        raise RanOutError
    return record, at


def station_name(station: int) -> str:
    """The receiver's name for a station, whose number is its SAC and SIC as two bytes."""
    sac, sic = station.to_bytes(2)
    return f"sac{sac}-sic{sic}"


def _time(record: Record) -> int:
    for name in TIME_ITEMS:
        if name in record and (ticks := int.from_bytes(record[name])) < TICKS_LIMIT:
            return ticks * SECOND // TICKS_PER_SECOND % DAY
    return NO_TIME


def _sent(record: Record) -> int | None:
    for name in SENT_ITEMS:
        if name in record:
            return int.from_bytes(record[name]) * SECOND // TICKS_PER_SECOND
    return None


def _position(record: Record) -> tuple[float, float] | None:
    """The finest one that is on the globe."""
    for name, degrees in (("131", FINE_DEGREES), ("130", COARSE_DEGREES)):
        if item := record.get(name):
            half = len(item) // 2
            lat = int.from_bytes(item[:half], signed=True) * degrees
            lon = int.from_bytes(item[half:], signed=True) * degrees
            if abs(lat) <= 90 and abs(lon) <= 180:
                return lat, lon
    return None


def _altitude_ft(record: Record) -> int | None:
    if "145" not in record:
        return None
    steps = int.from_bytes(record["145"], signed=True)
    lowest, highest = FLIGHT_LEVEL_STEPS
    return steps * FEET_PER_STEP if lowest <= steps <= highest else None


def _quality(record: Record) -> Quality | None:
    if "090" not in record:
        return None
    first, second, third, fourth = record["090"].ljust(4, b"\0")[:4]
    return Quality(
        nac_v=first >> 5,
        level=(first >> 1) & 15,
        nic_baro=second >> 7,
        sil=(second >> 5) & 3,
        nac_p=(second >> 1) & 15,
        sil_supplement=(third >> 5) & 1,
        sda=(third >> 3) & 3,
        gva=(third >> 1) & 3,
        containment=fourth >> 4,
    )


def _callsign(record: Record) -> str | None:
    characters = int.from_bytes(record.get("170", b""))
    if characters in BLANK_CALLSIGNS:
        return None
    # Each is the low six bits of its ASCII code, and the letters' codes are from 64 on.
    codes = [(characters >> shift) & 63 for shift in range(42, -1, -6)]
    return "".join(chr(code + 64 if code < 32 else code) for code in codes)


def _vector(record: Record) -> tuple[float, float] | None:
    if "160" not in record:
        return None
    speed = int.from_bytes(record["160"][:2])
    if speed & SPEED_OUT_OF_RANGE:
        return None
    return speed * KNOTS_PER_STEP, int.from_bytes(record["160"][2:]) * TRACK_DEGREES


def _descriptor(record: Record) -> bytes:
    """The first two bytes of item 040."""
    return record.get("040", b"").ljust(2, b"\0")[:2]


def _fate(layout: Layout, record: Record) -> Fate:
    if not layout.has_indicators:
        return Fate.OLD_EDITION
    if "080" not in record or _time(record) == NO_TIME:
        return Fate.INCOMPLETE
    first, second = _descriptor(record)
    if second & TEST_TARGET:
        return Fate.TEST_TARGET
    if second & SIMULATED:
        return Fate.SIMULATED
    if first & FIELD_MONITOR:
        return Fate.FIELD_MONITOR
    if int.from_bytes(record.get("210", b"")) & 7 in (UAT, VDL_4):
        return Fate.OTHER_LINK
    return Fate.COUNTED


def report_of(layout: Layout, record: Record, receiver: str) -> Report:
    """Its time is the time of day, or `NO_TIME`."""
    report = Report(
        time=_time(record),
        address=int.from_bytes(record.get("080", b"")),
        receiver=receiver,
        fate=_fate(layout, record),
    )
    if report.fate != Fate.COUNTED:
        return report
    first, second = _descriptor(record)
    position = _position(record)
    return report._replace(
        address_type=first >> 5,
        on_ground=bool(second & ON_GROUND),
        # Zeros are a filler for a position that is not known.
        position=None if position == (0, 0) else position,
        altitude_ft=_altitude_ft(record),
        version=(record["210"][0] >> 3) & 7 if "210" in record else None,
        quality=_quality(record),
        callsign=_callsign(record),
        category=CATEGORIES.get(int.from_bytes(record.get("020", b""))),
        vector=_vector(record),
        sent=_sent(record),
    )


def is_version_unsupported(record: Record) -> bool:
    """Whether the station says that it read the aircraft by the rules of an earlier version."""
    return bool(int.from_bytes(record.get("210", b"")) & VERSION_NOT_SUPPORTED)


def has_nic(record: Record) -> bool:
    """Whether it has a NIC or NUCp above 0."""
    quality = _quality(record)
    return quality is not None and quality.level > 0


def could_be_from_readsb(record: Record) -> bool:
    """Whether it has NIC 0, no PIC, and none of the items that only ground stations send."""
    has_pic = len(record.get("090", b"")) > 3
    return not (has_nic(record) or has_pic or any(name in record for name in NEVER_FROM_READSB))


def is_doubtful(layout: Layout, record: Record) -> bool:
    """Whether it has no address, or only impossible times, or only impossible positions."""
    if "080" not in record:
        return True
    if _time(record) == NO_TIME and any(name in record for name in TIME_ITEMS):
        return True
    has_position = layout.has_indicators and ("130" in record or "131" in record)
    return has_position and _position(record) is None


def oddities(layout: Layout, record: Record) -> int:
    """How many of its values are possible but unlikely, as those of a wrong layout are."""
    link = int.from_bytes(record.get("210", b""))
    signs = [
        "040" not in record,
        "090" not in record,
        _time(record) == NO_TIME,
        "145" in record and _altitude_ft(record) is None,
        _NOT_IN_CALLSIGNS.search(_callsign(record) or "") is not None,
    ]
    if layout.has_indicators:
        address_type = _descriptor(record)[0] >> 5
        signs += [address_type > 3, link & 7 > VDL_4, link >> 3 > 3]
    else:
        signs += [link >> 5 != 0, _descriptor(record)[1] & 7 != 0]
    return sum(signs)
