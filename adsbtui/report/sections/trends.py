"""The traffic hour by hour, or day by day."""

from collections.abc import Callable
from functools import partial
from itertools import groupby

from adsbtui.quality.profiles import Outcome
from adsbtui.report.model import (
    BAR,
    Block,
    Column,
    Plot,
    Quantity,
    Ranking,
    Remark,
    Row,
    Section,
    Series,
    Table,
    pass_share,
    share,
)
from adsbtui.results.schema import Result, TrendPoint, Trends, total_of

_STACKED_OUTCOMES: tuple[Outcome, ...] = ("fail", "unknown", "pass")
"""The failures stand on the axis, where their heights can be compared."""
_STEP_S = {"hour": 3600, "day": 86400}


def step_label(point: TrendPoint, step: str) -> str:
    date, _, time = point["start"].partition("T")
    return f"{date} {time[: len('00:00')]}" if step == "hour" else date


def _passing(point: TrendPoint) -> float | None:
    return pass_share(point["overall"])


def _failing(point: TrendPoint) -> float:
    return point["overall"]["fail"] / max(total_of(point["overall"]), 1)


def _version_share(version: str, point: TrendPoint) -> float | None:
    return share(point["versions"].get(version, 0), point["aircraft"])


def _reports(outcome: Outcome, point: TrendPoint) -> int:
    return point["overall"][outcome]


def _aircraft(version: str, point: TrendPoint) -> int:
    return point["versions"].get(version, 0)


def _plots(trends: Trends, versions: list[str], profile: str) -> list[Block]:
    def series(name: str, value: Callable[[TrendPoint], float | None]) -> Series:
        values = [value(point) if point["recorded"] else None for point in trends["points"]]
        return Series(name, values)

    if not any(point["messages"] for point in trends["points"]):
        return [Remark("Nothing was counted, so there is nothing to plot.")]
    step = trends["step"]
    passing = series("passing", _passing)
    messages = series("messages", lambda point: point["messages"])
    by_verdict = [series(outcome, partial(_reports, outcome)) for outcome in _STACKED_OUTCOMES]
    by_version = [series(f"version {version}", partial(_aircraft, version)) for version in versions]
    return [
        Plot(f"Share passing {profile}", trends, [passing], is_share=True, unit="% of reports"),
        Plot(f"Position reports per {step}", trends, by_verdict, kind="bars", unit="Reports"),
        Plot(f"Aircraft per {step}", trends, by_version, kind="bars", unit="Aircraft"),
        Plot(f"Counted messages per {step}", trends, [messages], kind="bars", unit="Messages"),
    ]


def _flown(trends: Trends) -> list[str]:
    """The versions that some aircraft had at the end of some step."""
    return sorted({version for point in trends["points"] for version in point["versions"]})


def _row(point: TrendPoint, step: str, versions: list[str]) -> Row:
    return (
        step_label(point, step),
        point["recorded"],
        point["messages"],
        point["aircraft"],
        *(_version_share(version, point) for version in versions),
        _passing(point),
        _passing(point),
        "",
    )


def _table(trends: Trends, versions: list[str]) -> Table:
    """One row for each recorded step, and one for each gap, however long it is."""
    step = trends["step"]
    flown = _flown(trends)
    has_gap = not all(point["recorded"] for point in trends["points"])
    version_columns = [
        Column(
            f"Version {version}",
            "share",
            min_terminal_width=100,
            decimals=0,
            csv_title=f"Ver {version}",
            only_csv=version not in flown or len(flown) == 1,
        )
        for version in versions
    ]
    columns = (
        Column(step.title()),
        Column("Recorded", "share", decimals=0),
        Column("Messages", "number"),
        Column("Aircraft", "number"),
        *version_columns,
        Column("Passing", "share", decimals=1),
        BAR,
        Column("Gap", numbers=("Gap s",), only_csv=not has_gap),
    )
    rows: list[Row] = []
    failing: list[float] = []
    for recorded, group in groupby(trends["points"], lambda point: bool(point["recorded"])):
        points = list(group)
        if recorded:
            rows += [_row(point, step, versions) for point in points]
            failing += [_failing(point) for point in points]
        else:
            unit = step if len(points) == 1 else f"{step}s"
            gap = Quantity(f"{len(points)} {unit}", len(points) * _STEP_S[step])
            cells = (step_label(points[0], step), 0.0)
            blanks = [""] * (len(columns) - len(cells) - 1)
            rows.append((*cells, *blanks, gap))
            failing.append(0)
    ranking = Ranking("with the largest share failing", failing)
    return Table(f"By {step}, UTC", columns, rows, csv="trends", ranking=ranking)


def trends_section(result: Result) -> Section:
    trends = result["trends"]
    if trends is None:
        text = "Not available: trends need messages with dates (--start gives them to a capture)."
        return Section("Trends", [Remark(text)])
    versions = list(result["versions"])
    plots = _plots(trends, _flown(trends), result["query"]["profile"])
    return Section("Trends", [*plots, _table(trends, versions)])
