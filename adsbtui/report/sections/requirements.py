"""The traffic against each requirement profile."""

from adsbtui.quality.indicators import CRITERIA, LABELS
from adsbtui.report.model import BAR, Column, Row, Section, Table, share
from adsbtui.results.causes import CAUSE_LABELS
from adsbtui.results.schema import Requirement, Result, Share, total_of

_PROFILE = Column("Profile")
_PASSING = Column("Passing", "share")


def single_figures(figures: Requirement) -> dict[str, Share]:
    """The figures that judge one indicator alone, by their labels."""
    return {
        "integrity": figures["integrity"],
        "accuracy": figures["accuracy"],
        "SIL": figures["sil"],
    }


def _overall(profiles: dict[str, Requirement]) -> Table:
    rows: list[Row] = []
    for name, figures in profiles.items():
        overall = figures["overall"]
        if overall is None:
            rows.append((name, None, "", None, None, None))
            continue
        passing = share(overall["pass"], total_of(overall))
        rows.append((name, passing, passing, overall["pass"], overall["fail"], overall["unknown"]))
    columns = (
        _PROFILE,
        _PASSING,
        BAR,
        Column("Pass", "number"),
        Column("Fail", "number"),
        Column("Unknown", "number"),
    )
    title = "Overall: each position report on all criteria at once"
    note = "Unknown: nothing fell short, but a needed value was not heard in the 60 s before."
    return Table(title, columns, rows, note, csv="requirements_overall")


def _by_cause(profiles: dict[str, Requirement]) -> Table:
    rows: list[Row] = []
    for name, figures in profiles.items():
        causes = figures.get("causes", {})
        failing = sum(totals["reports"] for totals in causes.values())
        for cause, totals in causes.items():
            if reports := totals["reports"]:
                part = reports / failing
                rows.append((name, CAUSE_LABELS[cause], part, part, reports, totals["aircraft"]))
    columns = (
        _PROFILE,
        Column("Cause"),
        Column("Of failing", "share"),
        BAR,
        Column("Failed", "number"),
        Column("Aircraft", "number"),
    )
    title = "Failing reports, by their aircraft's cause"
    note = "Only 'equipment' is evidence against an aircraft; interference also takes GNSS away."
    return Table(title, columns, rows, note, csv="requirements_by_cause")


def _by_criterion(profiles: dict[str, Requirement]) -> Table:
    rows: list[Row] = []
    for name, figures in profiles.items():
        overall = figures["overall"]
        if overall is None:
            continue
        failed = figures["failed"] or {}
        missing = figures["missing"] or {}
        for key in CRITERIA:
            if key in failed or key in missing:
                count = failed.get(key, 0)
                failing = count / total_of(overall)
                rows.append((name, LABELS[key], failing, failing, count, missing.get(key, 0)))
    columns = (
        _PROFILE,
        Column("Criterion"),
        Column("Failing", "share"),
        BAR,
        Column("Failed", "number"),
        Column("Not heard", "number"),
    )
    note = "One report can fail several criteria."
    return Table("Why reports did not pass", columns, rows, note, csv="requirements_causes")


def _each_alone(profiles: dict[str, Requirement]) -> Table:
    rows: list[Row] = []
    for name, figures in profiles.items():
        for label, part in single_figures(figures).items():
            passing = share(part["pass"], part["total"])
            rows.append((name, label, passing, passing, part["pass"], part["total"]))
    columns = (
        _PROFILE,
        Column("Figure"),
        _PASSING,
        BAR,
        Column("Pass", "number"),
        Column("Total", "number"),
    )
    return Table("Integrity, accuracy and SIL, each alone", columns, rows, csv="requirements")


def _minimums(profiles: dict[str, Requirement]) -> Table:
    rows: list[Row] = []
    for name, figures in profiles.items():
        limits = figures["limits"]
        cells = {key: "-" if limits.get(key) is None else str(limits[key]) for key in CRITERIA}
        cells["version"] = f"{limits['version']}+" if limits.get("version") else "any"
        if limits.get("sil_v1") is not None:
            cells["sil"] = f"{limits['sil_v1']}|{cells['sil']}"
        description = str(limits.get("description", ""))
        source = str(limits.get("source", ""))
        rows.append((name, *cells.values(), description, source))
    criteria = [Column(LABELS[key], "number") for key in CRITERIA]
    columns = (_PROFILE, *criteria, Column("For"), Column("Source", min_terminal_width=110))
    note = (
        "NUCp is asked of version 0; SDA and NACv of version 2 and later. "
        "SIL 2|3 is 2 for version 1, then 3."
    )
    return Table("Minimum values", columns, rows, note, csv="profiles")


def requirements_section(result: Result) -> Section:
    profiles = result["requirements"]
    return Section(
        "Requirements",
        [
            _overall(profiles),
            _by_cause(profiles),
            _by_criterion(profiles),
            _each_alone(profiles),
            _minimums(profiles),
        ],
    )
