"""One aircraft's report, flight by flight."""

from adsbtui.basics.text import counted
from adsbtui.basics.times import duration
from adsbtui.quality.indicators import LABELS
from adsbtui.report.charts.figure import BAR_LEVELS, level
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
from adsbtui.report.query_words import query_facts
from adsbtui.report.sections.aircraft import aircraft_blocks
from adsbtui.report.sections.plausibility import place_text
from adsbtui.results.schema import AircraftReport, Flight, Intervals, Run, TimelineStep

DISCLAIMER = (
    "These are the aircraft's own claims as one site received them. "
    "This is not an authority's verdict."
)
_TIMELINE_LEGEND = (
    "Timelines run over the flight: . pass, X fail, ? unknown; "
    "digits are the lowest value (A is 10, B is 11); ! cannot be true. "
    "Altitude is drawn from zero to the flight's highest."
)
_CAPPED = (
    "These are {shown} of {flights:,} flights: first the implausible ones, then those with the "
    "most failing reports, then the latest. --full prints all, and --json holds all."
)
_ASCII_HEIGHTS = "_.-=^"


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


def flight_title(number: int, flight: Flight) -> str:
    parts = [f"Flight {number}", flight["callsign"], when(flight["start"])]
    if flight["duration_s"] is not None:
        parts.append(duration(flight["duration_s"]))
    return ", ".join(part for part in parts if part)


def flight_summary(flight: Flight, profile: str) -> list[Remark]:
    """How it fared, in a sentence or two."""
    overall = flight["overall"]
    reports = counted(flight["positions"], "report")
    if overall["fail"]:
        failing = percent(share(overall["fail"], flight["positions"]), 1)
        failed = [LABELS[key] for key, found in flight["criteria"].items() if found["failed"]]
        verdict = f"{failing} of {reports} fail {profile}, on {', '.join(failed)}."
    elif overall["unknown"]:
        verdict = (
            f"No report fails {profile}; {overall['unknown']:,} of {reports} cannot be judged."
        )
    else:
        verdict = f"Every report passes {profile}: {reports}."
    remarks = [Remark(verdict)]
    if found := flight.get("implausible"):
        remarks.append(Remark(found["text"], warning=True))
    return remarks


def _altitude_text(flight: Flight) -> str:
    lowest = flight.get("lowest_ft")
    highest = flight.get("highest_ft")
    if lowest is None or highest is None:
        return "none reported"
    return f"{lowest:,} ft" if lowest == highest else f"{lowest:,} to {highest:,} ft"


def flight_facts(title: str, flight: Flight) -> Facts:
    outcomes = "{pass:,} pass, {fail:,} fail, {unknown:,} unknown".format_map(flight["overall"])
    failing = percent(share(flight["overall"]["fail"], flight["positions"]), 1)
    # A station may leave out what the aircraft did send.
    lacking = "Never reported" if "decoded" in flight else "Never sent"
    facts = [
        ("Reports", f"{outcomes} ({failing} failing)"),
        ("Pressure altitude", _altitude_text(flight)),
        ("Longest failure", _run_text(flight["longest_run"])),
        ("Update intervals", _intervals_text(flight["intervals"])),
        (lacking, ", ".join(LABELS[key] for key in flight["never_sent"]) or "nothing"),
        *_plausibility_facts(flight),
    ]
    return Facts(title, facts)


def flight_criteria(flight: Flight) -> Table:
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


def _altitude_marks(steps: list[TimelineStep], ascii_only: bool) -> str:
    """From zero to the flight's highest altitude. A step without one is blank."""
    symbols = _ASCII_HEIGHTS if ascii_only else BAR_LEVELS
    altitudes = [step.get("highest_ft") for step in steps]
    highest = max((feet for feet in altitudes if feet is not None), default=0)
    return "".join(
        " " if feet is None else symbols[level(feet, 0, highest, len(symbols))]
        for feet in altitudes
    )


def _flight_timelines(flight: Flight, ascii_only: bool) -> Facts:
    steps = flight["timeline"]
    timelines = {}
    if flight.get("highest_ft") is not None:
        timelines["Altitude"] = _altitude_marks(steps, ascii_only)
    timelines["Verdict"] = "".join(map(_verdict_mark, steps))
    if any(step["implausible"] for step in steps):
        timelines["Implausible"] = "".join("!" if step["implausible"] else " " for step in steps)
    for key in flight["criteria"]:
        if key != "version":
            timelines[LABELS[key]] = "".join(_value_mark(step, key) for step in steps)
    return Facts("", [(label, f"|{marks}|") for label, marks in timelines.items()])


def _most_telling(flights: list[Flight], most: int | None) -> list[int]:
    """Their indices, in time order."""

    def gravity(index: int) -> tuple[bool, int, int]:
        flight = flights[index]
        return bool(flight.get("implausible")), flight["overall"]["fail"], index

    return sorted(sorted(range(len(flights)), key=gravity, reverse=True)[:most])


def flights_section(
    report: AircraftReport, most_flights: int | None = None, ascii_only: bool = False
) -> Section:
    blocks: list[Block] = [Remark(text, warning=True) for text in report["warnings"]]
    blocks += aircraft_blocks(report["aircraft"], report["query"]["profile"])
    blocks += _plausibility_remarks(report)
    flights = report["flights"]
    shown = _most_telling(flights, most_flights)
    for index in shown:
        flight = flights[index]
        blocks += [
            flight_facts(flight_title(index + 1, flight), flight),
            flight_criteria(flight),
            _flight_timelines(flight, ascii_only),
        ]
    if len(shown) < len(flights):
        blocks.append(Remark(_CAPPED.format(shown=len(shown), flights=len(flights)), warning=True))
    blocks += [
        Remark(_TIMELINE_LEGEND),
        Facts("", query_facts(report["query"])),
        Remark(DISCLAIMER),
    ]
    return Section(f"Aircraft {report['address']}", blocks)
