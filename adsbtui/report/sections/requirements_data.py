"""The requirement figures as CSV files hold them: one figure of one profile in each row."""

from collections.abc import Mapping

from adsbtui.quality.indicators import CRITERIA, LABELS
from adsbtui.report.model import Column, Row, Table, pass_share, share
from adsbtui.results.causes import CAUSE_LABELS
from adsbtui.results.schema import Requirement, Share, total_of


def single_figures(figures: Requirement) -> dict[str, Share]:
    """The figures that judge one indicator alone, by their labels."""
    return {
        "integrity": figures["integrity"],
        "accuracy": figures["accuracy"],
        "SIL": figures["sil"],
    }


def limit_text(limits: Mapping[str, object], key: str) -> str:
    """A profile's minimum for one criterion: `6`, `2+`, `2|3`, or `-` if it asks none."""
    if key == "version":
        return f"{limits[key]}+" if limits.get(key) else "any"
    text = "-" if limits.get(key) is None else str(limits[key])
    if key == "sil" and limits.get("sil_v1") is not None:
        return f"{limits['sil_v1']}|{text}"
    return text


def _table(csv: str, titles: tuple[str, ...], rows: list[Row]) -> Table:
    return Table("", tuple(map(Column, ("Profile", *titles))), rows, csv=csv, only_csv=True)


def _overall(profiles: dict[str, Requirement]) -> Table:
    rows: list[Row] = []
    for name, figures in profiles.items():
        if overall := figures["overall"]:
            passing = pass_share(overall)
            rows.append((name, passing, overall["pass"], overall["fail"], overall["unknown"]))
        else:
            rows.append((name, None, None, None, None))
    return _table("requirements_overall", ("Passing", "Pass", "Fail", "Unknown"), rows)


def _by_cause(profiles: dict[str, Requirement]) -> Table:
    rows: list[Row] = []
    for name, figures in profiles.items():
        causes = figures.get("causes", {})
        failing = sum(totals["reports"] for totals in causes.values())
        for cause, totals in causes.items():
            if reports := totals["reports"]:
                part = reports / failing
                rows.append((name, CAUSE_LABELS[cause], part, reports, totals["aircraft"]))
    return _table("requirements_by_cause", ("Cause", "Of failing", "Failed", "Aircraft"), rows)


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
                rows.append((name, LABELS[key], failing, count, missing.get(key, 0)))
    return _table("requirements_causes", ("Criterion", "Failing", "Failed", "Not heard"), rows)


def _each_alone(profiles: dict[str, Requirement]) -> Table:
    rows: list[Row] = [
        (name, label, share(part["pass"], part["total"]), part["pass"], part["total"])
        for name, figures in profiles.items()
        for label, part in single_figures(figures).items()
    ]
    return _table("requirements", ("Figure", "Passing", "Pass", "Total"), rows)


def _minimums(profiles: dict[str, Requirement]) -> Table:
    rows: list[Row] = []
    for name, figures in profiles.items():
        limits = figures["limits"]
        numbers = [limits.get(key) for key in CRITERIA]
        sil_v1 = limits.get("sil_v1")
        numbers.append(limits.get("sil") if sil_v1 is None else sil_v1)
        row = (
            name,
            *(limit_text(limits, key) for key in CRITERIA),
            str(limits.get("description", "")),
            str(limits.get("source", "")),
            *("" if number is None else number for number in numbers),
        )
        rows.append(row)
    labels = [LABELS[key] for key in CRITERIA]
    least = [f"Min {label}" for label in (*labels, "SIL in version 1")]
    return _table("profiles", (*labels, "For", "Source", *least), rows)


def data_tables(profiles: dict[str, Requirement]) -> list[Table]:
    makers = (_overall, _by_cause, _by_criterion, _each_alone, _minimums)
    return [make(profiles) for make in makers]
