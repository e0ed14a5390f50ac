"""The tracker: messages in; the state of each aircraft, and spans, out."""

from collections.abc import Callable

import numpy as np

from adsbtui.basics.geo import KM_PER_NM, Area, Point
from adsbtui.basics.jit import Array, Record, record
from adsbtui.basics.records import join, select
from adsbtui.config.settings import Settings
from adsbtui.formats.messages import RECEIVER_SLOTS, Fate
from adsbtui.quality.tables import Method
from adsbtui.tracking import admission, loop
from adsbtui.tracking.locate import set_range_shortcut
from adsbtui.tracking.records import (
    AIRCRAFT,
    AIRCRAFT_KINDS,
    NEVER,
    NOT_HEARD,
    RULES,
    SILENCE,
    SPAN,
    TOTALS,
    UNANNOUNCED,
)

_FIRST_CAPACITY = 1024
_SPAN_BUFFER = 1 << 14


def rules_for(
    settings: Settings,
    *,
    area: Area | None = None,
    method: Method = "standard",
    non_transponder: bool = False,
    receiver: int | None = None,
    every_report: bool = False,
) -> Record:
    """How to count. With `every_report`, each message is a span of its own."""
    rules = record(
        RULES.dtype,
        legacy=method == "legacy",
        non_transponder=non_transponder,
        receiver=-1 if receiver is None else receiver,
        max_range_km=settings.max_range_nm * KM_PER_NM,
        cells_per_degree=1 / settings.interference.cell_deg,
        span_gap=-1 if every_report else SILENCE,
        has_reference=settings.reference is not None,
        has_area=area is not None,
    )
    for place in filter(None, (settings.reference, area)):
        for name in place.__struct_fields__:
            rules[name] = getattr(place, name)
    set_range_shortcut(rules)
    return rules


def cell_corner(cell: int, cell_deg: float) -> Point:
    """The south-west corner of a span's cell."""
    row, column = divmod(cell, 1 << 16)
    return Point(
        min(90, round(row * cell_deg - 90, 6)), min(180, round(column * cell_deg - 180, 6))
    )


def _unheard(count: int) -> Array:
    fleet = AIRCRAFT.zeros(count)
    for name in AIRCRAFT.dtype.names or ():
        if name.endswith("_time"):
            fleet[name] = NEVER
    for name in ("nac_p", "sil", "sda", "nac_v", "gva", "nic_baro"):
        fleet[name] = NOT_HEARD
    fleet["version"] = fleet["first_version"] = UNANNOUNCED
    fleet["first_seen"], fleet["last_seen"], fleet["heard"] = -NEVER, NEVER, NEVER
    return fleet


class Tracker:
    """Its results depend on the order of the messages alone, never on how they are batched."""

    def __init__(self, rules: Record, on_spans: Callable[[Array], None]) -> None:
        """`on_spans` gets spans as they close, each aircraft's in order. It must copy what it keeps."""
        self.rules, self._on_spans = rules, on_spans
        self.totals = record(TOTALS.dtype)
        self.fates = np.zeros(len(Fate), np.int64)
        self.by_receiver = np.zeros(RECEIVER_SLOTS, np.int64)
        self._closed = SPAN.zeros(_SPAN_BUFFER)
        self._recording = SPAN.zeros(1)
        self._recording["first"] = NEVER
        self._slots = np.zeros(loop.BLOCK + loop.LOOK_AHEAD, np.uint32)
        self._fleet = _unheard(0)
        self._spans = SPAN.zeros((0, AIRCRAFT_KINDS))
        self.keep(np.arange(0))

    @property
    def fleet(self) -> Array:
        """Every aircraft heard. A span's `aircraft` is an index into this."""
        return self._fleet[: self.totals["aircraft"]]

    def feed(self, messages: Array) -> None:
        """Tracks a batch, and writes each message's fate into it."""
        while len(messages):
            taken = loop.track(
                *(messages, self.rules, self._index, self._fleet, self._spans),
                *(
                    self._recording[0],
                    self._closed,
                    self.totals,
                    self.fates,
                    self.by_receiver,
                    self._slots,
                ),
            )
            messages = messages[taken:]
            if self.totals["spans"] > _SPAN_BUFFER // 2:
                self._hand_on()
            if self.totals["aircraft"] + loop.BLOCK > len(self._fleet):
                self.keep(np.arange(len(self.fleet)))

    def _hand_on(self) -> None:
        if self.totals["spans"]:
            self._on_spans(self._closed[: self.totals["spans"]])
            self.totals["spans"] = 0

    def pending_spans(self) -> Array:
        """Those that `on_spans` has yet to get: a few closed ones, and the open ones."""
        spans = join(
            [
                self._closed[: self.totals["spans"]],
                self._spans[: self.totals["aircraft"]].reshape(-1),
                self._recording,
            ]
        )
        return select(spans, spans["first"] != NEVER)

    def keep(self, slots: Array) -> None:
        """Forgets all aircraft but these, which are numbered anew in this order, and makes room for more."""
        self._hand_on()
        count = len(slots)
        capacity = max(_FIRST_CAPACITY, 1 << (count + loop.BLOCK).bit_length())
        fleet = _unheard(capacity)
        spans = SPAN.zeros((capacity, AIRCRAFT_KINDS))
        spans["first"] = NEVER
        fleet[:count] = self._fleet[slots]
        spans[:count] = self._spans[slots]
        spans["aircraft"] = np.arange(capacity)[:, None]
        self._fleet = fleet
        self._spans = spans
        self.totals["aircraft"] = count
        self._index = np.full(4 * capacity, admission.EMPTY, np.int64)
        for slot, address in enumerate(fleet["address"][:count].tolist()):
            admission.enter(self._index, address, slot)
