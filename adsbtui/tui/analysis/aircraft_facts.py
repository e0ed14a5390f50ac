"""What a result, and a report on its flights, say of one aircraft."""

from dataclasses import replace

from adsbtui.basics.geo import Point
from adsbtui.basics.times import duration
from adsbtui.report.document import visible
from adsbtui.report.model import Block, Column, Facts, Remark, Row, Section, Table
from adsbtui.report.query_words import query_facts
from adsbtui.report.sections.aircraft import aircraft_blocks
from adsbtui.report.sections.flights import DISCLAIMER
from adsbtui.report.sections.plausibility import place_text
from adsbtui.results.schema import AircraftReport, AircraftRow, SpellRow
from adsbtui.tui.analysis.answer import Answer
from adsbtui.tui.analysis.columns import minute_text
from adsbtui.tui.analysis.event_facts import all_spells

_SPELL_COLUMNS = (
    Column("Event", "number"),
    Column("Start"),
    Column("Length"),
    Column("Lowest ft", "number"),
    Column("Last position"),
)
_MOST_SPELLS = 30


def name_of(row: AircraftRow) -> str:
    return f"{row['address']} {row['callsign'] or ''}".strip()


def main_facts(answer: Answer, row: AircraftRow) -> tuple[Facts, Table]:
    """Who it is and why it fails; and its indicators."""
    facts, indicators = aircraft_blocks(row, answer.profile)
    assert isinstance(facts, Facts)
    assert isinstance(indicators, Table)
    # The frame around them names the aircraft.
    items = [(label, text) for label, text in facts.items if label != "Aircraft"]
    if found := answer.implausible.get(row["address"]):
        text = found["text"]
        if found["place"]:
            text += f" It claimed to be near {place_text(found['place'])}."
        items.insert(0, ("Implausible", text))
    return Facts("", items), replace(indicators, title="")


def spells_of(answer: Answer, row: AircraftRow) -> list[tuple[int, SpellRow]]:
    """Its spells in interference events, each with the number of its event."""
    return [
        (number, spell)
        for number, event in enumerate(answer.events, 1)
        for spell in all_spells(event)
        if spell["address"] == row["address"]
    ]


def spells_table(answer: Answer, row: AircraftRow) -> Table:
    rows: list[Row] = []
    for number, spell in spells_of(answer, row):
        place = spell["last_position"]
        cells = (
            number,
            minute_text(spell["start"], spell["start_s"]),
            duration(spell["end_s"] - spell["start_s"]),
            spell.get("lowest_ft"),
            str(Point(place["lat"], place["lon"])) if place else "-",
        )
        rows.append(cells)
    return Table("Degraded during suspected interference", _SPELL_COLUMNS, rows, most=_MOST_SPELLS)


def detail_blocks(answer: Answer, row: AircraftRow, report: AircraftReport | None) -> list[Block]:
    """All that is known of it, except for its flights."""
    facts, indicators = main_facts(answer, row)
    blocks: list[Block] = [
        replace(indicators, title="Indicators"),
        spells_table(answer, row),
        replace(facts, title=name_of(row)),
        Facts("Query", query_facts(answer.result["query"])),
    ]
    if report:
        blocks += [Remark(text, warning=True) for text in report["warnings"]]
        blocks += [Remark(note) for note in report["plausibility"]["notes"]]
    found = answer.implausible.get(row["address"])
    if found and "horizon" in found["checks"]:
        blocks.append(Remark("The horizon holds only if the receiver's position is right."))
    blocks.append(Remark(DISCLAIMER))
    return visible(Section("", blocks))
