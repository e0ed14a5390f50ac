"""The traffic against each requirement profile."""

from adsbtui.quality.profiles import CRITERIA
from adsbtui.quality.words import LABELS
from adsbtui.report.model import BAR, Column, Section, Table, Value, share
from adsbtui.results.schema import Outcomes, Requirement, Result

_PROFILE = Column("Profile")


def total_of(overall: Outcomes) -> int:
    return overall["pass"] + overall["fail"] + overall["unknown"]


def _overall(name: str, overall: Outcomes | None) -> tuple[Value, ...]:
    if overall is None:
        return name, None, "", None, None, None
    passing = share(overall["pass"], total_of(overall))
    return name, passing, passing, overall["pass"], overall["fail"], overall["unknown"]


def _figures(name: str, figures: Requirement) -> list[tuple[Value, ...]]:
    parts = {
        "integrity": figures["integrity"],
        "accuracy": figures["accuracy"],
        "SIL": figures["sil"],
    }
    return [
        (name, figure, *[share(part["pass"], part["total"])] * 2, part["pass"], part["total"])
        for figure, part in parts.items()
    ]


def _failures(name: str, figures: Requirement) -> list[tuple[Value, ...]]:
    overall, failed, missing = figures["overall"], figures["failed"] or {}, figures["missing"] or {}
    return [
        (
            name,
            LABELS[key],
            *[failed.get(key, 0) / total_of(overall)] * 2,
            failed.get(key, 0),
            missing.get(key, 0),
        )
        for key in CRITERIA
        if overall and (key in failed or key in missing)
    ]


def _limits(name: str, figures: Requirement) -> tuple[Value, ...]:
    limits = figures["limits"]
    cells = {key: "-" if limits.get(key) is None else str(limits[key]) for key in CRITERIA}
    cells["version"] = f"{limits['version']}+" if limits.get("version") else "any"
    if limits.get("sil_v1") is not None:
        cells["sil"] = f"{limits['sil_v1']}|{cells['sil']}"
    return name, *cells.values(), str(limits.get("description", "")), str(limits.get("source", ""))


def requirements_section(result: Result) -> Section:
    profiles = result["requirements"].items()
    passing = Column("Passing", "share")
    return Section(
        "Requirements",
        [
            Table(
                "Overall: each position report on all criteria at once",
                (
                    _PROFILE,
                    passing,
                    BAR,
                    Column("Pass", "number"),
                    Column("Fail", "number"),
                    Column("Unknown", "number"),
                ),
                [_overall(name, figures["overall"]) for name, figures in profiles],
                "Unknown: nothing fell short, but a needed value was not heard in the 60 s before.",
                csv="requirements_overall",
            ),
            Table(
                "Why reports did not pass",
                (
                    _PROFILE,
                    Column("Criterion"),
                    Column("Failing", "share"),
                    BAR,
                    Column("Failed", "number"),
                    Column("Not heard", "number"),
                ),
                [row for name, figures in profiles for row in _failures(name, figures)],
                "One report can fail several criteria.",
                csv="requirements_causes",
            ),
            Table(
                "Integrity, accuracy and SIL, each alone",
                (
                    _PROFILE,
                    Column("Figure"),
                    passing,
                    BAR,
                    Column("Pass", "number"),
                    Column("Total", "number"),
                ),
                [row for name, figures in profiles for row in _figures(name, figures)],
                csv="requirements",
            ),
            Table(
                "Minimum values",
                (
                    _PROFILE,
                    *(Column(LABELS[key], "number") for key in CRITERIA),
                    Column("For"),
                    Column("Source", needs=110),
                ),
                [_limits(name, figures) for name, figures in profiles],
                "NUCp is asked of version 0; SDA and NACv of version 2 and later. SIL 2|3 is 2 for version 1, then 3.",
                csv="profiles",
            ),
        ],
    )
