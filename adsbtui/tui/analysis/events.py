"""Interference events: a list of several, and one in full."""

from collections.abc import Iterable
from functools import partial
from typing import NamedTuple

from textual.app import ComposeResult
from textual.containers import Horizontal, Vertical
from textual.widgets import Static

from adsbtui.basics.geo import Point
from adsbtui.basics.times import duration
from adsbtui.report.maps.result_scenes import event_scene
from adsbtui.report.terminal import Drawn
from adsbtui.results.schema import InterferenceEvent
from adsbtui.tui.analysis.aircraft import AircraftList
from adsbtui.tui.analysis.aircraft_step import AircraftStep
from adsbtui.tui.analysis.answer import Answer
from adsbtui.tui.analysis.columns import TIME_WIDTH, minute_text
from adsbtui.tui.analysis.event_course import course
from adsbtui.tui.analysis.event_facts import (
    all_spells,
    event_addresses,
    event_columns,
    event_facts,
    from_receiver,
)
from adsbtui.tui.analysis.maps import MapPane
from adsbtui.tui.analysis.steps import Open, Step
from adsbtui.tui.widgets.aside import Aside, WithAsides, framed
from adsbtui.tui.widgets.chart import Chart
from adsbtui.tui.widgets.document import Document
from adsbtui.tui.widgets.map_view import MapView
from adsbtui.tui.widgets.page import Hinting, Hints
from adsbtui.tui.widgets.table import RowTable, TableColumn
from adsbtui.tui.widgets.tabs import Views

_CAUTION = "where aircraft were affected, not where a transmitter is"


class _Numbered(NamedTuple):
    """An event, with the number that the report's tables give it."""

    number: int
    event: InterferenceEvent


def _length_s(row: _Numbered) -> float:
    return row.event["end_s"] - row.event["start_s"]


def _lowest_onset(row: _Numbered) -> str:
    feet = row.event.get("lowest_onset_ft")
    return "" if feet is None else f"{feet:,}"


_AIRCRAFT: TableColumn[_Numbered] = TableColumn(
    "Aircraft",
    width=8,
    cell=lambda row: f"{len(row.event['aircraft']):,}",
    sort_key=lambda row: len(row.event["aircraft"]),
    align_right=True,
)
_COLUMNS: list[TableColumn[_Numbered]] = [
    TableColumn(
        "#",
        width=4,
        cell=lambda row: str(row.number),
        sort_key=lambda row: row.number,
        align_right=True,
    ),
    TableColumn(
        "Start",
        width=TIME_WIDTH,
        cell=lambda row: minute_text(row.event["start"], row.event["start_s"]),
        sort_key=lambda row: row.event["start_s"],
    ),
    TableColumn(
        "Length",
        width=7,
        cell=lambda row: duration(_length_s(row)),
        sort_key=_length_s,
        align_right=True,
    ),
    _AIRCRAFT,
    TableColumn(
        "From receiver",
        width=13,
        cell=lambda row: from_receiver(row.event) or "",
        sort_key=lambda row: row.event.get("distance_km"),
    ),
    TableColumn(
        "Around",
        width=16,
        cell=lambda row: str(Point(row.event["lat"], row.event["lon"])),
        sort_key=lambda row: (row.event["lat"], row.event["lon"]),
    ),
    TableColumn(
        "Radius km",
        width=9,
        cell=lambda row: f"{row.event['radius_km']:,.0f}",
        sort_key=lambda row: row.event["radius_km"],
        align_right=True,
        rank=1,
    ),
    TableColumn(
        "Onset ft",
        width=8,
        cell=_lowest_onset,
        sort_key=lambda row: row.event.get("lowest_onset_ft"),
        align_right=True,
        rank=2,
    ),
]


class EventList(WithAsides, Hinting):
    """Events, those with most aircraft first, above the facts of the one under the cursor."""

    def __init__(self, answer: Answer, indices: Iterable[int]) -> None:
        super().__init__()
        self._answer = answer
        self._rows = [_Numbered(index + 1, answer.events[index]) for index in indices]
        self._table = RowTable(_COLUMNS, lambda row: row.number, sort_by=_AIRCRAFT, descending=True)
        self._facts = framed("", Static(), padded=True)
        self._map = Aside("Map", self._make_map)
        self._course = Aside("Over time", lambda: Chart(course(self._event)))

    @property
    def _event(self) -> InterferenceEvent:
        return (self._table.current or self._rows[0]).event

    def _make_map(self) -> MapView:
        return MapView(event_scene(self._answer.result, self._event))

    def compose(self) -> ComposeResult:
        with Horizontal():
            yield Vertical(framed("Suspected interference", self._table), self._facts)
            yield Vertical(self._map, self._course, classes="asides")

    def hints(self) -> Hints:
        return [("enter", "open"), ("s", "sort")]

    def on_mount(self) -> None:
        self._table.set_rows(self._rows)

    def on_row_table_moved(self) -> None:
        if row := self._table.current:
            rows = self._answer.rows_of(event_addresses(row.event))
            self._facts.border_title = f"Event {row.number}"
            self._facts.update(Drawn(event_facts(row.event, rows)))
            self._map.renew()
            self._course.renew()

    def on_row_table_chosen(self, event: RowTable.Chosen) -> None:
        self.post_message(Open(event_step(self._answer, event.row.number - 1)))


class _FactsAndAircraft(WithAsides):
    """An event's facts and aircraft. A large terminal has its map and its course beside them."""

    def __init__(self, answer: Answer, event: InterferenceEvent) -> None:
        super().__init__()
        self._answer = answer
        self._event = event
        self._rows = answer.rows_of(event_addresses(event))
        self._list = AircraftList(self._rows, event_columns(event), "Degraded")
        self._map = Aside("Map", self._make_map)

    def _make_map(self) -> MapView:
        row = self._list.table.current
        selected = row["address"] if row else None
        return MapView(event_scene(self._answer.result, self._event, selected))

    def on_row_table_moved(self) -> None:
        self._map.renew()

    def on_aircraft_list_chosen(self, chosen: AircraftList.Chosen) -> None:
        chosen.stop()
        address = chosen.row["address"]
        spells = [spell for spell in all_spells(self._event) if spell["address"] == address]
        longest = max(spells, key=lambda spell: spell["end_s"] - spell["start_s"])
        self.post_message(Open(AircraftStep(self._answer, chosen.row, longest["start"])))

    def compose(self) -> ComposeResult:
        event = self._event
        facts = Static(Drawn(event_facts(event, self._rows)))
        facts.border_subtitle = _CAUTION
        with Horizontal():
            with Vertical():
                yield framed("Suspected GNSS interference", facts, padded=True)
                yield framed("Its aircraft", self._list)
            with Vertical(classes="asides"):
                yield self._map
                yield Aside("Over time", lambda: Chart(course(event)))


def _course_page(event: InterferenceEvent) -> Document:
    chart = Chart(course(event))
    chart.styles.height = "1fr"
    return Document(chart)


def event_step(answer: Answer, index: int) -> Step:
    event = answer.events[index]
    views = Views(
        {
            "Aircraft": partial(_FactsAndAircraft, answer, event),
            "Map": lambda: MapPane(event_scene(answer.result, event)),
            "Over time": partial(_course_page, event),
        }
    )
    return Step(f"Event {index + 1}", views)
