"""The tracker: messages in; the state of each aircraft, and spans, out."""

from collections.abc import Callable
from typing import cast

import numpy as np

from adsbtui.basics.geo import KM_PER_NM, Point
from adsbtui.basics.records import Ints, join, select
from adsbtui.basics.times import HOUR, SECOND
from adsbtui.config.plausibility import PlausibilitySettings
from adsbtui.formats.messages import ADDRESS_MASK, MESSAGE, RECEIVER_SLOTS, Fate, Messages
from adsbtui.formats.reports import has_decoded
from adsbtui.tracking import admission, loop
from adsbtui.tracking.checks.evidence import no_evidence
from adsbtui.tracking.checks.horizon import Sites, sites_at_reference
from adsbtui.tracking.counting import Counting
from adsbtui.tracking.decoded.loop import track_any
from adsbtui.tracking.locate import set_range_shortcut
from adsbtui.tracking.records import (
    AIRCRAFT,
    AIRCRAFT_KINDS,
    ANY_RECEIVER,
    CELL_COLUMN_BITS,
    HEARD_AT,
    NEVER,
    NOT_HEARD,
    RULES,
    SILENCE,
    SPAN,
    TOTALS,
    UNANNOUNCED,
    Fleet,
    FleetTables,
    Output,
    Rules,
    Spans,
)
from adsbtui.tracking.regions import Region, region_for

_FIRST_CAPACITY = 1024
_SPAN_BUFFER = 1 << 14
_BUCKETS_PER_AIRCRAFT = 4
"""Keeps the hash table so empty that a search seldom takes a second step."""
_NO_GAP = -1
"""A `span_gap` that even two messages of the same moment exceed."""


def _set_thresholds(rules: Rules, thresholds: PlausibilitySettings) -> None:
    rules["antenna_m"] = thresholds.antenna_m
    rules["altitude_margin_ft"] = thresholds.altitude_margin_ft
    rules["horizon_factor"] = thresholds.horizon_factor
    rules["slow_kt_squared"] = thresholds.slow_kt**2
    rules["fast_kt_squared"] = thresholds.fast_kt**2
    rules["slow_above_ft"] = thresholds.slow_above_ft
    rules["small_slow_above_ft"] = thresholds.small_slow_above_ft
    rules["velocity_m_squared"] = thresholds.velocity_m**2
    rules["timing"] = thresholds.timing_s * SECOND
    rules["jump_km"] = thresholds.jump_km
    rules["jump_km_per_microsecond"] = thresholds.jump_kt * KM_PER_NM / HOUR


def _set_airspace(rules: Rules, counting: Counting) -> None:
    area = counting.area
    rules["only_airborne"] = counting.only == "airborne"
    rules["only_surface"] = counting.only == "surface"
    rules["asks_height"] = bool(counting.only or counting.altitude or (area and area.has_limits))
    if area is None:
        return
    rules["has_area"] = True
    rules["west"] = area.west
    rules["south"] = area.south
    rules["east"] = area.east
    rules["north"] = area.north
    if area.circle:
        rules["radius_km"] = area.circle.radius_nm * KM_PER_NM
        rules["centre_lat"] = area.circle.lat
        rules["centre_lon"] = area.circle.lon


def rules_for(counting: Counting, receiver: int | None = None) -> Rules:
    """`receiver` is the number that the messages have for `counting.receiver`."""
    rules = RULES.one()
    rules["legacy"] = counting.method == "legacy"
    rules["non_transponder"] = counting.non_transponder
    rules["receiver"] = ANY_RECEIVER if receiver is None else receiver
    rules["max_range_km"] = counting.max_range_nm * KM_PER_NM
    rules["cells_per_degree"] = 1 / counting.cell_deg
    rules["span_gap"] = SILENCE if counting.only_address is None else _NO_GAP
    rules["airborne_gap"] = min(round(counting.airborne_gap_s * SECOND), rules["span_gap"])
    if reference := counting.reference:
        rules["has_reference"] = True
        rules["lat"] = reference.lat
        rules["lon"] = reference.lon
    _set_airspace(rules, counting)
    set_range_shortcut(rules)
    _set_thresholds(rules, counting.plausibility)
    return rules


def cell_corner(cell: int, cell_deg: float) -> Point:
    """The south-west corner of a span's cell."""
    row, column = divmod(cell, 1 << CELL_COLUMN_BITS)
    lat = round(row * cell_deg - 90, 6)
    lon = round(column * cell_deg - 180, 6)
    return Point(min(lat, 90), min(lon, 180))


def _unheard_aircraft(count: int) -> Fleet:
    fleet = AIRCRAFT.zeros(count)
    for name in AIRCRAFT.dtype.names or ():
        if name.endswith("_time"):
            np.asarray(fleet)[name] = NEVER
    for name in HEARD_AT:
        np.asarray(fleet)[name] = NOT_HEARD
    fleet["nic_c"] = NOT_HEARD
    fleet["version"] = UNANNOUNCED
    fleet["first_version"] = UNANNOUNCED
    fleet["heard"] = NEVER
    _clear_counts(fleet)
    return fleet


def _clear_counts(fleet: Fleet) -> None:
    fleet["messages"] = 0
    fleet["reports"] = 0
    fleet["last_seen"] = NEVER
    # Later than any moment, so that the first message lowers it.
    fleet["first_seen"] = -NEVER


def _empty_tables(capacity: int) -> FleetTables:
    open_spans = SPAN.zeros((capacity, AIRCRAFT_KINDS))
    open_spans["first"] = NEVER
    return FleetTables(
        fleet=_unheard_aircraft(capacity),
        evidence=no_evidence(capacity),
        open_spans=open_spans,
        by_address=np.full(_BUCKETS_PER_AIRCRAFT * capacity, admission.EMPTY, np.int64),
        slots=np.zeros(loop.BLOCK + loop.LOOK_AHEAD, np.uint32),
    )


class Tracker:
    """Owns the arrays that the compiled loop works on, and makes room in them.

    Its results depend on the order of the messages alone, never on how they are batched.
    """

    def __init__(
        self,
        rules: Rules,
        on_spans: Callable[[Spans], None],
        sites: Sites | None = None,
        region: Region | None = None,
    ) -> None:
        """`on_spans` gets closed spans, each aircraft's in order. It must copy what it keeps.

        Without `sites`, every receiver is taken to be at the reference. Polygons and limits of
        altitude need a `region`.
        """
        self.rules = rules
        self._sites = sites_at_reference(rules) if sites is None else sites
        self._region = region_for() if region is None else region
        self._totals = TOTALS.zeros(1)
        self.totals = self._totals[0]
        self.fates = np.zeros(len(Fate), np.int64)
        self.by_receiver = np.zeros(RECEIVER_SLOTS, np.int64)
        self._on_spans = on_spans
        self._details = MESSAGE.zeros(1)
        self._recording = SPAN.zeros(1)
        self._recording["first"] = NEVER
        self._output = Output(
            closed=SPAN.zeros(_SPAN_BUFFER),
            recording=self._recording[0],
            totals=self.totals,
            fates=self.fates,
            by_receiver=self.by_receiver,
            passed_over=np.zeros((ADDRESS_MASK + 1) // 8, np.uint8),
        )
        self._tables = _empty_tables(0)
        self._make_room()

    @property
    def fleet(self) -> Fleet:
        """Every flight heard. A span's `aircraft` is an index into this."""
        return self._tables.fleet[: self.totals["aircraft"]]

    def feed(self, messages: Messages) -> None:
        """Tracks a batch, and writes each message's fate into it."""
        state = (self.rules, self._sites, self._region)
        is_only_frames = not has_decoded(messages)
        while len(messages):
            if is_only_frames:
                taken = loop.track(messages, *state, self._tables, self._output)
            else:
                taken = track_any(messages, self._details, *state, self._tables, self._output)
            messages = messages[taken:]
            if self.totals["spans"] > _SPAN_BUFFER // 2:
                self._hand_on()
            if self.totals["aircraft"] + loop.BLOCK > len(self._tables.fleet):
                self._make_room()

    def pending_spans(self) -> Spans:
        """The spans that `on_spans` has yet to get: a few closed ones, and the open ones."""
        closed = self._output.closed[: self.totals["spans"]]
        still_open = self._tables.open_spans[: self.totals["aircraft"]].reshape(-1)
        spans = join([closed, cast("Spans", still_open), self._recording])
        return select(spans, spans["first"] != NEVER)

    def passed_over(self) -> list[int]:
        """The 24-bit addresses of sound frames that were not tracked, in ascending order."""
        octets = self._output.passed_over
        words = np.flatnonzero(octets.view(np.uint64))
        word, bit = np.nonzero(
            np.unpackbits(octets.reshape(-1, 8)[words], axis=1, bitorder="little")
        )
        addresses: list[int] = (words[word] * 64 + bit).tolist()
        return addresses

    def count_anew(self) -> None:
        """Forgets all counts and spans, but not what is known of each aircraft."""
        flights = self.totals["aircraft"]
        self._totals[:] = TOTALS.zeros(1)
        self.totals["aircraft"] = flights
        self.fates[:] = 0
        self.by_receiver[:] = 0
        self._output.passed_over[:] = 0
        _clear_counts(self.fleet)
        # A span with no condition is continued by no message.
        for spans in (self._tables.open_spans, self._recording):
            spans["first"] = NEVER
            spans["condition"] = -1

    def keep(self, slots: Ints) -> None:
        """Forgets all aircraft but these, which are numbered anew in this order."""
        # The closed spans name their aircraft by the old numbers.
        self._hand_on()
        count = len(slots)
        next_power_of_two = 1 << (count + loop.BLOCK).bit_length()
        capacity = max(_FIRST_CAPACITY, next_power_of_two)
        tables = _empty_tables(capacity)
        tables.fleet[:count] = self._tables.fleet[slots]
        tables.evidence[:count] = self._tables.evidence[slots]
        tables.open_spans[:count] = self._tables.open_spans[slots]
        tables.open_spans["aircraft"] = np.arange(capacity)[:, np.newaxis]
        for slot, address in enumerate(tables.fleet["address"][:count].tolist()):
            admission.enter(tables.by_address, address, slot)
        self._tables = tables
        self.totals["aircraft"] = count

    def _make_room(self) -> None:
        self.keep(np.arange(self.totals["aircraft"]))

    def _hand_on(self) -> None:
        if self.totals["spans"]:
            self._on_spans(self._output.closed[: self.totals["spans"]])
            self.totals["spans"] = 0
