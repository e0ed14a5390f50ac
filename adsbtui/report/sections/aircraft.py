"""Every aircraft of a result, and one aircraft's flights."""

from adsbtui.analysis.classify import INDICATORS
from adsbtui.basics.text import counted
from adsbtui.basics.times import duration
from adsbtui.quality.words import LABELS, meaning
from adsbtui.report.model import (
    NOT_AVAILABLE,
    Block,
    Column,
    Facts,
    Remark,
    Section,
    Table,
    Value,
    percent,
    share,
    when,
)
from adsbtui.report.sections.summary import query_facts
from adsbtui.results.schema import AircraftReport, AircraftRow, Flight, Result, Run, TimelineStep

PATTERNS = {"always": "always", "at_times": "at times", "never": "", None: ""}
LEGEND = "Ver 0* is presumed, 0? unconfirmed. Values are usual/worst; u is NUCp. 'Always' points at the installation."
DISCLAIMER = "These are the aircraft's own claims as one site received them. This is not an authority's verdict."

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
    prefix, values = "", row["indicators"].get(name)
    if name == "nic" and not values:
        prefix, values = "u", row["indicators"].get("nuc_p")
    if not values:
        return "-"
    return f"{prefix}{values['usual']}" + (
        f"/{values['worst']}" if values["worst"] != values["usual"] else ""
    )


def cause_text(row: AircraftRow) -> str:
    causes = " ".join(
        LABELS[name] for name in sorted(row["failed"], key=lambda name: -row["failed"][name])
    )
    return f"{PATTERNS[row['pattern']]}: {causes}" if causes else ""


def aircraft_section(result: Result) -> Section:
    if result["aircraft"] is None:
        return Section("Aircraft", [Remark("Not available: the input holds only totals.")])
    shown = {"nic": 0, "nac_p": 0, "nac_v": 100, "sil": 100, "sda": 100}
    columns = (
        *(Column("Address"), Column("Callsign"), Column("Ver"), Column("Reports", "number")),
        *(Column(LABELS[name], "number", needs) for name, needs in shown.items()),
        *(Column("Failing", "share", decimals=1), Column("Cause")),
        *(Column("First seen", needs=150), Column("Last seen", needs=150)),
    )
    fleet = sorted(
        result["aircraft"], key=lambda row: (-(row["fail_share"] or 0), -row["positions"])
    )
    rows: list[tuple[Value, ...]] = [
        (
            *(row["address"], row["callsign"] or "", version_text(row), row["positions"]),
            *(indicator_text(row, name) for name in shown),
            *(row["fail_share"], cause_text(row), when(row["first_seen"]), when(row["last_seen"])),
        )
        for row in fleet
    ]
    title = f"{len(rows):,} aircraft against {result['query']['profile']}, the worst first"
    return Section(
        "Aircraft", [Table(title, columns, rows, LEGEND, most=20), _for_spreadsheets(fleet)]
    )


def _for_spreadsheets(fleet: list[AircraftRow]) -> Table:
    """One value in each cell: a spreadsheet would read usual/worst as a date."""
    titles = [
        "Address",
        "Callsign",
        "Version",
        "Version is",
        "First seen",
        "Last seen",
        "Reports",
        "Pass",
        "Fail",
    ]
    titles += [
        "Unknown",
        "Failing",
        "Cause",
        *(f"{LABELS[n]} {end}" for n in INDICATORS for end in ("usual", "worst")),
    ]

    def cells(row: AircraftRow) -> tuple[Value, ...]:
        overall, values = row["overall"], map(row["indicators"].get, INDICATORS)
        return (
            *(row["address"], row["callsign"] or "", row["version"], row["version_source"]),
            *(when(row["first_seen"]), when(row["last_seen"]), row["positions"]),
            *(
                overall["pass"],
                overall["fail"],
                overall["unknown"],
                row["fail_share"],
                cause_text(row),
            ),
            *(
                cell
                for value in values
                for cell in ((value["usual"], value["worst"]) if value else (None, None))
            ),
        )

    return Table(
        "", tuple(map(Column, titles)), list(map(cells, fleet)), csv="aircraft", only_csv=True
    )


def aircraft_blocks(row: AircraftRow, profile: str) -> list[Block]:
    """What a result knows of one aircraft, without its flights."""
    seen = (
        f"{when(row['first_seen'])} to {when(row['last_seen'])} UTC"
        if row["first_seen"]
        else NOT_AVAILABLE
    )
    facts = [
        ("Aircraft", f"{row['address']} {row['callsign'] or ''}"),
        ("Version", f"{row['version']}, {row['version_source']}"),
        ("Seen", seen),
        ("Messages", f"{counted(row['positions'], 'position report')}, {row['status']:,} status"),
        (profile, f"{percent(row['fail_share'], 1)} fail; it {_PATTERN_WORDS[row['pattern']]}"),
    ]
    values = [(name, row["indicators"][name]) for name in INDICATORS if name in row["indicators"]]
    columns = (
        Column("Indicator"),
        Column("Usual", "number"),
        Column("Meaning"),
        Column("Worst", "number"),
        Column("Meaning"),
    )
    rows: list[tuple[Value, ...]] = [
        (LABELS[name], v["usual"], meaning(name, v["usual"]), v["worst"], meaning(name, v["worst"]))
        for name, v in values
    ]
    return [Facts("", facts), Table("Indicators", columns, rows)]


def _run_text(run: Run | None) -> str:
    if run is None:
        return "none"
    return counted(run["reports"], "report") + (
        "" if run["seconds"] is None else f", {run['seconds']:,.1f} s"
    )


def _verdict_mark(step: TimelineStep) -> str:
    overall = step["overall"]
    return (
        "X" if overall["fail"] else "." if overall["pass"] else "?" if overall["unknown"] else " "
    )


def _flight_blocks(number: int, flight: Flight) -> list[Block]:
    overall, intervals, steps = flight["overall"], flight["intervals"], flight["timeline"]
    length = "" if flight["duration_s"] is None else duration(flight["duration_s"])
    title = ", ".join(
        filter(None, (f"Flight {number}", flight["callsign"], when(flight["start"]), length))
    )
    pace = (
        intervals
        and "median {median_s:.2f} s, 95 % {p95_s:.2f} s, longest {longest_s:.1f} s".format_map(
            intervals
        )
    )
    failing = percent(share(overall["fail"], flight["positions"]), 1)
    facts = [
        (
            "Reports",
            "{pass:,} pass, {fail:,} fail, {unknown:,} unknown".format_map(overall)
            + f" ({failing} failing)",
        ),
        ("Longest failure", _run_text(flight["longest_run"])),
        ("Update intervals", pace or NOT_AVAILABLE),
        ("Never sent", ", ".join(LABELS[name] for name in flight["never_sent"]) or "nothing"),
    ]
    criteria: list[tuple[Value, ...]] = [
        (
            LABELS[name],
            "-" if c["limit"] is None else c["limit"],
            c["fail_share"],
            c["failed"],
            c["missing"],
            _run_text(c["longest_run"]),
        )
        for name, c in flight["criteria"].items()
    ]
    columns = (
        *(Column("Criterion"), Column("Limit", "number"), Column("Failing", "share", decimals=1)),
        *(Column("Failed", "number"), Column("Not heard", "number"), Column("Longest run")),
    )
    strips = [("Verdict", "".join(map(_verdict_mark, steps)))] + [
        (
            LABELS[name],
            "".join(f"{step['worst'][name]:X}" if name in step["worst"] else " " for step in steps),
        )
        for name in flight["criteria"]
        if name != "version"
    ]
    return [
        Facts(title, facts),
        Table("", columns, criteria),
        Facts("", [(label, f"|{strip}|") for label, strip in strips]),
    ]


def flights_section(report: AircraftReport) -> Section:
    blocks: list[Block] = [Remark(warning, True) for warning in report["warnings"]]
    blocks += aircraft_blocks(report["aircraft"], report["query"]["profile"])
    for number, flight in enumerate(report["flights"], 1):
        blocks += _flight_blocks(number, flight)
    key = "Timelines run over the flight: . pass, X fail, ? unknown; digits are the lowest value (A is 10, B is 11)."
    blocks += [Remark(key), Facts("", query_facts(report["query"])), Remark(DISCLAIMER)]
    return Section(f"Aircraft {report['address']}", blocks)
