"""Tables of aircraft, from which Enter leads to one of them."""

from collections.abc import Sequence
from typing import ClassVar

from textual.app import ComposeResult
from textual.binding import Binding, BindingType
from textual.containers import Vertical
from textual.message import Message
from textual.widgets import Static

from adsbtui.report.sections.aircraft import cause_text, identity_words
from adsbtui.results.schema import AircraftRow
from adsbtui.tui.analysis.columns import FAILING, AircraftColumn, columns_for
from adsbtui.tui.styles import FAINT, plain
from adsbtui.tui.widgets.page import Hinting, Hints
from adsbtui.tui.widgets.search import Search
from adsbtui.tui.widgets.table import RowTable


class AircraftList(Vertical, Hinting):
    """A table that can be searched. It opens with the largest values of one column first."""

    BINDINGS: ClassVar[list[BindingType]] = [Binding("slash", "search")]

    class Chosen(Message):
        """The user wants to see this aircraft."""

        def __init__(self, row: AircraftRow) -> None:
            super().__init__()
            self.row = row

    def __init__(
        self,
        rows: list[AircraftRow],
        columns: Sequence[AircraftColumn],
        sort_by: str,
        legend: str = "",
    ) -> None:
        """`sort_by` is that column's title."""
        super().__init__()
        self._rows = rows
        self._legend = legend
        column = next(column for column in columns if column.title == sort_by)
        self.table = RowTable(columns, lambda row: row["address"], sort_by=column, descending=True)
        self._search = Search(self.table)
        self._search.placeholder = "search address, callsign, cause, country, category or type"

    def compose(self) -> ComposeResult:
        yield self.table
        yield self._search
        if self._legend:
            yield Static(plain(f" {self._legend}", FAINT), classes="line")

    def hints(self) -> Hints:
        return [("enter", "open"), ("/", "search"), ("s", "sort")]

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
        event.stop()
        self.post_message(self.Chosen(event.row))

    def action_search(self) -> None:
        self._search.open()


def all_aircraft(rows: list[AircraftRow], profile: str) -> AircraftList:
    """The Aircraft tab's table, with the worst first."""
    legend = f"{len(rows):,} against {profile}. Usual/worst; u NUCp; 0* presumed; 0? unconfirmed."
    return AircraftList(rows, columns_for(rows), FAILING.title, legend)
