"""The report as one HTML page that needs no network.

The page stays under 3 MB whatever the result's size, because each of its parts has a limit: the
rows of a table, the steps of a chart, the cells of a map, a section's remarks and any one text.
"""

import base64
import hashlib
import re
from importlib.resources import files

from jinja2 import Environment, PackageLoader, StrictUndefined
from markupsafe import Markup

from adsbtui.analysis.findings import findings
from adsbtui.basics.text import printable
from adsbtui.report import polar
from adsbtui.report.html_chapters import Chapter, chapters, evidence
from adsbtui.report.html_charts import chart, sparkline
from adsbtui.report.html_tables import page_table, shortened
from adsbtui.report.html_title import scope, title
from adsbtui.report.maps.result_scenes import RANGE, block_scene, result_scene
from adsbtui.report.maps.svg import svg_map
from adsbtui.report.model import Plot, Section
from adsbtui.report.overview import tiles
from adsbtui.results.schema import Result

_MOST_CHARACTERS = 1500
_LEADING_FIGURE = re.compile(r"([<>]?\d[\d,.]*(?<![,.])(?: %|[dhms](?: \d+[hms])?)?),?(.*)")
_UNBROKEN = re.compile(r"(\d[\d,.]* (?:%|km\b|NM\b|[NSEW]\b)|--[a-z-]+|\d{4}-\d\d-\d\d)")


def html_page(result: Result, sections: list[Section]) -> str:
    shown = chapters(sections)
    found = result.get("findings") or findings(result)
    script = _asset("sort.js")
    page = _environment().get_template("report.html")
    return page.render(
        result=result,
        title=title(result),
        scope=scope(result),
        tiles=tiles(result),
        findings=[(finding, evidence(finding, shown)) for finding in found],
        scene=result_scene(result),
        trend=_trend(shown),
        chapters=shown,
        style=_asset("report.css"),
        script=script,
        script_hash=base64.b64encode(hashlib.sha256(script.encode()).digest()).decode(),
    )


def _environment() -> Environment:
    environment = Environment(
        loader=PackageLoader("adsbtui.report"),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.filters |= {
        "text": _text,
        "unbroken": _unbroken,
        "kind": lambda block: type(block).__name__,
    }
    environment.globals |= {
        "RANGE": RANGE,
        "block_scene": block_scene,
        "chart": chart,
        "page_table": page_table,
        "polar": polar,
        "sparkline": sparkline,
        "split_figure": _split_figure,
        "svg_map": svg_map,
    }
    return environment


def _asset(name: str) -> str:
    return files("adsbtui.report").joinpath("templates", name).read_text(encoding="utf-8")


def _text(text: str) -> str:
    return printable(shortened(text, _MOST_CHARACTERS))


def _unbroken(text: str) -> Markup:
    """The text, in which no line ends within a flag or a date, or before a unit."""
    parts = _UNBROKEN.split(text)
    parts[1::2] = [Markup('<span class="unbroken">{}</span>').format(part) for part in parts[1::2]]
    return Markup().join(parts)


def _split_figure(text: str) -> tuple[str, str]:
    """A tile's text as the figure that is set large, and the words after it."""
    match = _LEADING_FIGURE.fullmatch(text)
    return (match[1], match[2]) if match else (text, "")


def _trend(shown: list[Chapter]) -> Plot | None:
    """The first plot of the trends, if it has the two values that a trend needs."""
    blocks = [block for chapter in shown if chapter.title == "Trends" for block in chapter.blocks]
    plot = next((block for block in blocks if isinstance(block, Plot)), None)
    if plot is None:
        return None
    known = [value for value in plot.series[0].values if value is not None]
    return plot if len(known) > 1 else None
