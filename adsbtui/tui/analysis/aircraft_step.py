"""One aircraft: at once what the result knows, and its flights when they have been read."""

from functools import partial
from typing import NamedTuple

from textual.app import ComposeResult
from textual.containers import Horizontal, Vertical
from textual.widget import Widget
from textual.widgets import Static

from adsbtui.basics.progress import COMPILING, Progress
from adsbtui.basics.times import duration, parse_time
from adsbtui.quality.indicators import LABELS
from adsbtui.report.maps.flight_scene import flight_scene
from adsbtui.report.model import NOT_AVAILABLE, Remark, percent, share
from adsbtui.report.terminal import Drawn
from adsbtui.results.schema import AircraftReport, AircraftRow, Flight
from adsbtui.tui.analysis.aircraft_facts import detail_blocks, main_facts, name_of, spells_table
from adsbtui.tui.analysis.answer import Answer
from adsbtui.tui.analysis.columns import TIME_WIDTH, minute_text
from adsbtui.tui.analysis.flight import FlightScreen, why_no_track
from adsbtui.tui.analysis.maps import aircraft_scene
from adsbtui.tui.analysis.recordings import check_readable, read_flights, saved_query
from adsbtui.tui.analysis.section_view import SectionView
from adsbtui.tui.analysis.steps import Back, Open, Step
from adsbtui.tui.jobs import start_job
from adsbtui.tui.styles import BAD, DOUBTFUL, plain
from adsbtui.tui.widgets.aside import Aside, WithAsides, framed
from adsbtui.tui.widgets.map_view import MapView
from adsbtui.tui.widgets.page import Hinting, Hints, Line
from adsbtui.tui.widgets.table import Cell, RowTable, TableColumn
from adsbtui.tui.widgets.tabs import Views

_TICK_S = 0.2
_CHANGED = (
    "The recordings or the settings have changed since this result was made: "
    "these flights do not add up to its figures."
)
_LINES_ABOVE_A_STEP = 2
"""The top line and the breadcrumb."""


class _Numbered(NamedTuple):
    """A flight, with its number in the aircraft's report."""

    number: int
    flight: Flight


def _fail_share(row: _Numbered) -> float | None:
    return share(row.flight["overall"]["fail"], row.flight["positions"])


def _length(row: _Numbered) -> str:
    seconds = row.flight["duration_s"]
    return NOT_AVAILABLE if seconds is None else duration(seconds)


def _fails(row: _Numbered) -> Cell:
    words = [LABELS[key] for key, found in row.flight["criteria"].items() if found["failed"]]
    if row.flight.get("implausible"):
        return Cell(" ".join(["IMPLAUSIBLE", *words]), BAD)
    return Cell(" ".join(words))


def _index_at(flights: list[Flight], moment: str) -> int:
    """Of the last flight that had begun by then, or else of the first."""
    time = parse_time(moment)
    begun = [
        index
        for index, flight in enumerate(flights)
        if flight["start"] and parse_time(flight["start"]) <= time
    ]
    return max(begun, default=0)


_COLUMNS: list[TableColumn[_Numbered]] = [
    TableColumn(
        "#",
        width=3,
        cell=lambda row: str(row.number),
        sort_key=lambda row: row.number,
        align_right=True,
    ),
    TableColumn(
        "Callsign",
        width=8,
        cell=lambda row: row.flight["callsign"] or "",
        sort_key=lambda row: row.flight["callsign"],
    ),
    TableColumn(
        "Start",
        width=TIME_WIDTH,
        cell=lambda row: minute_text(row.flight["start"]),
        sort_key=lambda row: row.flight["start"],
    ),
    TableColumn(
        "Length",
        width=7,
        cell=_length,
        sort_key=lambda row: row.flight["duration_s"],
        align_right=True,
    ),
    TableColumn(
        "Reports",
        width=7,
        cell=lambda row: f"{row.flight['positions']:,}",
        sort_key=lambda row: row.flight["positions"],
        align_right=True,
        rank=1,
    ),
    TableColumn(
        "Failing",
        width=7,
        cell=lambda row: percent(_fail_share(row), 1),
        sort_key=_fail_share,
        align_right=True,
    ),
    TableColumn(
        "Fails",
        width=len("NIC NACp SIL SDA NACv"),
        cell=_fails,
        sort_key=lambda row: _fails(row).text or None,
        stretches=True,
    ),
]


class _FlightBelowTop(FlightScreen):
    """Leaves a gap through which the top line and the breadcrumb stay in view."""

    DEFAULT_CSS = """
    _FlightBelowTop {
        background: transparent;
    }
    """

    def compose(self) -> ComposeResult:
        gap = Widget()
        gap.styles.height = _LINES_ABOVE_A_STEP
        gap.styles.dock = "top"
        gap.visible = False
        yield gap
        yield from super().compose()


class _FlightStep(Step):
    """Holds a flight's place in the breadcrumb for as long as its screen lies on top."""

    def __init__(self, row: _Numbered, report: AircraftReport) -> None:
        super().__init__(f"Flight {row.number}")
        self._make_screen = partial(_FlightBelowTop, row.flight, report)

    def on_mount(self) -> None:
        self.app.push_screen(self._make_screen(), self._leave)

    def _leave(self, _: None) -> None:
        self.post_message(Back())


class _FactsAndFlights(WithAsides, Hinting):
    """The facts above the flights. Until those are read, the result's spells stand in for them."""

    DEFAULT_CSS = """
    _FactsAndFlights {
        #facts {
            max-height: 72%;
        }

        #flights > Static {
            padding: 0 1;
        }
    }
    """

    def __init__(self, answer: Answer, row: AircraftRow) -> None:
        super().__init__()
        self._answer = answer
        self._row = row
        self._report: AircraftReport | None = None
        self.status = Line()
        self._spells = Static()
        self._table = RowTable(_COLUMNS, lambda row: row.number)
        self._map = Aside("Map", self._make_map)

    def _make_map(self) -> MapView:
        current = self._table.current
        no_track = why_no_track(current.flight) if current else ""
        self._map.border_subtitle = plain(no_track, DOUBTFUL)
        if current and not no_track:
            return MapView(flight_scene(current.flight, self._answer.result["query"]))
        return MapView(aircraft_scene(self._answer, self._row))

    def compose(self) -> ComposeResult:
        facts, indicators = main_facts(self._answer, self._row)
        spells = spells_table(self._answer, self._row)
        if spells.rows:
            self._spells.update(Drawn(spells))
        flights = Vertical(self.status, self._spells, self._table, id="flights")
        with Horizontal():
            with Vertical():
                yield framed(name_of(self._row), Static(Drawn(facts), id="facts"), padded=True)
                yield framed("Flights", flights)
                yield framed("Indicators", Static(Drawn(indicators), classes="roomy"), padded=True)
            yield Vertical(self._map, classes="asides")

    def on_mount(self) -> None:
        # It keeps the focus, so that the keys work, but has nothing to show yet.
        self._table.styles.height = 0

    def hints(self) -> Hints:
        return [("enter", "open"), ("s", "sort")] if self._table.rows else []

    def show_flights(self, report: AircraftReport, moment: str | None) -> None:
        """The cursor goes to the flight that was under way at `moment`."""
        self._report = report
        self._spells.display = False
        self._table.styles.height = "1fr"
        flights = report["flights"]
        self._table.set_rows([_Numbered(*numbered) for numbered in enumerate(flights, 1)])
        if moment:
            self._table.action_move(_index_at(flights, moment))

    def on_row_table_moved(self) -> None:
        self._map.renew()

    def on_row_table_chosen(self, event: RowTable.Chosen) -> None:
        if self._report:
            self.post_message(Open(_FlightStep(event.row, self._report)))


class AircraftStep(Step):
    """Reads the recordings again in the background. Leaving the step stops that."""

    def __init__(self, answer: Answer, row: AircraftRow, moment: str | None = None) -> None:
        """`moment` is when the thing happened that led here, which says which flight matters."""
        self._moment = moment
        self._answer = answer
        self._row = row
        self._report: AircraftReport | None = None
        self._progress = Progress()
        self._overview = _FactsAndFlights(answer, row)
        self._views = Views({"Flights": lambda: self._overview, "Details": self._details})
        super().__init__(name_of(row), self._views)

    def _details(self) -> SectionView:
        return SectionView(detail_blocks(self._answer, self._row, self._report))

    def _read(self, progress: Progress) -> AircraftReport:
        answer = self._answer
        if known := answer.reports.get(self._row["address"]):
            return known
        stated = answer.result["query"]
        check_readable(stated)
        query = answer.query or saved_query(stated, answer.settings)
        return read_flights(self._row, query, progress)

    def on_mount(self) -> None:
        self._progress = start_job(self, "aircraft", self._read, self._show, self._fail)
        self._timer = self.set_interval(_TICK_S, self._tick)
        self._tick()

    def _tick(self) -> None:
        progress = self._progress
        words = COMPILING if progress.compiling else f"{progress.share or 0:.0%}"
        self._overview.status.show(plain(f"Reading its flights: {words}"))

    def _fail(self, problem: str) -> None:
        self._timer.stop()
        self._overview.status.show(plain(f"Its flights cannot be shown: {problem}", DOUBTFUL))

    async def _show(self, report: AircraftReport) -> None:
        self._timer.stop()
        self._report = report
        self._answer.keep(report)
        status = self._overview.status
        if report["aircraft"]["overall"] != self._row["overall"]:
            status.update(Drawn(Remark(_CHANGED, warning=True)))
        elif not report["flights"]:
            status.show(plain("It sent no position report, so it has no flight."))
        else:
            status.display = False
        self._overview.show_flights(report, self._moment)
        for view in self.query(SectionView):
            await view.show(detail_blocks(self._answer, self._row, report))

    def on_unmount(self) -> None:
        self._progress.cancel()
