"""Every aircraft of a result, and one aircraft's flights."""

from collections.abc import Callable

from adsbtui.basics.text import counted
from adsbtui.basics.times import duration
from adsbtui.quality.indicators import BY_KEY, LABELS, PER_AIRCRAFT, meaning
from adsbtui.report.model import (
    NOT_AVAILABLE,
    ONLY_TOTALS,
    Block,
    Column,
    Facts,
    Remark,
    Row,
    Section,
    Table,
    Value,
    percent,
    share,
    when,
)
from adsbtui.report.sections.summary import query_facts
from adsbtui.results.schema import (
    AircraftReport,
    AircraftRow,
    Flight,
    Intervals,
    Result,
    Run,
    TimelineStep,
)

PATTERNS = {"always": "always", "at_times": "at times", "never": "", None: ""}
LEGEND = (
    "Ver 0* is presumed, 0? unconfirmed. Values are usual/worst; u is NUCp. "
    "'Always' points at the installation."
)
DISCLAIMER = (
    "These are the aircraft's own claims as one site received them. "
    "This is not an authority's verdict."
)
_TIMELINE_LEGEND = (
    "Timelines run over the flight: . pass, X fail, ? unknown; "
    "digits are the lowest value (A is 10, B is 11)."
)

# NUCp has no column, since it is shown in that of NIC.
_TABLE_INDICATORS = [key for key in PER_AIRCRAFT if BY_KEY[key].criterion and key != "nuc_p"]
_SHOWN_AT_ANY_WIDTH = ("nic", "nac_p")
_VERSION_MARKS = {"announced": "", "presumed": "*", "unconfirmed": "?"}
_PATTERN_WORDS = {
    "always": "fails always, which points at its installation",
    "at_times": "fails at times, which points at reception or its surroundings",
    "never": "never fails",
    None: "sent no position report",
}


def version_text(row: AircraftRow) -> str:
    return f"{row['version']}{_VERSION_MARKS[row['version_source']]}"


def indicator_text(row: AircraftRow, name: str) -> str:
    """Usual/worst, or one value if they are the same. NUCp stands in for NIC."""
    prefix = ""
    values = row["indicators"].get(name)
    if name == "nic" and values is None:
        prefix = "u"
        values = row["indicators"].get("nuc_p")
    if values is None:
        return "-"
    if values["worst"] == values["usual"]:
        return f"{prefix}{values['usual']}"
    return f"{prefix}{values['usual']}/{values['worst']}"


def cause_text(row: AircraftRow) -> str:
    """When the aircraft fails, and on which criteria. The commonest comes first."""
    failed = row["failed"]
    if not failed:
        return ""
    causes = sorted(failed, key=lambda name: failed[name], reverse=True)
    return f"{PATTERNS[row['pattern']]}: {' '.join(LABELS[name] for name in causes)}"


def _badness(row: AircraftRow) -> tuple[float, int]:
    fail_share = 0 if row["fail_share"] is None else row["fail_share"]
    return fail_share, row["positions"]


def aircraft_section(result: Result) -> Section:
    if result["aircraft"] is None:
        return Section("Aircraft", [ONLY_TOTALS])
    fleet = sorted(result["aircraft"], key=_badness, reverse=True)
    return Section(
        "Aircraft", [_for_reading(fleet, result["query"]["profile"]), _for_spreadsheets(fleet)]
    )


def _for_reading(fleet: list[AircraftRow], profile: str) -> Table:
    indicators = [
        Column(LABELS[key], "number", min_terminal_width=0 if key in _SHOWN_AT_ANY_WIDTH else 100)
        for key in _TABLE_INDICATORS
    ]
    columns = (
        Column("Address"),
        Column("Callsign"),
        Column("Ver"),
        Column("Reports", "number"),
        *indicators,
        Column("Failing", "share", decimals=1),
        Column("Cause"),
        Column("First seen", min_terminal_width=150),
        Column("Last seen", min_terminal_width=150),
    )
    rows: list[Row] = [
        (
            row["address"],
            row["callsign"] or "",
            version_text(row),
            row["positions"],
            *(indicator_text(row, key) for key in _TABLE_INDICATORS),
            row["fail_share"],
            cause_text(row),
            when(row["first_seen"]),
            when(row["last_seen"]),
        )
        for row in fleet
    ]
    title = f"{len(rows):,} aircraft against {profile}, the worst first"
    return Table(title, columns, rows, LEGEND, most=20)


_SPREADSHEET_CELLS: dict[str, Callable[[AircraftRow], Value]] = {
    "Address": lambda row: row["address"],
    "Callsign": lambda row: row["callsign"] or "",
    "Version": lambda row: row["version"],
    "Version is": lambda row: row["version_source"],
    "First seen": lambda row: when(row["first_seen"]),
    "Last seen": lambda row: when(row["last_seen"]),
    "Reports": lambda row: row["positions"],
    "Pass": lambda row: row["overall"]["pass"],
    "Fail": lambda row: row["overall"]["fail"],
    "Unknown": lambda row: row["overall"]["unknown"],
    "Failing": lambda row: row["fail_share"],
    "Cause": cause_text,
}


def _for_spreadsheets(fleet: list[AircraftRow]) -> Table:
    """Each cell has one value, because a spreadsheet would read usual/worst as a date."""
    titles = list(_SPREADSHEET_CELLS)
    for key in PER_AIRCRAFT:
        titles += [f"{LABELS[key]} usual", f"{LABELS[key]} worst"]
    rows: list[Row] = []
    for row in fleet:
        cells = [cell(row) for cell in _SPREADSHEET_CELLS.values()]
        for key in PER_AIRCRAFT:
            values = row["indicators"].get(key)
            cells += [values["usual"], values["worst"]] if values else [None, None]
        rows.append(tuple(cells))
    return Table("", tuple(map(Column, titles)), rows, csv="aircraft", only_csv=True)


def aircraft_blocks(row: AircraftRow, profile: str) -> list[Block]:
    """What a result knows of one aircraft, without its flights."""
    seen = NOT_AVAILABLE
    if row["first_seen"]:
        seen = f"{when(row['first_seen'])} to {when(row['last_seen'])} UTC"
    facts = [
        ("Aircraft", f"{row['address']} {row['callsign'] or ''}"),
        ("Version", f"{row['version']}, {row['version_source']}"),
        ("Seen", seen),
        ("Messages", f"{counted(row['positions'], 'position report')}, {row['status']:,} status"),
        (profile, f"{percent(row['fail_share'], 1)} fail; it {_PATTERN_WORDS[row['pattern']]}"),
    ]
    columns = (
        Column("Indicator"),
        Column("Usual", "number"),
        Column("Meaning"),
        Column("Worst", "number"),
        Column("Meaning"),
    )
    rows: list[Row] = []
    for key in PER_AIRCRAFT:
        if values := row["indicators"].get(key):
            usual = values["usual"]
            worst = values["worst"]
            rows.append((LABELS[key], usual, meaning(key, usual), worst, meaning(key, worst)))
    return [Facts("", facts), Table("Indicators", columns, rows)]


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
    for key in flight["criteria"]:
        if key != "version":
            timelines[LABELS[key]] = "".join(_value_mark(step, key) for step in steps)
    return Facts("", [(label, f"|{marks}|") for label, marks in timelines.items()])


def flights_section(report: AircraftReport) -> Section:
    blocks: list[Block] = [Remark(text, warning=True) for text in report["warnings"]]
    blocks += aircraft_blocks(report["aircraft"], report["query"]["profile"])
    for number, flight in enumerate(report["flights"], 1):
        blocks += [
            _flight_facts(number, flight),
            _flight_criteria(flight),
            _flight_timelines(flight),
        ]
    blocks += [
        Remark(_TIMELINE_LEGEND),
        Facts("", query_facts(report["query"])),
        Remark(DISCLAIMER),
    ]
    return Section(f"Aircraft {report['address']}", blocks)
