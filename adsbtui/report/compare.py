"""Two results side by side."""

from typing import NamedTuple, TypedDict

from adsbtui.quality.tables import VERSIONS
from adsbtui.report.compare_reception import reception_blocks
from adsbtui.report.model import (
    Block,
    Column,
    Facts,
    Remark,
    Row,
    Section,
    Table,
    pass_share,
    percent,
    share,
)
from adsbtui.report.query_words import asked
from adsbtui.report.sections.requirements_data import single_figures
from adsbtui.results.decoded import pace_text
from adsbtui.results.schema import Result, is_all_decoded


class Difference(TypedDict):
    """One figure in both results, as `adsbtui compare --json` prints it."""

    figure: str
    is_share: bool
    a: float | None
    b: float | None
    difference: float | None
    """B less A."""


class _Figure(NamedTuple):
    name: str
    is_share: bool


def _counts(result: Result) -> dict[str, float | None]:
    versions = result["versions"].values()
    found = result["interference"]
    return {
        # A station's reports do not tell how many messages it heard.
        "counted messages": None if is_all_decoded(result) else result["input"]["counted"],
        "position reports": sum(counts["positions"] for counts in versions),
        "aircraft": sum(counts["aircraft"] for counts in versions),
        "degraded aircraft": len(found["degraded"]) if found else None,
        "interference events": len(found["events"]) if found and found["timed"] else None,
    }


def _shares(result: Result) -> dict[str, float | None]:
    shares = {"recorded": result["coverage"]["share"] if result["coverage"] else None}
    aircraft = {version: counts["aircraft"] for version, counts in result["versions"].items()}
    total = sum(aircraft.values())
    for version in VERSIONS:
        shares[f"version {version} aircraft"] = share(aircraft.get(str(version), 0), total)
    for name, figures in result["requirements"].items():
        overall = figures["overall"]
        shares[f"{name} overall"] = pass_share(overall) if overall else None
        for label, part in single_figures(figures).items():
            shares[f"{name} {label}"] = share(part["pass"], part["total"])
    return shares


def _figures(result: Result) -> dict[_Figure, float | None]:
    counts = {_Figure(name, is_share=False): value for name, value in _counts(result).items()}
    shares = {_Figure(name, is_share=True): value for name, value in _shares(result).items()}
    return counts | shares


def differences(a: Result, b: Result) -> list[Difference]:
    """Every figure that either result has."""
    figures_a = _figures(a)
    figures_b = _figures(b)
    found = []
    for figure in figures_a | figures_b:
        in_a = figures_a.get(figure)
        in_b = figures_b.get(figure)
        change = None if in_a is None or in_b is None else in_b - in_a
        found.append(
            Difference(
                figure=figure.name, is_share=figure.is_share, a=in_a, b=in_b, difference=change
            )
        )
    return found


def _row(item: Difference) -> Row:
    change = item["difference"]
    if item["is_share"]:
        points = None if change is None else f"{change * 100:+.2f} points"
        return item["figure"], percent(item["a"]), percent(item["b"]), points
    return item["figure"], item["a"], item["b"], None if change is None else f"{change:+,}"


def _says_something(item: Difference) -> bool:
    """A figure that neither has does not, nor does a version that neither saw."""
    if item["figure"].startswith("version "):
        return bool(item["a"] or item["b"])
    return item["a"] is not None or item["b"] is not None


def _made_of(result: Result) -> str:
    decoded = result["input"].get("decoded")
    if decoded is None:
        return "frames"
    reports = f"decoded reports {pace_text(decoded)}"
    return f"frames mixed with {reports}" if decoded["frames"] else reports


def comparison_section(a: Result, b: Result) -> Section:
    columns = (
        Column("Figure"),
        Column("A", "number"),
        Column("B", "number"),
        Column("B - A", "number"),
    )
    blocks: list[Block] = []
    if a["query"]["method"] != b["query"]["method"]:
        text = "The two were counted by different methods, which alone makes a difference."
        blocks.append(Remark(text, warning=True))
    if _made_of(a) != _made_of(b):
        text = (
            f"A is of {_made_of(a)}, and B of {_made_of(b)}. "
            "That alone changes the counts, and can move the shares."
        )
        blocks.append(Remark(text, warning=True))
    blocks += [
        Facts("A", asked(a)),
        Facts("B", asked(b)),
        Table("", columns, [_row(item) for item in differences(a, b) if _says_something(item)]),
        *reception_blocks(a, b),
    ]
    return Section("Comparison", blocks)
