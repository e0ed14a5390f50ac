"""The report as one HTML page that needs no network."""

import math

from jinja2 import Environment, PackageLoader, StrictUndefined

from adsbtui.basics.text import printable
from adsbtui.report import map_frame, polar, scales
from adsbtui.report.document import visible
from adsbtui.report.model import Section
from adsbtui.report.sections.summary import headline
from adsbtui.results.schema import Result

_MOST_DEGREE_STEPS = 8


def _degree_ticks(low: float, high: float) -> list[float]:
    step = scales.round_step((high - low) / _MOST_DEGREE_STEPS)
    return [n * step for n in range(math.ceil(low / step), math.floor(high / step) + 1)]


def html_page(result: Result, sections: list[Section]) -> str:
    environment = Environment(
        loader=PackageLoader("adsbtui.report"),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.filters |= {"printable": printable, "kind": lambda block: type(block).__name__}
    environment.globals |= {"scales": scales, "maps": map_frame, "degree_ticks": _degree_ticks}
    environment.globals["polar"] = polar
    shown = [(section.title, blocks) for section in sections if (blocks := visible(section))]
    return environment.get_template("report.html").render(
        result=result, headline=headline(result), sections=shown
    )
