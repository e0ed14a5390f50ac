"""The records that the tracker keeps and gives."""

from enum import IntEnum
from typing import Literal, NamedTuple, TypeAlias, TypedDict

from adsbtui.basics.records import (
    Bool,
    Bytes,
    Float32,
    Float64,
    Int8,
    Int16,
    Int32,
    Int64,
    Int64Pair,
    Ints,
    Records,
    RecordType,
    UInt16,
)
from adsbtui.basics.times import MINUTE, SECOND
from adsbtui.tracking.checks.evidence import EvidenceTable

NEVER = -(1 << 62)
"""The time of what has not happened."""
NOT_HEARD = -1
"""In place of an indicator's value."""
NO_SIGNAL = -1
NO_CELL = -1
CELL_COLUMN_BITS = 16
"""A map cell's number is its row, above this many bits of its column."""
ANY_RECEIVER = -1
UNANNOUNCED = 4
"""In place of a version, until an aircraft's first status message."""
NON_ICAO = 1 << 24
"""Added to an address of DF18's own address space."""

VALUE_LIFE = 60 * SECOND
"""A position report is judged on the values that its aircraft sent at most this long before."""
FIX_LIFE = 10 * MINUTE
"""A fix places its aircraft for less than this long."""
PAIR_WINDOW = 10 * SECOND
"""An even and an odd report are decoded together if they are at most this far apart."""
FLIGHT_GAP = 30 * MINUTE
"""A pause this long in an aircraft's messages ends its flight."""
SILENCE = 60 * SECOND
"""Longer than this without any message is a gap in the recording."""


class Kind(IntEnum):
    """What a span holds. An aircraft has one open span of each of the first three kinds."""

    POSITION = 0
    STATUS = 1
    VELOCITY = 2
    RECORDING = 3
    """A stretch in which messages of any aircraft kept coming. Its count is of the counted ones."""


AIRCRAFT_KINDS = 3


class Place(IntEnum):
    """Where an aircraft is with respect to the area. Without an area, all are inside."""

    INSIDE = 0
    OUTSIDE = 1
    UNLOCATED = 2


class Span(TypedDict):
    """Consecutive messages of one aircraft with one condition, hour, map cell and band."""

    first: Int64
    """The moment of its first message."""
    last: Int64
    """The moment of its last."""
    hour: Int64
    """The moment at which its hour begins."""
    condition: Int64
    """What its messages claim, packed as `condition` describes."""
    aircraft: Int32
    """An index into the tracker's fleet."""
    count: Int32
    """The number of its messages."""
    lat: Float32
    """With `lon`, the aircraft's last fix at `first`, in degrees; NaN if it had none.

    For reports that fail a check, it is the place that they claim, even if that was rejected.
    """
    lon: Float32
    cell: Int32
    """That fix's map cell, or `NO_CELL`."""
    lowest_ft: Int32
    """The lowest pressure altitude of its position reports, or `NO_ALTITUDE`."""
    capture: UInt16
    band: Int8
    """One of the altitude bands in `bands`."""


SpanField: TypeAlias = Literal[
    "first",
    "last",
    "hour",
    "condition",
    "aircraft",
    "count",
    "lat",
    "lon",
    "cell",
    "lowest_ft",
    "capture",
    "band",
]
Spans: TypeAlias = Records[Span, SpanField]
SPAN = RecordType[Span, SpanField](Span, align=True)


class Aircraft(TypedDict):
    """What the tracker knows of one flight of an aircraft. Times are moments, or `NEVER`."""

    position: Int64
    """The ME field of its last position report; 0 if none came. Likewise the next three."""
    identification: Int64
    velocity: Int64
    emergency: Int64
    position_time: Int64
    fix_time: Int64
    """When the fix in `lat` and `lon` was made."""
    pair: Int64Pair
    """The ME fields of its last even and its last odd report."""
    pair_time: Int64Pair
    nac_p_time: Int64
    """When NACp and SIL, which always come together, were last heard."""
    sda_time: Int64
    nac_v_time: Int64
    status_time: Int64
    altitude_time: Int64
    on_surface_time: Int64
    """When a report last showed whether it is on the surface."""
    layers: Int64
    """A bit for each layer of the area that its fix lies in; see `regions`."""
    implausible_time: Int64
    """The moment of its last message that was `IMPLAUSIBLE`."""
    first_heard: Int64
    """The moment of its first message."""
    heard: Int64
    """The moment of its last message."""
    messages: Int64
    """The number of its messages, counted or not."""
    reports: Int64
    """The number of its position reports, counted or not."""
    first_seen: Int64
    """The moment of its first counted message that has a date."""
    last_seen: Int64
    lat: Float64
    """With `lon`, its last fix, in degrees."""
    lon: Float64
    address: Int32
    """24 bits, plus `NON_ICAO`."""
    cell: Int32
    """The map cell of its fix."""
    altitude_ft: Int32
    """Its last pressure altitude, which came at `altitude_time`."""
    on_surface: Bool
    """Whether its last position report was one from the surface."""
    capture: UInt16
    """The capture of its last message."""
    receiver: UInt16
    """The receiver of its last message."""
    signal: Int16
    """That message's signal byte, or `NO_SIGNAL`."""
    version: Int8
    """The version that it announced last, or `UNANNOUNCED`."""
    first_version: Int8
    """The version that it announced first, or `UNANNOUNCED`."""
    first_nic_a: Int8
    """Supplement A of that first announcement."""
    nic_a: Int8
    """With the next two, its latest NIC supplements; 0 until heard, but C is `NOT_HEARD`."""
    nic_c: Int8
    nic_d: Int8
    nac_p: Int8
    """With the next five, its latest indicators, or `NOT_HEARD`."""
    sil: Int8
    sda: Int8
    nac_v: Int8
    gva: Int8
    nic_baro: Int8
    fix_odd: Int8
    """1 if its fix came from an odd report."""
    doubt: Int8
    """Reports rejected since the fix was last borne out."""
    last_fails: Int8
    """The checks that its last five failing messages up to `implausible_time` failed, as bits."""


AircraftField: TypeAlias = Literal[
    "position",
    "identification",
    "velocity",
    "emergency",
    "position_time",
    "fix_time",
    "pair",
    "pair_time",
    "nac_p_time",
    "sda_time",
    "nac_v_time",
    "status_time",
    "altitude_time",
    "on_surface_time",
    "layers",
    "implausible_time",
    "first_heard",
    "heard",
    "messages",
    "reports",
    "first_seen",
    "last_seen",
    "lat",
    "lon",
    "address",
    "cell",
    "altitude_ft",
    "on_surface",
    "capture",
    "receiver",
    "signal",
    "version",
    "first_version",
    "first_nic_a",
    "nic_a",
    "nic_c",
    "nic_d",
    "nac_p",
    "sil",
    "sda",
    "nac_v",
    "gva",
    "nic_baro",
    "fix_odd",
    "doubt",
    "last_fails",
]
Fleet: TypeAlias = Records[Aircraft, AircraftField]
AIRCRAFT = RecordType[Aircraft, AircraftField](Aircraft, align=True)

HEARD_AT: dict[str, AircraftField] = {
    "nac_p": "nac_p_time",
    "sil": "nac_p_time",
    "nic_baro": "nac_p_time",
    "sda": "sda_time",
    "nac_v": "nac_v_time",
    "gva": "status_time",
}
"""The indicators that `Aircraft` keeps, each with the field that says when it was last heard."""


class Rules(TypedDict):
    """How to count."""

    legacy: Bool
    """Whether to count by the legacy method."""
    non_transponder: Bool
    """Whether DF18 transmitters count, and decoded reports without an ICAO address."""
    has_reference: Bool
    has_area: Bool
    asks_height: Bool
    """Whether there are limits of altitude, or one of the next two is set."""
    only_airborne: Bool
    only_surface: Bool
    lat: Float64
    """With `lon`, the reference, in degrees."""
    lon: Float64
    max_range_km: Float64
    """A fix further from the reference is rejected."""
    west: Float64
    """With the next three, the area's bounding box, in degrees."""
    south: Float64
    east: Float64
    north: Float64
    radius_km: Float64
    """With the next two, the area if it is a circle; else 0."""
    centre_lat: Float64
    centre_lon: Float64
    cells_per_degree: Float64
    """The scale of the map's cells."""
    east_scale: Float64
    """With the next, a quick test of the range; see `set_range_shortcut`."""
    surely_in_range: Float64
    receiver: Int64
    """The only one to count, or `ANY_RECEIVER`."""
    span_gap: Int64
    """A longer pause, in microseconds, ends a span."""
    airborne_gap: Int64
    """The same for airborne position reports. It is shorter, so that their pauses can be seen."""
    antenna_m: Float64
    """This and the rest are `PlausibilitySettings`, in the units that the checks need."""
    altitude_margin_ft: Int64
    horizon_factor: Float64
    slow_kt_squared: Float64
    fast_kt_squared: Float64
    slow_above_ft: Int64
    small_slow_above_ft: Int64
    velocity_m_squared: Float64
    timing: Float64
    """In microseconds."""
    jump_km: Float64
    jump_km_per_microsecond: Float64


RulesField: TypeAlias = Literal[
    "legacy",
    "non_transponder",
    "has_reference",
    "has_area",
    "asks_height",
    "only_airborne",
    "only_surface",
    "lat",
    "lon",
    "max_range_km",
    "west",
    "south",
    "east",
    "north",
    "radius_km",
    "centre_lat",
    "centre_lon",
    "cells_per_degree",
    "east_scale",
    "surely_in_range",
    "receiver",
    "span_gap",
    "airborne_gap",
    "antenna_m",
    "altitude_margin_ft",
    "horizon_factor",
    "slow_kt_squared",
    "fast_kt_squared",
    "slow_above_ft",
    "small_slow_above_ft",
    "velocity_m_squared",
    "timing",
    "jump_km",
    "jump_km_per_microsecond",
]
RULES = RecordType[Rules, RulesField](Rules, align=True)


class Totals(TypedDict):
    """The tracker's running counts."""

    aircraft: Int64
    """The records of the fleet that are in use."""
    spans: Int64
    """The closed spans that wait to be handed on."""
    fixes: Int64
    """The fixes that were accepted."""
    far_fixes: Int64
    """The fixes that were out of the reference's range."""
    far_lat: Float64
    """With `far_lon`, the last of those, in degrees."""
    far_lon: Float64
    zero_parity: Int64
    """Frames that fail the parity check with a parity field of all zeros, as if it was removed."""
    target_states: Int64
    """Messages of type code 29. A transponder that sends these also sends status messages."""
    statuses: Int64
    """Status messages, counted or not."""


TotalsField: TypeAlias = Literal[
    "aircraft",
    "spans",
    "fixes",
    "far_fixes",
    "far_lat",
    "far_lon",
    "zero_parity",
    "target_states",
    "statuses",
]
TOTALS = RecordType[Totals, TotalsField](Totals)


class FleetTables(NamedTuple):
    """The arrays in which the tracker keeps its aircraft. A slot is an index into `fleet`."""

    fleet: Fleet
    """The first `Totals.aircraft` records are in use."""
    evidence: EvidenceTable
    """By slot, what the checks remember."""
    open_spans: Spans
    """By slot and `Kind`. A span whose `first` is `NEVER` has not begun."""
    by_address: Ints
    """The hash table that `admission` describes. Its length is a power of two."""
    slots: Ints
    """Scratch space for the slots of one block's messages."""


class Output(NamedTuple):
    """What the compiled loop gives, apart from the state of each aircraft."""

    closed: Spans
    """The first `Totals.spans` of these wait to be handed on."""
    recording: Span
    """The open span of the kind `RECORDING`."""
    totals: Totals
    fates: Ints
    """The number of messages with each `Fate`."""
    by_receiver: Ints
    """The number of messages from each receiver."""
    passed_over: Bytes
    """A bit for each 24-bit address, set if a sound frame with that address was not tracked."""


def address_text(address: int) -> str:
    """Six hexadecimal digits, after a tilde if it is not an ICAO address."""
    if address >= NON_ICAO:
        return f"~{address - NON_ICAO:06X}"
    return f"{address:06X}"
