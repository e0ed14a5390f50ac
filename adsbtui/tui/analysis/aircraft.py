"""Every aircraft of a result, and the report on one of them."""

from functools import partial
from typing import ClassVar

from textual.app import ComposeResult
from textual.binding import Binding, BindingType
from textual.containers import Vertical
from textual.widgets import Static

from adsbtui.analysis.query import Query
from adsbtui.basics.progress import Progress
from adsbtui.report.document import visible
from adsbtui.report.model import Section
from adsbtui.report.sections.aircraft import aircraft_blocks, cause_text, identity_words
from adsbtui.report.sections.flights import flights_section
from adsbtui.results.schema import AircraftRow
from adsbtui.tui.analysis.columns import FAILING, columns_for
from adsbtui.tui.analysis.section_view import widgets_of
from adsbtui.tui.jobs import in_background, start_job
from adsbtui.tui.styles import BAD, FAINT, plain
from adsbtui.tui.widgets.page import Line, Sheet
from adsbtui.tui.widgets.search import Search
from adsbtui.tui.widgets.table import RowTable

_MOST_BLOCKS = 150
"""Each block is a widget, and many more would make the sheet slow."""
_TICK_S = 0.2
_NO_RECORDINGS = "The flights need the recordings: run the analysis, rather than open a saved one."


def _read_flights(row: AircraftRow, query: Query, progress: Progress) -> Section:
    # This brings Numba, which the screen must not wait for.
    from adsbtui.analysis.flights import aircraft_report, parse_aircraft_address

    work = partial(aircraft_report, parse_aircraft_address(row["address"]), query, progress)
    report = in_background(work)
    # The result knows how other aircraft fared, which one aircraft's report cannot.
    if row.get("cause") and row["cause"] == report["aircraft"].get("cause"):
        report["aircraft"]["evidence"] = row.get("evidence")
    return flights_section(report)


class AircraftSheet(Sheet):
    """Shows at once what the result knows, then reads the input again for the flights."""

    def __init__(self, row: AircraftRow, profile: str, query: Query | None) -> None:
        self._status = Line(plain(_NO_RECORDINGS))
        known = widgets_of(aircraft_blocks(row, profile))
        super().__init__(f"Aircraft {row['address']}", *known, self._status)
        self._row = row
        self._address = row["address"]
        self._query = query
        self._progress = Progress()

    def on_mount(self) -> None:
        if self._query:
            work = partial(_read_flights, self._row, self._query)
            self._progress = start_job(self, "aircraft", work, self._show, self._fail)
            self._timer = self.set_interval(_TICK_S, self._tick)
            self._tick()

    def _tick(self) -> None:
        self._status.show(plain(f"Reading its flights: {self._progress.share or 0:.0%}"))

    def _fail(self, problem: str) -> None:
        self._timer.stop()
        self._status.show(plain(problem, BAD))

    def _show(self, section: Section) -> None:
        self._timer.stop()
        blocks = visible(section)
        widgets = widgets_of(blocks[:_MOST_BLOCKS])
        if len(blocks) > _MOST_BLOCKS:
            widgets.append(Static(plain(f"`adsbtui aircraft {self._address}` prints the rest.")))
        self.document.remove_children()
        self.document.mount(*widgets)

    def on_unmount(self) -> None:
        self._progress.cancel()


class AircraftList(Vertical):
    """The Aircraft tab: a table that can be searched, and that opens with the worst first."""

    BINDINGS: ClassVar[list[BindingType]] = [Binding("slash", "search")]

    def __init__(self, rows: list[AircraftRow], profile: str, query: Query | None) -> None:
        super().__init__()
        self._rows = rows
        self._profile = profile
        self._query = query
        self.table = RowTable(
            columns_for(rows), lambda row: row["address"], sort_by=FAILING, descending=True
        )
        self._search = Search(self.table)
        self._search.placeholder = "search address, callsign, cause, country, category or type"

    def compose(self) -> ComposeResult:
        legend = (
            f" {len(self._rows):,} against {self._profile}. "
            "Usual/worst; u NUCp; 0* presumed; 0? unconfirmed."
        )
        yield self.table
        yield self._search
        yield Static(plain(legend, FAINT), classes="line")

    def on_mount(self) -> None:
        self.table.set_rows(self._rows)

    def on_input_changed(self) -> None:
        self.table.set_rows([row for row in self._rows if self._matches(row)])

    def _matches(self, row: AircraftRow) -> bool:
        if self._search.matches(row["address"], row["callsign"]):
            return True
        if self._search.value.strip().upper() == row.get("category"):
            return True
        registration = row.get("registration") or ""
        if self._search.begins_word(*identity_words(row), registration.replace("-", "")):
            return True
        # Only a word's beginning counts, or the E of an address would find all 'equipment'.
        wanted = self._search.value.strip().lower().replace("_", " ")
        return len(wanted) > 1 and f" {wanted}" in f" {cause_text(row).lower()}"

    def on_row_table_chosen(self, event: RowTable.Chosen) -> None:
        self.app.push_screen(AircraftSheet(event.row, self._profile, self._query))

    def action_search(self) -> None:
        self._search.open()
