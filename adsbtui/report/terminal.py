"""Blocks as Rich renderables, for stdout and the TUI. All is `Text`, so nothing is markup."""

from dataclasses import dataclass

from rich.console import Console, ConsoleOptions, RenderResult
from rich.table import Table as RichTable
from rich.text import Text

from adsbtui.basics.text import printable
from adsbtui.report.document import visible
from adsbtui.report.model import (
    Block,
    Column,
    Facts,
    Map,
    Plot,
    Polar,
    Remark,
    Row,
    Section,
    Table,
    Value,
)
from adsbtui.report.polar import draw_polar
from adsbtui.report.terminal_map import draw_map

_EIGHTHS = " ▏▎▍▌▋▊▉"
_NARROWEST_BAR = 6
_WIDEST_BAR = 24
_GAP = 2


def bar(fraction: float, width: int, ascii_only: bool = False) -> str:
    """A bar that fills this fraction of `width`. Any fraction above zero is visible."""
    if fraction <= 0:
        return ""
    eighths = max(round(min(fraction, 1) * width * 8), 1)
    whole, rest = divmod(eighths, 8)
    if not ascii_only:
        return "█" * whole + _EIGHTHS[rest].strip()
    if rest >= 4:
        whole += 1
    return "#" * whole if whole else "."


def _cell(column: Column, value: Value, bar_width: int, ascii_only: bool) -> Text:
    if column.kind != "bar":
        return Text(column.show(value))
    if isinstance(value, int | float):
        return Text(bar(value, bar_width, ascii_only), "cyan")
    return Text("", "cyan")


def _bar_width(columns: dict[int, Column], rows: list[Row], width: int) -> int:
    """A bar gets the room that the other columns leave, within limits."""
    room = width
    for index, column in columns.items():
        if column.kind != "bar":
            texts = [column.title, *(column.show(row[index]) for row in rows)]
            room -= max(map(len, texts)) + _GAP
    return min(max(room, _NARROWEST_BAR), _WIDEST_BAR)


def _facts(facts: Facts) -> RichTable:
    grid = RichTable.grid(padding=(0, _GAP, 0, 0))
    grid.add_column(style="bold", no_wrap=True)
    grid.add_column(overflow="fold")
    for label, value in facts.items:
        grid.add_row(Text(printable(label)), Text(printable(value)))
    return grid


def _remark(remark: Remark) -> Text:
    text = printable(remark.text)
    return Text(f"! {text}", "yellow") if remark.warning else Text(text)


def _table(table: Table, width: int, ascii_only: bool) -> RichTable:
    rows = table.rows[: table.most]
    shown = {
        index: column
        for index, column in enumerate(table.columns)
        if column.min_terminal_width <= width
    }
    bar_width = _bar_width(shown, rows, width)
    drawn = RichTable(box=None, padding=(0, _GAP, 0, 0), pad_edge=False, header_style="underline")
    for index, column in shown.items():
        wraps = column.kind == "text" and index == max(shown)
        drawn.add_column(
            Text(column.title),
            justify="right" if column.kind in ("number", "share") else "left",
            no_wrap=not wraps,
            overflow="fold" if wraps else "ellipsis",
            width=bar_width if column.kind == "bar" else None,
            header_style="none" if column.kind == "bar" else None,
        )
    for row in rows:
        cells = [
            _cell(column, row[index], bar_width, ascii_only) for index, column in shown.items()
        ]
        drawn.add_row(*cells)
    return drawn


@dataclass(frozen=True)
class Drawn:
    """A block at whatever width it is given. Plots are left to the TUI; their tables have bars."""

    block: Block
    ascii_only: bool = False

    def __rich_console__(self, console: Console, options: ConsoleOptions) -> RenderResult:
        block = self.block
        if isinstance(block, Remark):
            yield _remark(block)
            return
        if block.title:
            yield Text(printable(block.title), "bold")
        if isinstance(block, Map):
            yield draw_map(block, options.max_width)
        elif isinstance(block, Polar):
            yield draw_polar(block, options.max_width, self.ascii_only or options.ascii_only)
        elif isinstance(block, Facts):
            yield _facts(block)
        elif isinstance(block, Table):
            yield _table(block, options.max_width, self.ascii_only or options.ascii_only)
            if block.most is not None and len(block.rows) > block.most:
                more = len(block.rows) - block.most
                yield Text(f"... and {more:,} more in the JSON and the exports")
            if block.note:
                yield Text(block.note, "italic")


def print_sections(console: Console, sections: list[Section], ascii_only: bool = False) -> None:
    for section in sections:
        if blocks := [block for block in visible(section) if not isinstance(block, Plot)]:
            rule = "=" if ascii_only else "━"
            console.rule(
                Text(printable(section.title), "bold"), characters=rule, align="left", style="none"
            )
            for block in blocks:
                console.print(Drawn(block, ascii_only))
                console.line()
