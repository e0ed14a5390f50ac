"""Every aircraft of a result, and the report on one of them."""

from functools import partial
from typing import ClassVar

from textual.app import ComposeResult
from textual.binding import Binding, BindingType
from textual.containers import Vertical
from textual.widgets import Static

from adsbtui.analysis.query import Query
from adsbtui.basics.progress import Progress
from adsbtui.quality.words import LABELS
from adsbtui.report.document import visible
from adsbtui.report.model import Section, percent, when
from adsbtui.report.sections.aircraft import (
    aircraft_blocks,
    cause_text,
    flights_section,
    indicator_text,
    version_text,
)
from adsbtui.results.schema import AircraftRow
from adsbtui.tui.analysis.section_view import widgets_of
from adsbtui.tui.jobs import in_background, start_job
from adsbtui.tui.styles import BAD, DOUBTFUL, FAINT, plain
from adsbtui.tui.widgets.page import Line, Sheet
from adsbtui.tui.widgets.rows import Field, RowTable
from adsbtui.tui.widgets.search import Search

_MOST_BLOCKS = 150


def _indicator(name: str, rank: int) -> Field[AircraftRow]:
    def order(row: AircraftRow) -> tuple[int, int] | None:
        values = row["indicators"].get(name) or (
            row["indicators"].get("nuc_p") if name == "nic" else None
        )
        return (values["usual"], values["worst"]) if values else None

    width = max(len(LABELS[name]), 5 if name in ("nic", "nac_p") else 3)
    return Field(
        LABELS[name], width, lambda row: indicator_text(row, name), order, right=True, rank=rank
    )


_FAILING: Field[AircraftRow] = Field(
    "Failing", 7, lambda row: percent(row["fail_share"], 1), lambda row: row["fail_share"], True
)
FIELDS: list[Field[AircraftRow]] = [
    Field("Address", 7, lambda row: row["address"], lambda row: row["address"]),
    Field("Callsign", 8, lambda row: row["callsign"] or "", lambda row: row["callsign"]),
    Field("Ver", 3, version_text, lambda row: row["version"]),
    Field(
        "First seen",
        16,
        lambda row: (when(row["first_seen"]) or "n/a")[:16],
        lambda row: row["first_seen"],
        rank=4,
    ),
    Field(
        "Last seen",
        16,
        lambda row: (when(row["last_seen"]) or "n/a")[:16],
        lambda row: row["last_seen"],
        rank=3,
    ),
    Field(
        "Reports", 9, lambda row: f"{row['positions']:,}", lambda row: row["positions"], right=True
    ),
    *(
        _indicator(*pair)
        for pair in (
            ("nic", 0),
            ("nac_p", 0),
            ("nac_v", 2),
            ("sil", 1),
            ("sda", 2),
            ("gva", 5),
            ("nic_baro", 6),
        )
    ),
    _FAILING,
    Field(
        "Cause",
        21,
        lambda row: (cause_text(row), BAD if row["pattern"] == "always" else DOUBTFUL),
        lambda row: cause_text(row) or None,
        stretches=True,
    ),
]


class AircraftSheet(Sheet):
    """Shows at once what the result knows, then reads the input again for the flights."""

    def __init__(self, row: AircraftRow, profile: str, query: Query | None) -> None:
        self._status = Line(
            plain(
                "The flights need the recordings: run the analysis, rather than open a saved one."
            )
        )
        super().__init__(
            f"Aircraft {row['address']}",
            *widgets_of(aircraft_blocks(row, profile), 0),
            self._status,
        )
        self._address, self._query, self._progress = row["address"], query, Progress()

    def on_mount(self) -> None:
        if self._query:
            self._progress = start_job(self, "aircraft", self._work, self._show, self._fail)
            self._timer = self.set_interval(0.2, self._tick)
            self._tick()

    def _tick(self) -> None:
        self._status.show(plain(f"Reading its flights: {self._progress.share or 0:.0%}"))

    def _work(self, progress: Progress) -> Section:
        from adsbtui.analysis.flights import aircraft_report, parse_aircraft_address

        assert self._query
        address = parse_aircraft_address(self._address)
        return flights_section(
            in_background(partial(aircraft_report, address, self._query, progress))
        )

    def _fail(self, problem: str) -> None:
        self._timer.stop()
        self._status.show(plain(problem, BAD))

    def _show(self, section: Section) -> None:
        self._timer.stop()
        blocks = visible(section)
        more = [Static(plain(f"`adsbtui aircraft {self._address}` prints the rest."))] * (
            len(blocks) > _MOST_BLOCKS
        )
        self.document.remove_children()
        self.document.mount(*widgets_of(blocks[:_MOST_BLOCKS], 0), *more)

    def on_unmount(self) -> None:
        self._progress.cancel()


class AircraftList(Vertical):
    BINDINGS: ClassVar[list[BindingType]] = [Binding("slash", "search")]

    def __init__(self, rows: list[AircraftRow], profile: str, query: Query | None) -> None:
        super().__init__()
        self._rows, self._profile, self._query = rows, profile, query
        self.table = RowTable(
            FIELDS, lambda row: row["address"], sort_by=FIELDS.index(_FAILING), descending=True
        )
        self._search = Search(self.table)

    def compose(self) -> ComposeResult:
        key = f" {len(self._rows):,} against {self._profile}. Usual/worst; u NUCp; 0* presumed; 0? unconfirmed."
        yield from (self.table, self._search, Static(plain(key, FAINT), classes="line"))

    def on_mount(self) -> None:
        self.table.set_rows(self._rows)

    def on_input_changed(self) -> None:
        self.table.set_rows(
            [row for row in self._rows if self._search.matches(row["address"], row["callsign"])]
        )

    def on_row_table_chosen(self, event: RowTable.Chosen) -> None:
        self.app.push_screen(AircraftSheet(event.row, self._profile, self._query))

    def action_search(self) -> None:
        self._search.open()
