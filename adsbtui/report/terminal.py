"""Blocks as Rich renderables, for stdout and the TUI. All is `Text`, so nothing is markup."""

from collections.abc import Iterator
from dataclasses import dataclass

from rich.console import Console, ConsoleOptions, Group, RenderableType, RenderResult
from rich.segment import Segment
from rich.table import Table as RichTable
from rich.text import Text

from adsbtui.basics.text import printable
from adsbtui.report.charts.figure import Look, draw
from adsbtui.report.charts.plots import plot_figure
from adsbtui.report.document import visible
from adsbtui.report.maps.result_scenes import block_scene
from adsbtui.report.maps.terminal import printed_map
from adsbtui.report.model import (
    Block,
    Facts,
    Map,
    Plot,
    Polar,
    Remark,
    Section,
    Table,
)
from adsbtui.report.polar import draw_polar
from adsbtui.report.terminal_table import GAP, draw_table
from adsbtui.report.terminal_table import bar as bar

_PLOT_ROWS = 11


def _facts(facts: Facts) -> RichTable:
    grid = RichTable.grid(padding=(0, GAP, 0, 0))
    grid.add_column(style="bold", no_wrap=True)
    grid.add_column(overflow="fold")
    for label, value in facts.items:
        grid.add_row(Text(printable(label)), Text(printable(value)))
    return grid


def _remark(remark: Remark) -> Text:
    text = printable(remark.text)
    return Text(f"! {text}", "yellow") if remark.warning else Text(text)


def _rest(table: Table) -> Text:
    more = len(table.rows) - len(table.rows[: table.most])
    name = table.whole_in or table.csv
    where = f"{name}.csv of an export" if name else "the JSON"
    return Text(f"... and {more:,} more in {where}")


def _trimmed(line: list[Segment]) -> list[Segment]:
    """A line without its trailing blanks, which are noise in a file or a mail."""
    for index in reversed(range(len(line))):
        text, style, _ = line[index]
        if style and style.bgcolor:
            return line[: index + 1]
        if text.strip(" "):
            return [*line[:index], Segment(text.rstrip(" "), style)]
    return []


@dataclass(frozen=True)
class Drawn:
    """A block at whatever width it is given."""

    block: Block
    ascii_only: bool = False

    def __rich_console__(self, console: Console, options: ConsoleOptions) -> RenderResult:
        parts = Group(*self._parts(console, options))
        for line in console.render_lines(parts, options.reset_height(), pad=False):
            yield from _trimmed(line)
            yield Segment.line()

    def _parts(self, console: Console, options: ConsoleOptions) -> Iterator[RenderableType]:
        block = self.block
        if isinstance(block, Remark):
            yield _remark(block)
            return
        ascii_only = self.ascii_only or options.ascii_only
        has_colour = console.color_system is not None and not console.no_color
        if isinstance(block, Plot):
            look = Look(ascii_only, has_colour)
            yield draw(plot_figure(block), options.max_width, _PLOT_ROWS, look)
            return
        if block.title:
            yield Text(printable(block.title), "bold")
        if isinstance(block, Map):
            yield printed_map(block_scene(block), options.max_width, ascii_only, has_colour)
        elif isinstance(block, Polar):
            yield draw_polar(block, options.max_width, ascii_only)
        elif isinstance(block, Facts):
            yield _facts(block)
        elif isinstance(block, Table):
            yield draw_table(block, options.max_width, ascii_only)
            if block.most is not None and len(block.rows) > block.most:
                yield _rest(block)
            if block.note:
                yield Text(block.note, "italic")


def print_heading(console: Console, title: str, ascii_only: bool = False) -> None:
    rule = "=" if ascii_only else "━"
    console.rule(Text(printable(title), "bold"), characters=rule, align="left", style="none")


def print_sections(console: Console, sections: list[Section], ascii_only: bool = False) -> None:
    for section in sections:
        if blocks := visible(section):
            print_heading(console, section.title, ascii_only)
            for block in blocks:
                console.print(Drawn(block, ascii_only))
                console.line()
