"""One aircraft's report, flight by flight."""

from adsbtui.basics.text import counted
from adsbtui.basics.times import duration
from adsbtui.quality.indicators import LABELS
from adsbtui.report.model import (
    NOT_AVAILABLE,
    Block,
    Column,
    Facts,
    Remark,
    Row,
    Section,
    Table,
    percent,
    share,
    when,
)
from adsbtui.report.sections.aircraft import aircraft_blocks
from adsbtui.report.sections.plausibility import place_text
from adsbtui.report.sections.summary import query_facts
from adsbtui.results.schema import AircraftReport, Flight, Intervals, Run, TimelineStep

DISCLAIMER = (
    "These are the aircraft's own claims as one site received them. "
    "This is not an authority's verdict."
)
_TIMELINE_LEGEND = (
    "Timelines run over the flight: . pass, X fail, ? unknown; "
    "digits are the lowest value (A is 10, B is 11); ! cannot be true."
)


def _run_text(run: Run | None) -> str:
    if run is None:
        return "none"
    reports = counted(run["reports"], "report")
    return reports if run["seconds"] is None else f"{reports}, {run['seconds']:,.1f} s"


def _intervals_text(intervals: Intervals | None) -> str:
    if intervals is None:
        return NOT_AVAILABLE
    wording = "median {median_s:.2f} s, 95 % {p95_s:.2f} s, longest {longest_s:.1f} s"
    return wording.format_map(intervals)


def _plausibility_facts(flight: Flight) -> list[tuple[str, str]]:
    facts = []
    if found := flight["implausible"]:
        facts.append(("Plausibility", found["text"]))
        first = when(found["first"], found["first_s"])
        if first:
            facts.append(("Implausible", f"{first} to {when(found['last'], found['last_s'])}"))
        if found["place"]:
            facts.append(("Claimed place", place_text(found["place"])))
    else:
        facts.append(("Plausibility", "nothing found"))
    if flight["rejected"]:
        positions = counted(flight["rejected"], "position")
        facts.append(("Rejected", f"{positions} that the tracker did not believe"))
    return facts


def _plausibility_remarks(report: AircraftReport) -> list[Block]:
    found = report["plausibility"]
    remarks: list[Block] = [Remark(note) for note in found["notes"]]
    for row in found["aircraft"]:
        remarks.append(Remark(row["text"], warning=True))
        if "horizon" in row["checks"]:
            # One aircraft cannot show that the receiver is misplaced, as a whole analysis can.
            remarks.append(Remark("The horizon holds only if the receiver's position is right."))
    return remarks


def _flight_facts(number: int, flight: Flight) -> Facts:
    title_parts = [f"Flight {number}", flight["callsign"], when(flight["start"])]
    if flight["duration_s"] is not None:
        title_parts.append(duration(flight["duration_s"]))
    outcomes = "{pass:,} pass, {fail:,} fail, {unknown:,} unknown".format_map(flight["overall"])
    failing = percent(share(flight["overall"]["fail"], flight["positions"]), 1)
    facts = [
        ("Reports", f"{outcomes} ({failing} failing)"),
        ("Longest failure", _run_text(flight["longest_run"])),
        ("Update intervals", _intervals_text(flight["intervals"])),
        ("Never sent", ", ".join(LABELS[key] for key in flight["never_sent"]) or "nothing"),
        *_plausibility_facts(flight),
    ]
    return Facts(", ".join(part for part in title_parts if part), facts)


def _flight_criteria(flight: Flight) -> Table:
    columns = (
        Column("Criterion"),
        Column("Limit", "number"),
        Column("Failing", "share", decimals=1),
        Column("Failed", "number"),
        Column("Not heard", "number"),
        Column("Longest run"),
    )
    rows: list[Row] = [
        (
            LABELS[key],
            "-" if criterion["limit"] is None else criterion["limit"],
            criterion["fail_share"],
            criterion["failed"],
            criterion["missing"],
            _run_text(criterion["longest_run"]),
        )
        for key, criterion in flight["criteria"].items()
    ]
    return Table("", columns, rows)


def _verdict_mark(step: TimelineStep) -> str:
    if step["overall"]["fail"]:
        return "X"
    if step["overall"]["pass"]:
        return "."
    return "?" if step["overall"]["unknown"] else " "


def _value_mark(step: TimelineStep, key: str) -> str:
    return f"{step['worst'][key]:X}" if key in step["worst"] else " "


def _flight_timelines(flight: Flight) -> Facts:
    steps = flight["timeline"]
    timelines = {"Verdict": "".join(map(_verdict_mark, steps))}
    if any(step["implausible"] for step in steps):
        timelines["Implausible"] = "".join("!" if step["implausible"] else " " for step in steps)
    for key in flight["criteria"]:
        if key != "version":
            timelines[LABELS[key]] = "".join(_value_mark(step, key) for step in steps)
    return Facts("", [(label, f"|{marks}|") for label, marks in timelines.items()])


def flight_blocks(number: int, flight: Flight) -> list[Block]:
    return [_flight_facts(number, flight), _flight_criteria(flight), _flight_timelines(flight)]


def flights_section(report: AircraftReport) -> Section:
    blocks: list[Block] = [Remark(text, warning=True) for text in report["warnings"]]
    blocks += aircraft_blocks(report["aircraft"], report["query"]["profile"])
    blocks += _plausibility_remarks(report)
    for number, flight in enumerate(report["flights"], 1):
        blocks += flight_blocks(number, flight)
    blocks += [
        Remark(_TIMELINE_LEGEND),
        Facts("", query_facts(report["query"])),
        Remark(DISCLAIMER),
    ]
    return Section(f"Aircraft {report['address']}", blocks)
