"""A result on stdout: one page for a terminal, or some or all of its sections."""

from collections.abc import Sequence

from rich.console import Console, Group, RenderableType
from rich.text import Text

from adsbtui.basics.text import counted, printable
from adsbtui.report.document import sections, visible
from adsbtui.report.maps.result_scenes import block_scene
from adsbtui.report.maps.terminal import printed_map
from adsbtui.report.model import Map, Table, when
from adsbtui.report.query_words import asked
from adsbtui.report.section_names import FINDINGS
from adsbtui.report.terminal import Drawn, print_heading, print_sections
from adsbtui.report.terminal_overview import Overview
from adsbtui.results.findings import FindingKind
from adsbtui.results.schema import Result

_SPARE_LINES = 3
"""For the command line above the page, and a remark and the prompt below it."""
_USUAL = {
    ("Window", "all"),
    ("Area", "everywhere"),
    ("Method", "standard"),
    ("Query", "not available"),
}
"""What goes without saying."""
_LONGEST_INPUT = 60
_LEAST_MAP_LINES = 20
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
    console.print(overview)
    if room > 0:
        console.line()
        _print_evidence(console, result, room - 1, ascii_only)
    console.print(footer)


def _height(console: Console, renderable: RenderableType) -> int:
    return len(console.render_lines(renderable, pad=False))


def _print_evidence(console: Console, result: Result, room: int, ascii_only: bool) -> None:
    """Fills at most `room` lines with what best bears the findings out. Nothing is cut short."""
    if not result["input"]["positions"]["inside"]:
        return
    blocks = {section.title: visible(section) for section in sections(result)}

    def offer(renderable: RenderableType) -> None:
        nonlocal room
        height = _height(console, renderable) + 1
        if height <= room:
            room -= height
            console.print(renderable)
            console.line()

    def offer_table(title: str) -> None:
        if table := next((block for block in blocks[title] if isinstance(block, Table)), None):
            offer(Drawn(table, ascii_only))

    maps = [block for block in blocks["Interference"] if isinstance(block, Map)]
    has_events = bool(result["interference"] and result["interference"]["events"])
    if has_events and maps and room >= _LEAST_MAP_LINES:
        offer(_fitted_map(console, maps[0], room - 1, ascii_only))
    offer_table("Requirements")
    if has_events:
        offer_table("Interference")
    if result["trends"] and len(result["trends"]["points"]) > 1:
        offer_table("Trends")


def _fitted_map(console: Console, block: Map, lines: int, ascii_only: bool) -> Group:
    """The map under its title, in at most so many lines."""
    drawn = printed_map(
        block_scene(block),
        console.width,
        ascii_only or console.options.ascii_only,
        has_colour=console.color_system is not None and not console.no_color,
        most_lines=lines - 1,
    )
    return Group(Text(printable(block.title), "bold"), drawn)


def _asked_text(result: Result) -> str:
    facts = dict(fact for fact in asked(result) if fact not in _USUAL)
    facts.pop("Input")
    parts = [_input_text(result["query"]["paths"])]
    if "Window" not in facts and (coverage := result["coverage"]):
        parts.append(_extent(coverage["start"], coverage["end"]))
    parts += [f"{label.lower()} {text}" for label, text in facts.items()]
    return printable("; ".join(parts))


def _input_text(paths: list[str]) -> str:
    first = paths[0] if paths else "no input"
    if len(first) > _LONGEST_INPUT:
        first = "..." + first[-_LONGEST_INPUT:]
    return f"{first} and {len(paths) - 1:,} more" if len(paths) > 1 else first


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
