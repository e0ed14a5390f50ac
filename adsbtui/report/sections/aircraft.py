"""Every aircraft of a result."""

from collections.abc import Callable

from adsbtui.basics.text import counted
from adsbtui.identity.categories import category_text
from adsbtui.quality.indicators import BY_KEY, LABELS, PER_AIRCRAFT, meaning
from adsbtui.report.model import (
    NOT_AVAILABLE,
    ONLY_TOTALS,
    Block,
    Column,
    Facts,
    Row,
    Section,
    Table,
    Value,
    percent,
    when,
)
from adsbtui.results.causes import CAUSE_LABELS, CAUSES
from adsbtui.results.schema import AircraftRow, Result, is_all_decoded

PATTERNS = {"always": "always", "at_times": "at times", "never": "", None: ""}
_VERSION_LEGEND = (
    "Ver 0* is presumed (no status message came), and 0? unconfirmed (heard only briefly). "
)
_INDICATOR_LEGEND = "Where indicators are shown, 3/0 is usually 3 and at worst 0, and u7 is NUCp 7."

# NUCp has no column, since it is shown in that of NIC.
_TABLE_INDICATORS = [key for key in PER_AIRCRAFT if BY_KEY[key].criterion and key != "nuc_p"]
_VERSION_MARKS = {"announced": "", "presumed": "*", "unconfirmed": "?"}
_PATTERN_WORDS = {
    "always": "fails always",
    "at_times": "fails at times",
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
    """Why the aircraft fails. Results saved by release 1.0 do not say."""
    if cause := row.get("cause"):
        return CAUSE_LABELS[cause]
    return NOT_AVAILABLE if row["failed"] else ""


def failure_text(row: AircraftRow) -> str:
    """When the aircraft fails, and on which criteria. The commonest comes first."""
    failed = row["failed"]
    if not failed:
        return ""
    criteria = sorted(failed, key=lambda name: failed[name], reverse=True)
    return f"{PATTERNS[row['pattern']]}: {' '.join(LABELS[name] for name in criteria)}"


def identity_words(row: AircraftRow) -> list[str]:
    """As much as is known of its registration, type, operator, country and category."""
    category = row.get("category")
    words = (
        row.get("registration"),
        row.get("type"),
        row.get("operator"),
        row.get("country"),
        category_text(category) if category else None,
    )
    return [word for word in words if word]


def _badness(row: AircraftRow) -> tuple[float, int]:
    fail_share = 0 if row["fail_share"] is None else row["fail_share"]
    return fail_share, row["positions"]


def aircraft_section(result: Result) -> Section:
    if result["aircraft"] is None:
        return Section("Aircraft", [ONLY_TOTALS])
    fleet = sorted(result["aircraft"], key=_badness, reverse=True)
    profile = result["query"]["profile"]
    legend = _INDICATOR_LEGEND if is_all_decoded(result) else _VERSION_LEGEND + _INDICATOR_LEGEND
    reading = _for_reading(fleet, profile, legend)
    return Section("Aircraft", [reading, _evidence(fleet), _for_spreadsheets(fleet)])


def _evidence(fleet: list[AircraftRow]) -> Table:
    rows: list[Row] = [
        (row["address"], CAUSE_LABELS[cause], row.get("evidence"))
        for cause in CAUSES
        for row in fleet
        if row.get("cause") == cause
    ]
    columns = (Column("Address"), Column("Cause"), Column("Evidence"))
    return Table("Why they fail, equipment first", columns, rows, most=5, whole_in="aircraft")


def _for_reading(fleet: list[AircraftRow], profile: str, legend: str) -> Table:
    indicators = [
        Column(LABELS[key], "number", min_terminal_width=100) for key in _TABLE_INDICATORS
    ]
    columns = (
        Column("Address"),
        Column("Callsign"),
        Column("Ver"),
        Column("Reports", "number"),
        *indicators,
        Column("Failing", "share", decimals=1),
        Column("Cause"),
        Column("Fails on"),
        Column("First seen", min_terminal_width=150),
        Column("Last seen", min_terminal_width=150),
        Column("Who", min_terminal_width=190),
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
            failure_text(row),
            when(row["first_seen"]),
            when(row["last_seen"]),
            ", ".join(identity_words(row)),
        )
        for row in fleet
    ]
    title = f"{len(rows):,} aircraft against {profile}, the worst first"
    return Table(title, columns, rows, legend, most=20, whole_in="aircraft")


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
    # Release 1.0 gave this column its name, and spreadsheets depend on it.
    "Cause": failure_text,
}


_IDENTITY_CELLS: dict[str, Callable[[AircraftRow], Value]] = {
    "Country": lambda row: row.get("country"),
    "Operator": lambda row: row.get("operator"),
    "Category": lambda row: row.get("category"),
    "Registration": lambda row: row.get("registration"),
    "Type": lambda row: row.get("type"),
}


def _for_spreadsheets(fleet: list[AircraftRow]) -> Table:
    """Each cell has one value, because a spreadsheet would read usual/worst as a date."""
    titles = list(_SPREADSHEET_CELLS)
    for key in PER_AIRCRAFT:
        titles += [f"{LABELS[key]} usual", f"{LABELS[key]} worst"]
    titles += ["Likely cause", "Evidence", *_IDENTITY_CELLS]
    rows: list[Row] = []
    for row in fleet:
        cells = [cell(row) for cell in _SPREADSHEET_CELLS.values()]
        for key in PER_AIRCRAFT:
            values = row["indicators"].get(key)
            cells += [values["usual"], values["worst"]] if values else [None, None]
        cells += [row.get("cause") or cause_text(row), row.get("evidence") or ""]
        cells += [cell(row) for cell in _IDENTITY_CELLS.values()]
        rows.append(tuple(cells))
    return Table("", tuple(map(Column, titles)), rows, csv="aircraft", only_csv=True)


def _is_all_decoded(row: AircraftRow) -> bool:
    return row.get("decoded") == row["positions"] and not row["status"]


def _messages_text(row: AircraftRow) -> str:
    if _is_all_decoded(row):
        return f"{counted(row['positions'], 'decoded report')}; status {NOT_AVAILABLE}"
    positions = counted(row["positions"], "position report")
    if "decoded" in row:
        positions += f" ({row['decoded']:,} decoded)"
    return f"{positions}, {row['status']:,} status"


def aircraft_blocks(row: AircraftRow, profile: str) -> list[Block]:
    """What a result knows of one aircraft, without its flights."""
    seen = NOT_AVAILABLE
    if row["first_seen"]:
        seen = f"{when(row['first_seen'])} to {when(row['last_seen'])} UTC"
    source = "as the station reports" if _is_all_decoded(row) else row["version_source"]
    facts = [
        ("Aircraft", f"{row['address']} {row['callsign'] or ''}"),
        ("Version", f"{row['version']}, {source}"),
        ("Seen", seen),
        ("Messages", _messages_text(row)),
        (profile, f"{percent(row['fail_share'], 1)} fail; it {_PATTERN_WORDS[row['pattern']]}"),
    ]
    if words := identity_words(row):
        facts.insert(1, ("Who", ", ".join(words)))
    if evidence := row.get("evidence"):
        facts.insert(1, ("Cause", f"{cause_text(row)}. {evidence}"))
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
