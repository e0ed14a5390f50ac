"""A result on stdout: one page for a terminal, or some or all of its sections."""

from collections.abc import Iterator, Sequence

from rich.console import Console, RenderableType
from rich.text import Text

from adsbtui.basics.text import counted, printable
from adsbtui.report.document import sections, visible
from adsbtui.report.model import Block, Map, Table, when
from adsbtui.report.section_names import FINDINGS
from adsbtui.report.sections.summary import asked
from adsbtui.report.terminal import Drawn, print_heading, print_sections
from adsbtui.report.terminal_overview import Overview
from adsbtui.results.findings import FindingKind
from adsbtui.results.schema import Result

_SPARE_LINES = 3
"""For the command line above the page, and a remark and the prompt below it."""
_USUAL = {("Window", "all"), ("Area", "everywhere"), ("Method", "standard")}
"""What goes without saying."""
_LONGEST_INPUT = 60
_EVIDENCE: dict[FindingKind, str] = {
    "interference": "interference",
    "degraded": "interference",
    "spoofing": "plausibility",
    "implausible": "plausibility",
    "equipment": "aircraft",
    "requirement": "requirements",
}


def print_titled(
    console: Console, result: Result, titles: Sequence[str], ascii_only: bool = False
) -> None:
    """The sections that have these titles, in that order."""
    by_title = {section.title: section for section in sections(result)}
    for title in titles:
        if title == FINDINGS:
            print_heading(console, title, ascii_only)
            console.print(Overview(result, ascii_only))
            console.line()
        else:
            print_sections(console, [by_title[title]], ascii_only)


def print_page(console: Console, result: Result, ascii_only: bool = False) -> None:
    """Every finding, however small the terminal is, and as much more as it has room for."""
    overview = Overview(result, ascii_only)
    footer = Text(f"{_asked_text(result)}\n{_hint(result)}")
    room = console.height - _SPARE_LINES - _height(console, overview) - _height(console, footer)
    is_spaced = room > 0
    room -= 1
    console.print(overview)
    for block in _extras(result):
        drawn = Drawn(block, ascii_only)
        height = 1 + _height(console, drawn)
        if height <= room:
            room -= height
            console.line()
            console.print(drawn)
    if is_spaced:
        console.line()
    console.print(footer)


def _height(console: Console, renderable: RenderableType) -> int:
    return len(console.render_lines(renderable, pad=False))


def _extras(result: Result) -> Iterator[Block]:
    """What best bears the findings out, the most telling first."""
    if not result["input"]["positions"]["inside"]:
        return
    blocks = {section.title: visible(section) for section in sections(result)}
    yield from _first(blocks["Requirements"], Table)
    if result["interference"] and result["interference"]["events"]:
        yield from _first(blocks["Interference"], Map)
        yield from _first(blocks["Interference"], Table)
    if result["trends"] and len(result["trends"]["points"]) > 1:
        yield from _first(blocks["Trends"], Table)


def _first(blocks: list[Block], kind: type[Block]) -> list[Block]:
    return [block for block in blocks if isinstance(block, kind)][:1]


def _asked_text(result: Result) -> str:
    facts = dict(fact for fact in asked(result) if fact not in _USUAL)
    source = facts.pop("Input")
    if len(source) > _LONGEST_INPUT:
        source = "..." + source[-_LONGEST_INPUT:]
    facts.pop("Query", None)
    parts = [source]
    if "Window" not in facts and (coverage := result["coverage"]):
        parts.append(_extent(coverage["start"], coverage["end"]))
    parts += [f"{label.lower()} {text}" for label, text in facts.items()]
    return printable("; ".join(parts))


def _extent(start: str, end: str) -> str:
    first_day, first_time = str(when(start)).split()
    last_day, last_time = str(when(end)).split()
    until = last_time if last_day == first_day else f"{last_day} {last_time}"
    return f"{first_day} {first_time} to {until} UTC"


def _hint(result: Result) -> str:
    """It suggests the section that holds the evidence for the gravest finding."""
    kinds = [finding["kind"] for finding in result.get("findings", [])]
    section = next((_EVIDENCE[kind] for kind in kinds if kind in _EVIDENCE), None)
    if not result["warnings"]:
        return f"More: --full, or --section {section or 'input'} (--help names the others)"
    warnings = f"--section input for {counted(len(result['warnings']), 'warning')}"
    if section:
        return f"More: --full, --section {section}, or {warnings}"
    return f"More: --full, or {warnings}"
