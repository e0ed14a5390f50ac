"""The tiles and the findings as Rich renderables. All is `Text`, so nothing is markup."""

import textwrap
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from rich import box
from rich.cells import cell_len
from rich.console import Console, ConsoleOptions, RenderResult
from rich.panel import Panel
from rich.table import Table
from rich.text import Text

from adsbtui.basics.text import printable
from adsbtui.report.charts.figure import BAR_LEVELS
from adsbtui.report.overview import Tile, tiles
from adsbtui.results.findings import Finding, Severity
from adsbtui.results.schema import Result

_MARKS: dict[Severity, tuple[str, str]] = {
    "alert": ("!!", "bold red"),
    "caution": (" !", "bold yellow"),
    "note": (" -", "none"),
}
_FLAT_ABOVE = 0.8
"""A sparkline spans at least from here to 1, so that calm traffic does not look dramatic."""
_SHORTEST_SPARKLINE = 6
_LONGEST_SPARKLINE = 24
_FRAME = len("|  |")
_GAP = "  "
_NO_BREAK = "\N{NO-BREAK SPACE}"


def sparkline(values: Sequence[float | None], width: int) -> str:
    """Shares in at most `width` cells. A cell shows the worst of its values; a gap is blank."""
    cells = min(width, len(values))
    lowest: list[float | None] = []
    for cell in range(cells):
        part = values[cell * len(values) // cells : (cell + 1) * len(values) // cells]
        lowest.append(min((value for value in part if value is not None), default=None))
    floor = min([_FLAT_ABOVE, *(value for value in lowest if value is not None)])
    drawn = ""
    for value in lowest:
        if value is None:
            drawn += " "
        else:
            height = min(value - floor, 1 - floor) / (1 - floor)
            drawn += BAR_LEVELS[round(height * (len(BAR_LEVELS) - 1))]
    return drawn


def _least_width(tile: Tile, ascii_only: bool) -> int:
    text = cell_len(tile.text)
    if tile.values and not ascii_only:
        text += len(_GAP) + min(len(tile.values), _SHORTEST_SPARKLINE)
    return max(text, cell_len(tile.title) + len(_GAP)) + _FRAME


def _box(tile: Tile, width: int, ascii_only: bool) -> Panel:
    text = Text(tile.text, no_wrap=True, overflow="crop")
    text.stylize("bold")
    room = min(width - _FRAME - cell_len(tile.text) - len(_GAP), _LONGEST_SPARKLINE)
    if tile.values and room > 1 and not ascii_only:
        text.append(_GAP + sparkline(tile.values, room), "cyan")
    frame = box.ASCII if ascii_only else box.SQUARE
    return Panel(text, frame, title=Text(tile.title), title_align="left", width=width)


def _tile_row(all_tiles: list[Tile], width: int, ascii_only: bool) -> Table:
    """As many tiles as fit, which share the spare room evenly."""
    least = [_least_width(tile, ascii_only) for tile in all_tiles]
    while len(least) > 1 and sum(least) > width:
        least.pop()
    spare, rest = divmod(width - sum(least), len(least))
    widths = [needed + spare for needed in least]
    widths[0] += rest
    row = Table.grid()
    row.add_row(*(_box(*sized, ascii_only) for sized in zip(all_tiles, widths, strict=False)))
    return row


def finding_lines(finding: Finding, width: int) -> Iterator[Text]:
    """The sentence beside its mark. A number stays on one line with its percent sign."""
    mark = Text(*_MARKS[finding["severity"]])
    style = "bold" if finding["severity"] == "alert" else "none"
    joined = printable(finding["text"]).replace(" %", f"{_NO_BREAK}%")
    for line in textwrap.wrap(joined, max(width - len("!! "), 1), break_on_hyphens=False):
        yield Text.assemble(mark, " ", (line.replace(_NO_BREAK, " "), style))
        mark = Text("  ")


@dataclass(frozen=True)
class Overview:
    """The row of tiles, and the findings under it, at whatever width it is given."""

    result: Result
    ascii_only: bool = False

    def __rich_console__(self, console: Console, options: ConsoleOptions) -> RenderResult:
        ascii_only = self.ascii_only or options.ascii_only
        yield _tile_row(tiles(self.result), options.max_width, ascii_only)
        for finding in self.result.get("findings", []):
            yield from finding_lines(finding, options.max_width)
