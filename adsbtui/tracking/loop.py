"""The compiled loop: decides each message's fate, updates its aircraft, and extends its span.

The package's docstring describes the steps. Messages are taken in blocks. All of a block's aircraft
are looked up first, so that the processor can fetch an aircraft's record from memory while it still
works on the messages before. The loop allocates nothing: when a block might not fit, it returns,
and `Tracker` makes room.
"""

import math

import numpy as np

from adsbtui.basics.byte_reads import CACHE_LINE, prefetch
from adsbtui.basics.jit import inlined, kernel, unsigned
from adsbtui.formats.messages import HAS_SIGNAL, REBUILT, Fate, Message, Messages
from adsbtui.modes import me
from adsbtui.modes.altitude import NO_ALTITUDE, pressure_altitude
from adsbtui.modes.me import bits, placed
from adsbtui.tracking import condition
from adsbtui.tracking.admission import admit
from adsbtui.tracking.bands import NO_BAND, altitude_at, band_of
from adsbtui.tracking.checks.evidence import EVIDENCE, Evidence, forget_motion
from adsbtui.tracking.checks.horizon import Sites
from adsbtui.tracking.checks.run import check_position, check_velocity
from adsbtui.tracking.checks.speed import note_category
from adsbtui.tracking.claims import (
    is_fresh,
    note_other,
    position_claims,
    status_claims,
    velocity_claims,
)
from adsbtui.tracking.locate import Located, has_fix, locate
from adsbtui.tracking.records import (
    AIRCRAFT,
    AIRCRAFT_KINDS,
    NEVER,
    NO_CELL,
    NO_SIGNAL,
    SPAN,
    UNANNOUNCED,
    Aircraft,
    FleetTables,
    Kind,
    Output,
    Place,
    Rules,
    Span,
    Totals,
)
from adsbtui.tracking.regions import Region, layers_at, place_of
from adsbtui.tracking.spans import extend, is_timed, note_recording

BLOCK = 256
"""The number of messages in a block."""
LOOK_AHEAD = 2
"""An aircraft's record is fetched this many messages before it is needed."""

_SPANS_PER_MESSAGE = 2
"""A message can close a span of its aircraft, and that of the recording."""
_NO_KIND = -1
"""In place of a `Kind`, for a message that belongs in no span."""
_LAST_VELOCITY_SUBTYPE = 4
_AIRCRAFT_BYTES = AIRCRAFT.dtype.itemsize
_EVIDENCE_BYTES = EVIDENCE.dtype.itemsize
_OPEN_SPANS_BYTES = AIRCRAFT_KINDS * SPAN.dtype.itemsize
_FATE_BY_PLACE = np.array([Fate.COUNTED, Fate.OUTSIDE_AREA, Fate.UNLOCATED], np.int64)


@inlined
def _enter_capture(aircraft: Aircraft, capture: int) -> None:
    """An aircraft's position and recent values are not carried from one capture to the next."""
    aircraft["capture"] = capture
    aircraft["layers"] = 0
    aircraft["on_surface_time"] = NEVER
    aircraft["fix_time"] = NEVER
    aircraft["pair_time"][0] = NEVER
    aircraft["pair_time"][1] = NEVER
    aircraft["altitude_time"] = NEVER
    aircraft["nac_p_time"] = NEVER
    aircraft["sda_time"] = NEVER
    aircraft["nac_v_time"] = NEVER


@inlined
def note_reception(aircraft: Aircraft, evidence: Evidence, message: Message) -> None:
    if aircraft["capture"] != message["capture"]:
        _enter_capture(aircraft, message["capture"])
        forget_motion(evidence)
    aircraft["receiver"] = message["receiver"]
    aircraft["signal"] = message["signal"] if message["flags"] & HAS_SIGNAL else NO_SIGNAL
    aircraft["messages"] += 1


@inlined
def _holds_position(field: int) -> bool:
    """Some transponders without a position send all zeros under a type code of low integrity."""
    type_code = bits(field, me.TYPE_CODE)
    if type_code == 0:
        return False
    if bits(field, me.CPR) != 0:
        return True
    has_low_integrity = type_code == 8 or 15 <= type_code <= 18 or type_code == 22
    return not has_low_integrity


@inlined
def _note_altitude(aircraft: Aircraft, field: int, time: int) -> None:
    type_code = bits(field, me.TYPE_CODE)
    feet = pressure_altitude(field)
    if feet != NO_ALTITUDE:
        aircraft["altitude_ft"] = feet
        aircraft["altitude_time"] = time
    # Type code 0 without an altitude does not say where the aircraft is.
    if type_code != 0 or feet != NO_ALTITUDE:
        aircraft["on_surface"] = me.is_surface(type_code)
        aircraft["on_surface_time"] = time


@inlined
def _is_checked(message: Message, rules: Rules) -> bool:
    """The checks need times, and the legacy method decodes far traffic to the wrong place."""
    return is_timed(message) and not rules["legacy"]


@inlined
def _read_position(
    aircraft: Aircraft,
    evidence: Evidence,
    message: Message,
    rules: Rules,
    sites: Sites,
    totals: Totals,
) -> int:
    """Takes a position report, and returns its part of the condition."""
    field = message["me"]
    time = message["time"]
    aircraft["position"] = field
    aircraft["position_time"] = time
    aircraft["reports"] += 1
    _note_altitude(aircraft, field, time)
    packed = position_claims(aircraft, field, time)
    if rules["legacy"] or message["flags"] & REBUILT != 0:
        packed |= placed(1, condition.B_IS_A)
    holds_position = _holds_position(field)
    if holds_position:
        packed |= placed(1, condition.HAS_POSITION)
    lat = math.nan
    lon = math.nan
    # The legacy method takes even all zeros for a position.
    if holds_position or rules["legacy"]:
        located, lat, lon = locate(aircraft, message, rules, totals)
        if located == Located.FIX.value:
            packed |= placed(1, condition.IS_FIX)
        elif located == Located.REJECTED.value:
            packed |= placed(1, condition.REJECTED)
    if _is_checked(message, rules):
        site = sites[unsigned(message["receiver"])]
        packed |= check_position(evidence, aircraft, message, lat, lon, site, rules)
    return packed


@inlined
def _read_contents(
    aircraft: Aircraft,
    evidence: Evidence,
    message: Message,
    rules: Rules,
    sites: Sites,
    totals: Totals,
) -> tuple[int, int]:
    field = message["me"]
    time = message["time"]
    type_code = bits(field, me.TYPE_CODE)
    if me.is_position(type_code):
        return Kind.POSITION.value, _read_position(
            aircraft, evidence, message, rules, sites, totals
        )
    if type_code == me.VELOCITY and 1 <= bits(field, me.SUBTYPE) <= _LAST_VELOCITY_SUBTYPE:
        packed = velocity_claims(aircraft, field, time)
        if _is_checked(message, rules):
            packed |= check_velocity(evidence, aircraft, message, rules)
        return Kind.VELOCITY.value, packed
    if type_code == me.STATUS:
        totals["statuses"] += 1
        return Kind.STATUS.value, status_claims(aircraft, field, time, rules["legacy"])
    if type_code == me.TARGET_STATE:
        totals["target_states"] += 1
    note_other(aircraft, field, time)
    note_category(evidence, field, time)
    return _NO_KIND, 0


@inlined
def _add_to_span(
    span: Span,
    aircraft: Aircraft,
    evidence: Evidence,
    message: Message,
    packed: int,
    rules: Rules,
    output: Output,
) -> None:
    """Only position reports are kept apart by where their aircraft was."""
    time = message["time"]
    cell = NO_CELL
    band = NO_BAND
    feet = NO_ALTITUDE
    gap = rules["span_gap"]
    if bits(packed, condition.KIND) == Kind.POSITION.value:
        if has_fix(aircraft, time):
            cell = aircraft["cell"]
        if not aircraft["on_surface"]:
            feet = altitude_at(aircraft, time)
            gap = rules["airborne_gap"]
        band = band_of(feet, aircraft["on_surface"])
    if extend(span, message, packed, cell, band, gap, output):
        span["lat"] = math.nan if cell == NO_CELL else aircraft["lat"]
        span["lon"] = math.nan if cell == NO_CELL else aircraft["lon"]
        if bits(packed, condition.FAILS) != 0 and is_fresh(evidence["time"], time):
            span["lat"] = evidence["lat"]
            span["lon"] = evidence["lon"]
    span["lowest_ft"] = min(span["lowest_ft"], feet)
    span["count"] += 1


@inlined
def count(
    message: Message,
    kind: int,
    packed: int,
    slot: int,
    rules: Rules,
    region: Region,
    tables: FleetTables,
    output: Output,
) -> int:
    """Completes the condition of a message that has been read, and returns the message's fate."""
    aircraft = tables.fleet[slot]
    time = message["time"]
    if rules["has_area"] and bits(packed, condition.IS_FIX) != 0:
        aircraft["layers"] = layers_at(aircraft["lat"], aircraft["lon"], rules, region)
    place = place_of(aircraft, time, rules, region)
    if kind != _NO_KIND:
        packed |= placed(kind, condition.KIND)
        packed |= placed(place, condition.PLACE)
        if not is_timed(message):
            packed |= placed(1, condition.UNTIMED)
        span = tables.open_spans[slot, kind]
        _add_to_span(span, aircraft, tables.evidence[slot], message, packed, rules, output)
    has_date = is_timed(message) and time >= 0
    if has_date and place == Place.INSIDE.value:
        aircraft["first_seen"] = min(aircraft["first_seen"], time)
        aircraft["last_seen"] = max(aircraft["last_seen"], time)
    return int(_FATE_BY_PLACE[unsigned(place)])


@inlined
def read_frame(
    aircraft: Aircraft,
    evidence: Evidence,
    message: Message,
    rules: Rules,
    sites: Sites,
    totals: Totals,
) -> tuple[int, int]:
    """Updates the aircraft, and returns the frame's kind and its own part of the condition."""
    kind, packed = _read_contents(aircraft, evidence, message, rules, sites, totals)
    version = aircraft["version"]
    if rules["legacy"] and version == UNANNOUNCED:
        # The legacy method leaves these messages in version 0, whatever is announced later.
        version = 0
    return kind, packed | placed(version, condition.VERSION)


@inlined
def _track_frame(
    message: Message,
    slot: int,
    rules: Rules,
    sites: Sites,
    region: Region,
    tables: FleetTables,
    output: Output,
) -> int:
    """Takes an aircraft's own frame, and returns its fate."""
    aircraft = tables.fleet[slot]
    evidence = tables.evidence[slot]
    note_reception(aircraft, evidence, message)
    kind, packed = read_frame(aircraft, evidence, message, rules, sites, output.totals)
    return count(message, kind, packed, slot, rules, region, tables, output)


@inlined
def _prefetch_aircraft(slot: int, tables: FleetTables) -> None:
    for offset in range(0, _AIRCRAFT_BYTES, CACHE_LINE):
        prefetch(tables.fleet, slot * _AIRCRAFT_BYTES + offset)
    for offset in range(0, _EVIDENCE_BYTES, CACHE_LINE):
        prefetch(tables.evidence, slot * _EVIDENCE_BYTES + offset)
    for offset in range(0, _OPEN_SPANS_BYTES, CACHE_LINE):
        prefetch(tables.open_spans, slot * _OPEN_SPANS_BYTES + offset)


@inlined
def has_room_for_block(tables: FleetTables, output: Output) -> bool:
    most_aircraft = output.totals["aircraft"] + BLOCK
    most_spans = output.totals["spans"] + BLOCK * _SPANS_PER_MESSAGE
    return most_aircraft <= len(tables.fleet) and most_spans <= len(output.closed)


@kernel
def track(
    messages: Messages,
    rules: Rules,
    sites: Sites,
    region: Region,
    tables: FleetTables,
    output: Output,
) -> int:
    """Tracks frames for as long as there is room, and returns how many it took."""
    for start in range(0, len(messages), BLOCK):
        if not has_room_for_block(tables, output):
            return start
        block = messages[start : start + BLOCK]
        admit(block, rules, tables, output)
        counted_before = output.fates[Fate.COUNTED.value]
        for number in range(len(block)):
            _prefetch_aircraft(tables.slots[unsigned(number + LOOK_AHEAD)], tables)
            message = block[unsigned(number)]
            if message["fate"] == Fate.COUNTED.value:
                slot = tables.slots[unsigned(number)]
                message["fate"] = _track_frame(message, slot, rules, sites, region, tables, output)
            output.fates[message["fate"]] += 1
            output.by_receiver[message["receiver"]] += 1
        note_recording(block, output.fates[Fate.COUNTED.value] - counted_before, output)
    return len(messages)
