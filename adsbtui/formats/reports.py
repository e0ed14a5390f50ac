"""Decoded reports, as rows of a batch of messages.

Some ground stations give no frames, but records that they decoded from frames. A reader turns each
record into one *report* row, which counts as one message. If the record has a callsign, an emitter
category or a ground vector, a *details* row goes just before it, and is counted nowhere. Both have
a `size` that no frame has.

What a reader fills in:

- For a record that can be used, `store_report`, and then `store_position`, `store_altitude`,
  `store_version`, `store_quality` and `store_sent` for what the record has. What is not stored is
  absent. For the details row it is `store_details`, and then `store_callsign`, `store_category`
  and `store_vector`.
- For a record or a block that cannot be used, `store_skipped` with its `Fate`, and no details.
- `time` and `receiver`, which are the same in both rows. The time is that of the position. `flags`
  starts as 0, and `capture` is left to `reading`.

A reader passes indicators on as the record has them, with 0 for any that its format leaves out for
being 0. The tracker drops those that the version does not have, skips reserved versions, and
decides what to do with addresses that are not ICAO's.

A plain parser makes `Report`s instead, and hands them to `batch_of_reports`.
"""

import math
from collections.abc import Iterable
from typing import NamedTuple

import adsbtui.modes.compilable  # noqa: F401
from adsbtui.basics.jit import inlined
from adsbtui.basics.records import Bools
from adsbtui.basics.times import SECOND
from adsbtui.formats.messages import MESSAGE, Fate, Message, Messages, Receivers
from adsbtui.modes.altitude import NO_ALTITUDE
from adsbtui.modes.me import bits, placed

REPORT = 0x80
DETAILS = 0x81
"""The `size` of each kind of row."""

# `head`, in both rows, is the address below its type.
ADDRESS_TYPE_SHIFT = 24
ICAO_ADDRESS = 0
OTHER_ADDRESS = 1
"""An anonymous address, a vehicle's, or one that the station found two aircraft to be using."""
OTHER_ADDRESS_PREFIX = OTHER_ADDRESS << ADDRESS_TYPE_SHIFT

# A report's `me` is 13 bits of altitude, 25 of latitude and 25 of longitude. The altitude and the
# latitude are one more than their steps, so that 0 means none.
_COORDINATE_BITS = 25
_TURN = 1 << _COORDINATE_BITS
_DEGREES_PER_STEP = 360 / _TURN
POSITION_MASK = _TURN * _TURN - 1
_ALTITUDE_SHIFT = 2 * _COORDINATE_BITS
_FEET_PER_STEP = 25
_LOWEST_FT = -2000
_HIGHEST_FT = 200_000

# A report's `parity`. The fields are numbered as the last 32 bits of 56, for `bits` and `placed`.
ON_GROUND = (28, 28)
_VERSION = (29, 32)
"""One more than the version, or 0."""
HAS_QUALITY = (33, 33)
LEVEL = (34, 37)
NAC_V = (38, 40)
NIC_BARO = (41, 41)
SIL = (42, 43)
NAC_P = (44, 47)
SIL_SUPPLEMENT = (48, 48)
SDA = (49, 50)
GVA = (51, 52)
CONTAINMENT = (53, 56)

NO_VERSION = -1

# A report's `signal` is no signal, but counts these steps, and so comes round every 128 s.
_SENT_STEP = SECOND // 2
_SENT_MASK = 0xFF

# The `me` of details.
CATEGORY = (1, 8)
CALLSIGN = (9, 56)
_CALLSIGN_LENGTH = 8
_CHARACTER_BITS = 6

# The `parity` of details.
HAS_VECTOR = (25, 25)
_SPEED = (26, 40)
_TRACK = (41, 56)
_KNOTS_PER_STEP = 0.25
_MOST_SPEED_STEPS = (1 << 15) - 1
_TRACK_STEPS = 1 << 16


class Quality(NamedTuple):
    """A record's indicators. Each must fit the bits that ADS-B gives it."""

    level: int = 0
    """The NUCp in version 0, and the NIC in later ones."""
    nac_v: int = 0
    """The NUCr in version 0."""
    nic_baro: int = 0
    sil: int = 0
    nac_p: int = 0
    sil_supplement: int = 0
    sda: int = 0
    gva: int = 0
    containment: int = 0
    """The class of Rc, from 1 for 37,040 m to 14 for 7.5 m, or 0 for none."""


class Report(NamedTuple):
    """One record. None stands for what it does not have."""

    time: int
    address: int = 0
    address_type: int = ICAO_ADDRESS
    receiver: str = ""
    fate: Fate = Fate.COUNTED
    """With any other, only the time, the receiver and the address are kept."""
    position: tuple[float, float] | None = None
    """Latitude and longitude, which are kept to about a metre."""
    altitude_ft: int | None = None
    """Pressure altitude, kept in steps of 25 ft."""
    on_ground: bool = False
    version: int | None = None
    quality: Quality | None = None
    callsign: str | None = None
    category: int | None = None
    """The emitter category's name read as hexadecimal, from 0xA0 to 0xD7."""
    vector: tuple[float, float] | None = None
    """Ground speed in knots, and track in degrees from true north."""
    sent: int | None = None
    """When the station made the record. It only tells a repeated position from a copy."""


@inlined
def _begin(message: Message, size: int, address: int, address_type: int, fate: int) -> None:
    message["size"] = size
    message["head"] = address
    if address_type != ICAO_ADDRESS:
        message["head"] |= OTHER_ADDRESS_PREFIX
    message["me"] = 0
    message["parity"] = 0
    message["fate"] = fate
    message["signal"] = 0
    message["flags"] = 0
    message["capture"] = 0


@inlined
def store_report(message: Message, address: int, address_type: int, on_ground: bool) -> None:
    """Begins a report row. Any address type but `ICAO_ADDRESS` is kept as `OTHER_ADDRESS`."""
    _begin(message, REPORT, address, address_type, Fate.COUNTED.value)
    if on_ground:
        message["parity"] = placed(1, ON_GROUND)


@inlined
def store_skipped(message: Message, fate: int, address: int) -> None:
    """A whole row for what cannot be used. The address is 0 if there is none."""
    _begin(message, REPORT, address, ICAO_ADDRESS, fate)


@inlined
def store_position(message: Message, lat: float, lon: float) -> None:
    """A position that is not on the globe stays absent."""
    if abs(lat) <= 90 and abs(lon) <= 360:
        lat_steps = math.floor((lat + 90) / _DEGREES_PER_STEP + 0.5)
        lon_steps = math.floor((lon + 180) / _DEGREES_PER_STEP + 0.5) & (_TURN - 1)
        message["me"] = int(message["me"]) | ((lat_steps + 1) << _COORDINATE_BITS) | lon_steps


@inlined
def store_altitude(message: Message, feet: int) -> None:
    """A pressure altitude that no altimeter gives stays absent."""
    if _LOWEST_FT <= feet <= _HIGHEST_FT:
        steps = (feet - _LOWEST_FT) // _FEET_PER_STEP
        message["me"] = int(message["me"]) | ((steps + 1) << _ALTITUDE_SHIFT)


@inlined
def store_version(message: Message, version: int) -> None:
    """The version is from 0 to 7."""
    message["parity"] |= placed(version + 1, _VERSION)


@inlined
def store_quality(message: Message, quality: Quality) -> None:
    """A kernel can make a `Quality`, if it gives every field."""
    packed = placed(1, HAS_QUALITY)
    packed |= placed(quality.level, LEVEL)
    packed |= placed(quality.nac_v, NAC_V)
    packed |= placed(quality.nic_baro, NIC_BARO)
    packed |= placed(quality.sil, SIL)
    packed |= placed(quality.nac_p, NAC_P)
    packed |= placed(quality.sil_supplement, SIL_SUPPLEMENT)
    packed |= placed(quality.sda, SDA)
    packed |= placed(quality.gva, GVA)
    packed |= placed(quality.containment, CONTAINMENT)
    message["parity"] |= packed


@inlined
def store_sent(message: Message, time: int) -> None:
    """As `Report.sent`."""
    message["signal"] = (time // _SENT_STEP) & _SENT_MASK


@inlined
def store_details(message: Message, address: int, address_type: int) -> None:
    """Begins a details row."""
    _begin(message, DETAILS, address, address_type, Fate.DETAILS.value)


@inlined
def store_callsign(message: Message, characters: int) -> None:
    """Eight characters in 48 bits, each the low six bits of its ASCII code."""
    message["me"] |= placed(characters, CALLSIGN)


@inlined
def store_category(message: Message, category: int) -> None:
    """As `Report.category`."""
    message["me"] |= placed(category, CATEGORY)


@inlined
def store_vector(message: Message, knots: float, track: float) -> None:
    """As `Report.vector`."""
    speed_steps = min(math.floor(knots / _KNOTS_PER_STEP + 0.5), _MOST_SPEED_STEPS)
    track_steps = math.floor(track / 360 * _TRACK_STEPS + 0.5) & (_TRACK_STEPS - 1)
    vector = placed(speed_steps, _SPEED) | placed(track_steps, _TRACK)
    message["parity"] = placed(1, HAS_VECTOR) | vector


@inlined
def has_position(report: Message) -> bool:
    return report["me"] & POSITION_MASK != 0


@inlined
def is_on_ground(report: Message) -> bool:
    return bool(bits(int(report["parity"]), ON_GROUND))


@inlined
def position_of(report: Message) -> tuple[float, float]:
    """The latitude and longitude of a report that has a position."""
    lat_steps = ((report["me"] >> _COORDINATE_BITS) & (_TURN - 1)) - 1
    lon_steps = report["me"] & (_TURN - 1)
    return lat_steps * _DEGREES_PER_STEP - 90, lon_steps * _DEGREES_PER_STEP - 180


@inlined
def altitude_of(report: Message) -> int:
    """Feet, or `NO_ALTITUDE`."""
    stored = report["me"] >> _ALTITUDE_SHIFT
    if stored == 0:
        return NO_ALTITUDE
    return (stored - 1) * _FEET_PER_STEP + _LOWEST_FT


@inlined
def version_of(report: Message) -> int:
    """The version, or `NO_VERSION`."""
    return int(bits(int(report["parity"]), _VERSION)) - 1


@inlined
def vector_of(details: Message) -> tuple[float, float]:
    """The knots and the track of details that have `HAS_VECTOR`."""
    vector = int(details["parity"])
    return bits(vector, _SPEED) * _KNOTS_PER_STEP, bits(vector, _TRACK) * 360 / _TRACK_STEPS


def is_decoded(batch: Messages) -> Bools:
    """For each row, whether it is a report or details, and so no frame."""
    decoded: Bools = batch["size"] >= REPORT
    return decoded


def has_decoded(batch: Messages) -> bool:
    return bool(batch["size"].max(initial=0) >= REPORT)


def count_messages(batch: Messages) -> int:
    """The rows that count as messages, which are all but the details."""
    return len(batch) - int((batch["size"] == DETAILS).sum())


def _callsign_bits(callsign: str) -> int:
    characters = 0
    for character in callsign.ljust(_CALLSIGN_LENGTH)[:_CALLSIGN_LENGTH]:
        characters = (characters << _CHARACTER_BITS) | ord(character) % (1 << _CHARACTER_BITS)
    return characters


def _has_details(report: Report) -> bool:
    details = (report.callsign, report.category, report.vector)
    return report.fate == Fate.COUNTED and any(detail is not None for detail in details)


def _fill_details(message: Message, report: Report) -> None:
    store_details(message, report.address, report.address_type)
    if report.callsign is not None:
        store_callsign(message, _callsign_bits(report.callsign))
    if report.category is not None:
        store_category(message, report.category)
    if report.vector is not None:
        store_vector(message, *report.vector)


def _fill_report(message: Message, report: Report) -> None:
    if report.fate != Fate.COUNTED:
        store_skipped(message, report.fate.value, report.address)
        return
    store_report(message, report.address, report.address_type, report.on_ground)
    if report.position is not None:
        store_position(message, *report.position)
    if report.altitude_ft is not None:
        store_altitude(message, report.altitude_ft)
    if report.version is not None:
        store_version(message, report.version)
    if report.quality is not None:
        store_quality(message, report.quality)
    if report.sent is not None:
        store_sent(message, report.sent)


def batch_of_reports(reports: Iterable[Report], receivers: Receivers) -> Messages:
    """The rows of these records."""
    rows = []
    for report in reports:
        if _has_details(report):
            rows.append((_fill_details, report))
        rows.append((_fill_report, report))
    batch = MESSAGE.zeros(len(rows))
    for message, (fill, report) in zip(batch, rows, strict=True):
        fill(message, report)
        message["time"] = report.time
        message["receiver"] = receivers.number(report.receiver)
    return batch
