"""The compiled loop: decides each message's fate, updates its aircraft, and extends or closes a span.

Aircraft take turns at random, so the processor cannot guess a branch that depends on the aircraft. Where the
engine multiplies by a truth value, or writes `&` for `and`, it is to spare such a branch.
"""

import math

import numpy as np

from adsbtui.basics.byte_reads import CACHE_LINE, prefetch
from adsbtui.basics.jit import Array, Record, inlined, kernel, unsigned
from adsbtui.basics.times import HOUR
from adsbtui.formats.messages import HAS_SIGNAL, REBUILT, UNTIMED, Fate
from adsbtui.modes import me
from adsbtui.modes.me import bits, placed
from adsbtui.tracking import condition
from adsbtui.tracking.admission import admit
from adsbtui.tracking.claims import note_other, position_claims, status_claims, velocity_claims
from adsbtui.tracking.locate import has_fix, locate, place_of
from adsbtui.tracking.records import (
    AIRCRAFT,
    AIRCRAFT_KINDS,
    NEVER,
    SILENCE,
    SPAN,
    UNANNOUNCED,
    Kind,
    Place,
)

BLOCK = 256
"""Messages whose aircraft are looked up before any is tracked, so that their records can be fetched ahead."""
LOOK_AHEAD = 2
NO_CELL = -1
_SPANS_PER_MESSAGE = 2
_OTHER = -1
_AIRCRAFT_BYTES = AIRCRAFT.dtype.itemsize
_SPANS_BYTES = AIRCRAFT_KINDS * SPAN.dtype.itemsize
_FATE_BY_PLACE = np.array([Fate.COUNTED, Fate.OUTSIDE_AREA, Fate.UNLOCATED], np.int64)


@inlined
def _hear(aircraft: Record, message: Record) -> None:
    if aircraft["capture"] != message["capture"]:
        aircraft["capture"], aircraft["inside"] = message["capture"], False
        aircraft["fix_time"] = aircraft["pair_time"][0] = aircraft["pair_time"][1] = NEVER
        aircraft["nac_p_time"] = aircraft["sda_time"] = aircraft["nac_v_time"] = NEVER
    aircraft["heard"], aircraft["receiver"] = message["time"], message["receiver"]
    aircraft["signal"] = message["signal"] if message["flags"] & HAS_SIGNAL else -1
    aircraft["messages"] += 1


@inlined
def _holds_position(field: int, type_code: int) -> bool:
    """Some transponders without a position send all zeros under a type code of low integrity."""
    return type_code != 0 and (
        bits(field, me.CPR) != 0 or not (type_code == 8 or 15 <= type_code <= 18 or type_code == 22)
    )


@inlined
def _read(aircraft: Record, message: Record, rules: Record, totals: Record) -> tuple[int, int]:
    """Updates the aircraft, and returns the message's kind and claims."""
    field, time = message["me"], message["time"]
    type_code = bits(field, me.TYPE_CODE)
    if me.is_position(type_code):
        aircraft["position"], aircraft["position_time"] = field, time
        aircraft["reports"] += 1
        claims = position_claims(aircraft, field, time)
        claims |= placed(rules["legacy"] or message["flags"] & REBUILT != 0, condition.B_IS_A)
        holds_position = _holds_position(field, type_code)
        if holds_position or rules["legacy"]:
            is_fix = locate(aircraft, field, time, message["flags"] & UNTIMED == 0, rules, totals)
            claims |= placed(holds_position, condition.HAS_POSITION) | placed(
                is_fix, condition.IS_FIX
            )
        return Kind.POSITION.value, claims
    if type_code == me.VELOCITY and 1 <= bits(field, me.SUBTYPE) <= 4:
        return Kind.VELOCITY.value, velocity_claims(aircraft, field, time)
    if type_code == me.STATUS:
        return Kind.STATUS.value, status_claims(aircraft, field, time, rules["legacy"])
    note_other(aircraft, field, time)
    return _OTHER, 0


@inlined
def _extend(
    span: Record, message: Record, packed: int, cell: int, gap: int, out: Array, totals: Record
) -> bool:
    """Adds the message's time to an open span. If it does not belong there, begins another and says so."""
    time = message["time"]
    same = (
        (span["condition"] == packed)
        & (span["cell"] == cell)
        & (span["capture"] == message["capture"])
    )
    if (
        same
        and span["hour"] <= time < span["hour"] + HOUR
        and span["first"] - gap <= time <= span["last"] + gap
    ):
        span["first"], span["last"] = min(span["first"], time), max(span["last"], time)
        return False
    if span["first"] != NEVER:
        out[totals["spans"]] = span
        totals["spans"] += 1
    span["first"], span["last"], span["hour"], span["count"] = time, time, time - time % HOUR, 0
    span["condition"], span["cell"], span["capture"] = packed, cell, message["capture"]
    return True


@inlined
def _track(
    message: Record,
    slot: int,
    fleet: Array,
    spans: Array,
    rules: Record,
    out: Array,
    totals: Record,
) -> int:
    """Takes an aircraft's own message, and returns its fate."""
    aircraft, time = fleet[slot], message["time"]
    kind, claims = _read(aircraft, message, rules, totals)
    place = place_of(aircraft, time, rules)
    if kind != _OTHER:
        claims |= placed(kind, condition.KIND) | placed(place, condition.PLACE)
        reassigns_nothing = rules["legacy"] & (aircraft["version"] == UNANNOUNCED)
        claims |= placed(aircraft["version"] * (not reassigns_nothing), condition.VERSION)
        claims |= placed(message["flags"] & UNTIMED != 0, condition.UNTIMED)
        cell = (
            aircraft["cell"] if kind == Kind.POSITION.value and has_fix(aircraft, time) else NO_CELL
        )
        span = spans[slot, kind]
        if _extend(span, message, claims, cell, rules["span_gap"], out, totals):
            span["lat"], span["lon"] = (
                (math.nan, math.nan) if cell == NO_CELL else (aircraft["lat"], aircraft["lon"])
            )
        span["count"] += 1
    dated = (place == Place.INSIDE.value) & (time >= 0) & (message["flags"] & UNTIMED == 0)
    aircraft["first_seen"] = min(aircraft["first_seen"], max(time, -NEVER * (not dated)))
    aircraft["last_seen"] = max(aircraft["last_seen"], (time - NEVER) * dated + NEVER)
    return int(_FATE_BY_PLACE[unsigned(place)])


@inlined
def _prefetch(slot: int, fleet: Array, spans: Array) -> None:
    for offset in range(0, _AIRCRAFT_BYTES, CACHE_LINE):
        prefetch(fleet, slot * _AIRCRAFT_BYTES + offset)
    for offset in range(0, _SPANS_BYTES, CACHE_LINE):
        prefetch(spans, slot * _SPANS_BYTES + offset)


@inlined
def _note_recording(message: Record, recording: Record, out: Array, totals: Record) -> None:
    packed = placed(Kind.RECORDING.value, condition.KIND) | placed(
        message["flags"] & UNTIMED != 0, condition.UNTIMED
    )
    _extend(recording, message, packed, NO_CELL, SILENCE, out, totals)


@inlined
def _count(
    block: Array, recording: Record, out: Array, totals: Record, fates: Array, by_receiver: Array
) -> None:
    """Counts the fates, and extends the recording's span: in one step, if the block is one short and even stretch."""
    first, counted, even = block[0], fates[Fate.COUNTED.value], True
    time = first["time"]
    for number in range(len(block)):
        message = block[unsigned(number)]
        even &= (message["time"] >= time) & (message["fate"] != Fate.OTHER_RECEIVER.value)
        even &= (message["capture"] == first["capture"]) & (
            (message["flags"] ^ first["flags"]) & UNTIMED == 0
        )
        time = message["time"]
        fates[message["fate"]] += 1
        by_receiver[message["receiver"]] += 1
    if even and time - first["time"] <= SILENCE and time // HOUR == first["time"] // HOUR:
        _note_recording(first, recording, out, totals)
        recording["last"] = max(recording["last"], time)
        recording["count"] += fates[Fate.COUNTED.value] - counted
        return
    for number in range(len(block)):
        if block[number]["fate"] != Fate.OTHER_RECEIVER.value:
            _note_recording(block[number], recording, out, totals)
            recording["count"] += block[number]["fate"] == Fate.COUNTED.value


@kernel
def track(
    messages: Array,
    rules: Record,
    index: Array,
    fleet: Array,
    spans: Array,
    recording: Record,
    out: Array,
    totals: Record,
    fates: Array,
    by_receiver: Array,
    slots: Array,
) -> int:
    """Tracks messages until `fleet` or `out` might not hold another block's worth, and returns how many it took.

    `slots` is scratch space, of `BLOCK + LOOK_AHEAD` numbers.
    """
    for start in range(0, len(messages), BLOCK):
        if totals["aircraft"] + BLOCK > len(fleet) or totals[
            "spans"
        ] + BLOCK * _SPANS_PER_MESSAGE > len(out):
            return start
        block = messages[start : start + BLOCK]
        admit(block, rules, index, fleet, totals, slots)
        for number in range(len(block)):
            _prefetch(slots[unsigned(number + LOOK_AHEAD)], fleet, spans)
            message, slot = block[unsigned(number)], slots[unsigned(number)]
            if message["fate"] == Fate.COUNTED.value:
                _hear(fleet[slot], message)
                message["fate"] = _track(message, slot, fleet, spans, rules, out, totals)
        _count(block, recording, out, totals, fates, by_receiver)
    return len(messages)
