"""Where each finding leads, and what to show of that beforehand."""

from dataclasses import replace

from textual.app import ComposeResult
from textual.containers import Horizontal, Vertical
from textual.message import Message
from textual.widget import Widget
from textual.widgets import Static

from adsbtui.report.document import visible
from adsbtui.report.model import Block, Facts, Table
from adsbtui.report.terminal import Drawn
from adsbtui.results.findings import MOST_LINKED, Finding
from adsbtui.results.schema import AircraftRow
from adsbtui.tui.analysis import columns
from adsbtui.tui.analysis.aircraft import AircraftList
from adsbtui.tui.analysis.aircraft_facts import main_facts, name_of
from adsbtui.tui.analysis.aircraft_step import AircraftStep
from adsbtui.tui.analysis.answer import Answer
from adsbtui.tui.analysis.events import EventList, event_step
from adsbtui.tui.analysis.maps import aircraft_scene, claims_scene
from adsbtui.tui.analysis.steps import Open, Step, Visit
from adsbtui.tui.styles import plain
from adsbtui.tui.widgets.aside import Aside, WithAsides, framed
from adsbtui.tui.widgets.map_view import MapView

_TAB_BY_KIND = {
    "requirement": "Requirements",
    "gaps": "Input",
    "doubt": "Input",
    "calm": "Map",
}
_CRUMB_BY_KIND = {
    "interference": "Interference",
    "degraded": "Degraded aircraft",
    "spoofing": "Suspected spoofing",
    "implausible": "Implausible aircraft",
    "causes": "Why they fail",
    "equipment": "Equipment",
}
_OF_FALSE_POSITIONS = ("spoofing", "implausible")
_EVIDENCE_LABELS = ("Implausible", "Cause")


def _rows(answer: Answer, finding: Finding) -> list[AircraftRow]:
    rows = answer.rows_of(finding.get("aircraft", []))
    if finding["kind"] in _OF_FALSE_POSITIONS:
        return [row for row in rows if row["address"] in answer.implausible]
    return rows


def _aircraft_list(answer: Answer, finding: Finding, rows: list[AircraftRow]) -> AircraftList:
    legend = ""
    if len(rows) == MOST_LINKED:
        legend = f"The worst {MOST_LINKED}; the Aircraft tab has them all."
    if finding["kind"] in _OF_FALSE_POSITIONS:
        return AircraftList(
            rows, columns.implausible_columns(answer.implausible), "Messages", legend
        )
    return AircraftList(rows, columns.cause_columns(rows), columns.FAILED.title, legend)


class _Concerned(WithAsides):
    """A finding's aircraft, above the evidence against the one under the cursor."""

    def __init__(self, answer: Answer, finding: Finding, rows: list[AircraftRow]) -> None:
        super().__init__()
        self._answer = answer
        self._finding = finding
        self._rows = rows
        self._list = _aircraft_list(answer, finding, rows)
        self._evidence = framed("", Static(), padded=True)
        self._map = Aside("Map", self._make_map)
        self._indicators = framed("Indicators", Static(classes="roomy"), padded=True)

    def _make_map(self) -> MapView:
        row = self._list.table.current or self._rows[0]
        if self._finding["kind"] in _OF_FALSE_POSITIONS:
            return MapView(claims_scene(self._answer, self._rows, row))
        return MapView(aircraft_scene(self._answer, row))

    def compose(self) -> ComposeResult:
        sentence = Static(plain(self._finding["text"]))
        sentence.styles.padding = (0, 1)
        yield sentence
        with Horizontal():
            yield Vertical(framed("Aircraft", self._list), self._evidence, self._indicators)
            yield Vertical(self._map, classes="asides")

    def on_aircraft_list_chosen(self, chosen: AircraftList.Chosen) -> None:
        if self._finding["kind"] in _OF_FALSE_POSITIONS:
            chosen.stop()
            first = self._answer.implausible[chosen.row["address"]]["first"]
            self.post_message(Open(AircraftStep(self._answer, chosen.row, first)))

    def on_row_table_moved(self) -> None:
        row = self._list.table.current
        self._evidence.display = row is not None
        if row is None:
            return
        facts, indicators = main_facts(self._answer, row)
        evidence = [(label, text) for label, text in facts.items if label in _EVIDENCE_LABELS]
        self._evidence.border_title = plain(name_of(row))
        self._evidence.update(Drawn(Facts("", evidence or facts.items)))
        self._indicators.update(Drawn(indicators))
        self._map.renew()


def lead(answer: Answer, finding: Finding) -> Message:
    """What Enter on this finding asks for."""
    kind = finding["kind"]
    if kind in _TAB_BY_KIND:
        return Visit(_TAB_BY_KIND[kind])
    crumb = _CRUMB_BY_KIND[kind]
    if kind == "interference" and len(answer.events) == 1:
        return Open(event_step(answer, 0))
    if kind == "interference" and answer.events:
        # The finding's own list of them may be cut short.
        return Open(Step(crumb, EventList(answer, range(len(answer.events)))))
    if rows := _rows(answer, finding):
        return Open(Step(crumb, _Concerned(answer, finding, rows)))
    return Visit("Aircraft")


def _first_block(answer: Answer, title: str, kind: type[Block], csv: str = "") -> Block | None:
    for block in visible(answer.sections[title]):
        if isinstance(block, kind) and (not csv or (isinstance(block, Table) and block.csv == csv)):
            return block
    return None


def preview(answer: Answer, finding: Finding) -> tuple[str, Widget]:
    """A title, and the first of what the finding rests on."""
    kind = finding["kind"]
    if kind not in _TAB_BY_KIND and (rows := _rows(answer, finding)):
        aircraft = _aircraft_list(answer, finding, rows)
        aircraft.table.can_focus = False
        return "Its aircraft", aircraft
    block = None
    if kind == "requirement":
        block = _first_block(answer, "Requirements", Table)
    elif kind == "gaps":
        block = _first_block(answer, "Summary", Table, csv="gaps")
    block = block or _first_block(answer, "Summary", Facts)
    if not isinstance(block, Table | Facts):
        return "", Static()
    content = Static(Drawn(replace(block, title="")))
    content.styles.padding = (0, 1)
    return block.title or "Input", content
