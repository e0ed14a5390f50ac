"""The traffic against each requirement profile."""

from adsbtui.basics.text import counted
from adsbtui.quality.indicators import CRITERIA, LABELS
from adsbtui.report.model import (
    Block,
    Column,
    Quantity,
    Remark,
    Row,
    Section,
    Table,
    Value,
    pass_share,
    percent,
    share,
)
from adsbtui.report.sections.requirements_data import data_tables, limit_text, single_figures
from adsbtui.results.causes import CAUSE_LABELS, CAUSES, Cause
from adsbtui.results.schema import Requirement, Result, Share, is_all_decoded, total_of

_PROFILE = Column("Profile")
_SHOWN_IF_FAILED = ("version", "nuc_p")
"""Only old transponders can fail these, and most traffic has none."""
_CAUSE_MEANINGS: dict[Cause, str] = {
    "equipment": "a value that the equipment sets is too low",
    "lost_gnss": "had a good fix at other times",
    "no_gnss": "had no good fix while it was heard",
    "unclear": "too little evidence to say",
}


def _label(name: str, chosen: str) -> str:
    return f"{name} *" if name == chosen else name


def _short_share(count: int, total: int) -> Quantity:
    """Such as `11.4%`, so that ten of them fit 80 columns."""
    if count in (0, total):
        return Quantity(f"{count / total:.0%}", count / total)
    return Quantity(percent(count / total, 1).replace(" ", ""), count / total)


def _failing(figures: Requirement, key: str, total: int) -> Value:
    count = (figures["failed"] or {}).get(key, 0)
    is_asked = bool(figures["limits"].get(key))
    return _short_share(count, total) if is_asked or count else "-"


def _minimums_text(figures: Requirement) -> str:
    limits = figures["limits"]
    asked = [key for key in CRITERIA if limits.get(key)]
    return ", ".join(f"{LABELS[key]} {limit_text(limits, key)}" for key in asked)


def _verdicts(profiles: dict[str, Requirement], chosen: str, total: int, unknown: str) -> Table:
    failed = {key for figures in profiles.values() for key in figures["failed"] or {}}
    criteria = [key for key in CRITERIA if key in failed or key not in _SHOWN_IF_FAILED]
    rows: list[Row] = []
    for name, figures in profiles.items():
        if overall := figures["overall"]:
            row = (
                _label(name, chosen),
                _short_share(overall["pass"], total),
                overall["pass"] / total,
                _short_share(overall["fail"], total),
                _short_share(overall["unknown"], total),
                *(_failing(figures, key, total) for key in criteria),
                _minimums_text(figures),
            )
            rows.append(row)
    columns = (
        _PROFILE,
        Column("Pass", "number"),
        Column("", "bar", min_terminal_width=100),
        Column("Fail", "number"),
        Column("Unknown", "number"),
        *(Column(f"{LABELS[key]} fails", "number") for key in criteria),
        Column("Minimum values", min_terminal_width=140),
    )
    title = f"{counted(total, 'position report')}, by profile and criterion"
    note = (
        "* marks the chosen profile; - is not required. A report can fail several criteria. "
        f"Unknown: nothing fell short, but a needed value {unknown}."
    )
    marked = _label(chosen, chosen)
    return Table(title, columns, rows, note, whole_in="requirements_overall", marked=marked)


def _why_unknown(result: Result) -> str:
    if is_all_decoded(result):
        return "was not in the report"
    if "decoded" in result["input"]:
        return "was not heard in the 60 s before, or was not in the decoded report"
    return "was not heard in the 60 s before"


def _causes(figures: Requirement, chosen: str) -> Table:
    causes = figures.get("causes", {})
    failing = sum(totals["reports"] for totals in causes.values())
    rows: list[Row] = []
    for cause in sorted(causes, key=lambda cause: (-causes[cause]["reports"], CAUSES.index(cause))):
        if reports := causes[cause]["reports"]:
            part = reports / failing
            aircraft = causes[cause]["aircraft"]
            rows.append(
                (CAUSE_LABELS[cause], aircraft, reports, part, part, _CAUSE_MEANINGS[cause])
            )
    columns = (
        Column("Cause"),
        Column("Aircraft", "number"),
        Column("Reports", "number"),
        Column("Share", "share", decimals=1),
        Column("", "bar", min_terminal_width=100),
        Column("Meaning"),
    )
    note = "Only 'equipment' is evidence against an aircraft; interference also takes GNSS away."
    return Table(f"Why reports fail {chosen}", columns, rows, note)


def _not_heard(figures: Requirement, chosen: str) -> list[Remark]:
    missing = figures["missing"]
    if not missing or not figures["overall"]:
        return []
    counts = ", ".join(f"{LABELS[key]} ({missing[key]:,})" for key in CRITERIA if key in missing)
    reports = counted(figures["overall"]["unknown"], "unknown report")
    return [Remark(f"What was not heard for the {reports} of {chosen}: {counts}.")]


def _denominators(result: Result, judged: dict[str, Share]) -> str:
    integrity = f"Integrity is of {counted(judged['integrity']['total'], 'position report')}"
    accuracy = judged["accuracy"]["total"]
    sil = judged["SIL"]["total"]
    if is_all_decoded(result):
        return (
            f"{integrity}, accuracy of the {accuracy:,} with a NACp or NUCp, "
            f"and SIL of the {sil:,} with a SIL, which version 0 lacks."
        )
    if "decoded" in result["input"]:
        return (
            f"{integrity}, accuracy of {accuracy:,} status messages, decoded reports and version 0 "
            f"reports, and SIL of {sil:,} status messages and decoded reports."
        )
    return (
        f"{integrity}, accuracy of {accuracy:,} status messages and version 0 reports, "
        f"and SIL of {counted(sil, 'status message')}."
    )


def _each_alone(result: Result, chosen: str) -> Table:
    profiles = result["requirements"]
    rows: list[Row] = []
    for name, figures in profiles.items():
        overall = figures["overall"]
        parts = single_figures(figures).values()
        row = (
            _label(name, chosen),
            pass_share(overall) if overall else None,
            *(share(part["pass"], part["total"]) for part in parts),
            *(part["pass"] for part in parts),
        )
        rows.append(row)
    # The messages that are judged are the same under every profile.
    judged = single_figures(profiles[chosen])
    titles = ("Integrity", "Accuracy", "SIL")
    columns = (
        _PROFILE,
        Column("Overall", "share"),
        *(Column(title, "share") for title in titles),
        *(Column(f"{title} passes", "number", min_terminal_width=100) for title in titles),
    )
    note = _denominators(result, judged)
    title = "Share that passes overall, and on one indicator alone"
    if not any(part["total"] for part in judged.values()):
        rows = []
    return Table(title, columns, rows, note, whole_in="requirements", marked=_label(chosen, chosen))


def _minimums(profiles: dict[str, Requirement], chosen: str) -> Table:
    rows: list[Row] = []
    for name, figures in profiles.items():
        limits = figures["limits"]
        row = (
            _label(name, chosen),
            *(limit_text(limits, key) for key in CRITERIA),
            str(limits.get("description", "")),
            str(limits.get("source", "")),
        )
        rows.append(row)
    columns = (
        _PROFILE,
        *(Column("Ver" if key == "version" else LABELS[key], "number") for key in CRITERIA),
        Column("For", min_terminal_width=100),
        Column("Source"),
    )
    note = (
        "NUCp is asked of version 0; SDA and NACv of version 2 and later. "
        "SIL 2|3 is 2 for version 1, and 3 for later versions."
    )
    return Table(
        "Minimum values", columns, rows, note, whole_in="profiles", marked=_label(chosen, chosen)
    )


def requirements_section(result: Result) -> Section:
    profiles = result["requirements"]
    chosen = result["query"]["profile"]
    figures = profiles[chosen]
    overall = figures["overall"]
    blocks: list[Block] = []
    if overall is None:
        blocks.append(Remark("Overall is not available: the input holds only totals."))
    elif total := total_of(overall):
        verdicts = _verdicts(profiles, chosen, total, _why_unknown(result))
        blocks += [verdicts, _causes(figures, chosen)]
        blocks += _not_heard(figures, chosen)
    else:
        blocks.append(Remark("No position report was counted."))
    blocks += [_each_alone(result, chosen), _minimums(profiles, chosen)]
    return Section("Requirements", [*blocks, *data_tables(profiles)])
