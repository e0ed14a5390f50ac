"""What a record's items mean, in a kernel. `records` has the bit layouts, and does the same.

Each function takes the record as `walk_record` leaves it: `present` is the mask of its items, and
`places` holds where in `data` each begins.
"""

import numpy as np

from adsbtui.basics.byte_reads import big_endian, byte
from adsbtui.basics.jit import inlined
from adsbtui.basics.records import Bytes, Ints
from adsbtui.basics.times import DAY, SECOND
from adsbtui.formats import reports
from adsbtui.formats.asterix import records
from adsbtui.formats.asterix.compiled_walk import SLOTS
from adsbtui.formats.asterix.headers import NO_TIME
from adsbtui.formats.asterix.records import FX
from adsbtui.formats.asterix.stations import Proof
from adsbtui.formats.messages import Fate, Message, Messages

DOUBTFUL = 0
"""In place of a number of rows."""

STATION = SLOTS["010"]
_DESCRIPTOR = SLOTS["040"]
_ADDRESS = SLOTS["080"]
_COARSE_POSITION = SLOTS["130"]
_FINE_POSITION = SLOTS["131"]
_QUALITY = SLOTS["090"]
_VERSION = SLOTS["210"]
_FLIGHT_LEVEL = SLOTS["145"]
_VECTOR = SLOTS["160"]
_CALLSIGN = SLOTS["170"]
_CATEGORY = SLOTS["020"]
_TIMES = tuple(SLOTS[name] for name in records.TIME_ITEMS)
_SENT_TIMES = tuple(SLOTS[name] for name in records.SENT_ITEMS)

_ANY_TIME = sum(1 << slot for slot in _TIMES)
_ANY_POSITION = 1 << _COARSE_POSITION | 1 << _FINE_POSITION
_NEVER_FROM_READSB = sum(1 << SLOTS[name] for name in records.NEVER_FROM_READSB)
_CATEGORIES = np.array([records.CATEGORIES.get(value, 0) for value in range(256)], np.uint8)


@inlined
def has(present: int, slot: int) -> bool:
    return (present >> slot) & 1 != 0


@inlined
def _number(data: Bytes, places: Ints, present: int, slot: int, size: int) -> int:
    """An item of a fixed size, or 0 if it is absent."""
    return big_endian(data, places[slot], size) if has(present, slot) else 0


@inlined
def _signed(data: Bytes, at: int, size: int) -> int:
    sign = 1 << (8 * size - 1)
    return (big_endian(data, at, size) ^ sign) - sign


@inlined
def _extent(data: Bytes, at: int, previous: int) -> int:
    """The byte here, if the previous byte of its item says that it follows; else 0."""
    return byte(data, at) if previous & FX else 0


@inlined
def _time(data: Bytes, places: Ints, present: int) -> int:
    for slot in _TIMES:
        if has(present, slot):
            ticks = big_endian(data, places[slot], 3)
            if ticks < records.TICKS_LIMIT:
                return ticks * SECOND // records.TICKS_PER_SECOND % DAY
    return NO_TIME


@inlined
def _coordinates(data: Bytes, at: int, size: int, degrees: float) -> tuple[bool, float, float]:
    lat = _signed(data, at, size) * degrees
    lon = _signed(data, at + size, size) * degrees
    return abs(lat) <= 90 and abs(lon) <= 180, lat, lon


@inlined
def _position(data: Bytes, places: Ints, present: int) -> tuple[bool, float, float]:
    """Whether it has a position on the globe, and the finest such."""
    if has(present, _FINE_POSITION):
        fine = _coordinates(data, places[_FINE_POSITION], 4, records.FINE_DEGREES)
        if fine[0]:
            return fine
    if has(present, _COARSE_POSITION):
        return _coordinates(data, places[_COARSE_POSITION], 3, records.COARSE_DEGREES)
    return False, 0.0, 0.0


@inlined
def _quality(data: Bytes, at: int) -> reports.Quality:
    first = byte(data, at)
    second = _extent(data, at + 1, first)
    third = _extent(data, at + 2, second)
    fourth = _extent(data, at + 3, third)
    return reports.Quality(
        level=(first >> 1) & 15,
        nac_v=first >> 5,
        nic_baro=second >> 7,
        sil=(second >> 5) & 3,
        nac_p=(second >> 1) & 15,
        sil_supplement=(third >> 5) & 1,
        sda=(third >> 3) & 3,
        gva=(third >> 1) & 3,
        containment=fourth >> 4,
    )


@inlined
def is_unsupported(data: Bytes, places: Ints, present: int) -> bool:
    return _number(data, places, present, _VERSION, 1) & records.VERSION_NOT_SUPPORTED != 0


@inlined
def readsb_proof(data: Bytes, places: Ints, present: int) -> int:
    """The `Proof` in this record that it is not from readsb."""
    if has(present, _QUALITY):
        at = places[_QUALITY]
        if _quality(data, at).level:
            return Proof.NIC.value
        has_pic = byte(data, at) & byte(data, at + 1) & byte(data, at + 2) & FX
        if has_pic:
            return Proof.ITEMS.value
    return Proof.ITEMS.value if present & _NEVER_FROM_READSB else Proof.NONE.value


@inlined
def _fate(first: int, second: int, link: int) -> int:
    """By the first two bytes of item 040, and the link in item 210."""
    if second & records.TEST_TARGET:
        return Fate.TEST_TARGET.value
    if second & records.SIMULATED:
        return Fate.SIMULATED.value
    if first & records.FIELD_MONITOR:
        return Fate.FIELD_MONITOR.value
    if link in (records.UAT, records.VDL_4):
        return Fate.OTHER_LINK.value
    return Fate.COUNTED.value


@inlined
def _store_details(
    row: Message, data: Bytes, places: Ints, present: int, address: int, address_type: int
) -> bool:
    """Tells whether there are any."""
    callsign = _number(data, places, present, _CALLSIGN, 6)
    has_callsign = callsign not in records.BLANK_CALLSIGNS
    category = byte(_CATEGORIES, _number(data, places, present, _CATEGORY, 1))
    vector = _number(data, places, present, _VECTOR, 4)
    speed = vector >> 16
    has_vector = has(present, _VECTOR) and not speed & records.SPEED_OUT_OF_RANGE
    reports.store_details(row, address, address_type)
    reports.store_category(row, category)
    if has_callsign:
        reports.store_callsign(row, callsign)
    if has_vector:
        track = (vector & 0xFFFF) * records.TRACK_DEGREES
        reports.store_vector(row, speed * records.KNOTS_PER_STEP, track)
    return has_callsign or has_vector or category != 0


@inlined
def _store_claims(row: Message, data: Bytes, places: Ints, present: int) -> None:
    """Stores the altitude, the version and the indicators."""
    if has(present, _FLIGHT_LEVEL):
        steps = _signed(data, places[_FLIGHT_LEVEL], 2)
        if records.FLIGHT_LEVEL_STEPS[0] <= steps <= records.FLIGHT_LEVEL_STEPS[1]:
            reports.store_altitude(row, steps * records.FEET_PER_STEP)
    if has(present, _VERSION):
        reports.store_version(row, (byte(data, places[_VERSION]) >> 3) & 7)
    if has(present, _QUALITY):
        reports.store_quality(row, _quality(data, places[_QUALITY]))


@inlined
def _store_sent(row: Message, data: Bytes, places: Ints, present: int) -> None:
    for slot in _SENT_TIMES:
        if has(present, slot):
            ticks = big_endian(data, places[slot], 3)
            reports.store_sent(row, ticks * SECOND // records.TICKS_PER_SECOND)
            return


@inlined
def store_record(
    out: Messages,
    count: int,
    data: Bytes,
    places: Ints,
    present: int,
    is_old: bool,
    is_readsb: bool,
) -> int:
    """Fills in one or two rows from `out[count]`, but for the receiver. Returns how many."""
    time = _time(data, places, present)
    has_position, lat, lon = _position(data, places, present)
    if not has(present, _ADDRESS) or (time == NO_TIME and present & _ANY_TIME):
        return DOUBTFUL
    if not has_position and present & _ANY_POSITION:
        return DOUBTFUL
    address = big_endian(data, places[_ADDRESS], 3)
    first = _number(data, places, present, _DESCRIPTOR, 1)
    second = byte(data, places[_DESCRIPTOR] + 1) if first & FX else 0
    fate = _fate(first, second, _number(data, places, present, _VERSION, 1) & 7)
    if is_old:
        fate = Fate.OLD_EDITION.value
    elif is_readsb:
        fate = Fate.READSB.value
    elif time == NO_TIME:
        fate = Fate.INCOMPLETE.value

    out[count]["time"] = time
    if fate != Fate.COUNTED.value:
        reports.store_skipped(out[count], fate, address)
        return 1
    address_type = first >> 5
    has_details = _store_details(out[count], data, places, present, address, address_type)
    rows = 2 if has_details else 1
    report = out[count + rows - 1]
    report["time"] = time
    reports.store_report(report, address, address_type, second & records.ON_GROUND != 0)
    if lat != 0 or lon != 0:
        reports.store_position(report, lat, lon)
    _store_claims(report, data, places, present)
    _store_sent(report, data, places, present)
    return rows
