"""Blocks as Rich renderables, for stdout and for the TUI. Everything is `Text`, so nothing is markup."""

from dataclasses import dataclass

from rich.console import Console, ConsoleOptions, RenderResult
from rich.table import Table as RichTable
from rich.text import Text

from adsbtui.basics.text import printable
from adsbtui.report.document import visible
from adsbtui.report.model import Block, Column, Facts, Map, Plot, Remark, Section, Table, Value
from adsbtui.report.terminal_map import draw_map

_EIGHTHS = " ▏▎▍▌▋▊▉"
_BAR_WIDTHS = (6, 24)
_GAP = 2


def bar(fraction: float, width: int, ascii_only: bool = False) -> str:
    """Anything above zero shows."""
    eighths = max(round(min(fraction, 1) * width * 8), fraction > 0)
    if ascii_only:
        return "#" * ((eighths + 4) // 8) or "." * (eighths > 0)
    return "█" * (eighths // 8) + _EIGHTHS[eighths % 8].strip()


def _cell(column: Column, value: Value, bar_width: int, ascii_only: bool) -> Text:
    if column.kind == "bar":
        return Text(
            bar(value, bar_width, ascii_only) if isinstance(value, int | float) else "", "cyan"
        )
    return Text(column.show(value))


def _table(table: Table, width: int, ascii_only: bool) -> RichTable:
    rows = table.rows[: table.most]
    shown = [(index, column) for index, column in enumerate(table.columns) if column.needs <= width]
    widths = {
        index: max(len(column.title), *(len(column.show(row[index])) for row in rows))
        for index, column in shown
        if column.kind != "bar"
    }
    bar_width = min(
        max(width - sum(widths.values()) - _GAP * len(widths), _BAR_WIDTHS[0]), _BAR_WIDTHS[1]
    )
    drawn = RichTable(box=None, padding=(0, _GAP, 0, 0), pad_edge=False, header_style="underline")
    for index, column in shown:
        wraps = column.kind == "text" and index == shown[-1][0]
        drawn.add_column(
            Text(column.title),
            justify="right" if column.kind in ("number", "share") else "left",
            no_wrap=not wraps,
            overflow="fold" if wraps else "ellipsis",
            width=bar_width if column.kind == "bar" else None,
            header_style="none" if column.kind == "bar" else None,
        )
    for row in rows:
        drawn.add_row(
            *(_cell(column, row[index], bar_width, ascii_only) for index, column in shown)
        )
    return drawn


@dataclass(frozen=True)
class Drawn:
    """A block at whatever width it is given. Plots are left to the TUI; their tables have bars."""

    block: Block
    ascii_only: bool = False

    def __rich_console__(self, console: Console, options: ConsoleOptions) -> RenderResult:
        block = self.block
        if isinstance(block, Remark):
            yield (
                Text(f"! {printable(block.text)}", "yellow")
                if block.warning
                else Text(printable(block.text))
            )
            return
        if block.title:
            yield Text(printable(block.title), "bold")
        if isinstance(block, Map):
            yield draw_map(block, options.max_width)
        elif isinstance(block, Facts):
            grid = RichTable.grid(padding=(0, _GAP, 0, 0))
            grid.add_column(style="bold", no_wrap=True)
            grid.add_column(overflow="fold")
            for label, value in block.items:
                grid.add_row(Text(printable(label)), Text(printable(value)))
            yield grid
        elif isinstance(block, Table):
            yield _table(block, options.max_width, self.ascii_only or options.ascii_only)
            if (more := len(block.rows) - (block.most or len(block.rows))) > 0:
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
