"""The traffic hour by hour, or day by day."""

from collections.abc import Callable
from itertools import groupby

from adsbtui.report.model import BAR, Column, Plot, Remark, Section, Series, Table, Value, share
from adsbtui.report.sections.requirements import total_of
from adsbtui.results.schema import Result, TrendPoint


def step_label(point: TrendPoint, step: str) -> str:
    return point["start"][: 16 if step == "hour" else 10].replace("T", " ")


def _passing(point: TrendPoint) -> float | None:
    return share(point["overall"]["pass"], total_of(point["overall"]))


def _version_share(version: str) -> Callable[[TrendPoint], float | None]:
    return lambda point: share(point["versions"].get(version, 0), point["aircraft"])


def trends_section(result: Result) -> Section:
    trends = result["trends"]
    if trends is None:
        return Section(
            "Trends",
            [
                Remark(
                    "Not available: trends need messages with dates (--start gives them to a capture)."
                )
            ],
        )
    step, points, versions = trends["step"], trends["points"], list(result["versions"])

    def series(name: str, value: Callable[[TrendPoint], float | None]) -> Series:
        return Series(name, [value(point) if point["recorded"] else None for point in points])

    rows: list[tuple[Value, ...]] = []
    for recorded, group in groupby(points, lambda point: bool(point["recorded"])):
        run = list(group)
        if not recorded:
            gap = f"gap: {len(run)} {step}{'s' * (len(run) > 1)}"
            rows.append((step_label(run[0], step), 0.0, gap, *[""] * (3 + len(versions))))
            continue
        rows += [
            (
                *(step_label(p, step), p["recorded"], p["messages"], p["aircraft"]),
                *(*(_version_share(version)(p) for version in versions), _passing(p), _passing(p)),
            )
            for p in run
        ]
    columns = (
        *(
            Column(step.title()),
            Column("Recorded", "share", decimals=0),
            Column("Messages", "number"),
            Column("Aircraft", "number"),
        ),
        *(Column(f"Ver {version}", "share", needs=100, decimals=0) for version in versions),
        *(Column("Passing", "share", decimals=1), BAR),
    )
    return Section(
        "Trends",
        [
            Plot(
                f"Share passing {result['query']['profile']}",
                trends,
                [series("passing", _passing)],
                is_share=True,
            ),
            Plot(
                f"Counted messages per {step}",
                trends,
                [series("messages", lambda point: point["messages"])],
            ),
            Plot(
                f"Aircraft per {step}",
                trends,
                [series("aircraft", lambda point: point["aircraft"])],
            ),
            Plot(
                "Aircraft by version",
                trends,
                [series(f"version {v}", _version_share(v)) for v in versions],
                is_share=True,
            ),
            Table(f"By {step}, UTC", columns, rows, csv="trends"),
        ],
    )
