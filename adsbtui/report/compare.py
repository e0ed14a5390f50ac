"""Two results side by side."""

from typing import TypedDict

from adsbtui.report.model import Column, Facts, Remark, Section, Table, Value, percent, share
from adsbtui.report.sections.requirements import total_of
from adsbtui.report.sections.summary import asked
from adsbtui.results.schema import Result


class Difference(TypedDict):
    figure: str
    is_share: bool
    a: float | None
    b: float | None
    difference: float | None
    """B less A."""


def _figures(result: Result) -> dict[str, tuple[bool, float | None]]:
    versions, found = result["versions"], result["interference"]
    aircraft = sum(counts["aircraft"] for counts in versions.values())
    counts: dict[str, float | None] = {
        "counted messages": result["input"]["counted"],
        "position reports": sum(counts["positions"] for counts in versions.values()),
        "aircraft": aircraft,
        "degraded aircraft": len(found["degraded"]) if found else None,
        "interference events": len(found["events"]) if found and found["timed"] else None,
    }
    shares = {"recorded": result["coverage"]["share"] if result["coverage"] else None}
    for version in "0123":
        shares[f"version {version} aircraft"] = share(
            versions[version]["aircraft"] if version in versions else 0, aircraft
        )
    for name, figures in result["requirements"].items():
        overall = figures["overall"]
        shares[f"{name} overall"] = share(overall["pass"], total_of(overall)) if overall else None
        for label, part in (
            ("integrity", figures["integrity"]),
            ("accuracy", figures["accuracy"]),
            ("SIL", figures["sil"]),
        ):
            shares[f"{name} {label}"] = share(part["pass"], part["total"])
    return {name: (False, value) for name, value in counts.items()} | {
        name: (True, value) for name, value in shares.items()
    }


def differences(a: Result, b: Result) -> list[Difference]:
    first, second, found = _figures(a), _figures(b), []
    for figure, (is_share, _) in (first | second).items():
        x, y = (figures[figure][1] if figure in figures else None for figures in (first, second))
        found.append(
            Difference(
                figure=figure,
                is_share=is_share,
                a=x,
                b=y,
                difference=None if x is None or y is None else y - x,
            )
        )
    return found


def _row(item: Difference) -> tuple[Value, ...]:
    change = item["difference"]
    if item["is_share"]:
        return (
            item["figure"],
            percent(item["a"]),
            percent(item["b"]),
            None if change is None else f"{change * 100:+.2f} points",
        )
    return item["figure"], item["a"], item["b"], None if change is None else f"{change:+,}"


def comparison_section(a: Result, b: Result) -> Section:
    columns = (
        Column("Figure"),
        Column("A", "number"),
        Column("B", "number"),
        Column("B - A", "number"),
    )
    mixed = a["query"]["method"] != b["query"]["method"]
    return Section(
        "Comparison",
        [
            *[
                Remark(
                    "The two were counted by different methods, which alone makes a difference.",
                    True,
                )
            ]
            * mixed,
            Facts("A", asked(a)),
            Facts("B", asked(b)),
            Table("", columns, [_row(item) for item in differences(a, b)]),
        ],
    )
