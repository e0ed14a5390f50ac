"""What a report is made of. The terminal, the TUI, the HTML page and the CSV files all draw from this."""

from dataclasses import dataclass, field
from typing import Literal

from adsbtui.basics.text import printable
from adsbtui.results.schema import AreaDict, Cell, PointDict, Trends

Value = str | int | float | None
"""None is "not available"."""

NOT_AVAILABLE = "n/a"


@dataclass(frozen=True)
class Column:
    title: str
    kind: Literal["text", "number", "share", "bar"] = "text"
    """A share, and the length of a bar, is a fraction of 1."""
    needs: int = 0
    """A narrower terminal leaves this column out."""
    decimals: int = 2

    def show(self, value: Value) -> str:
        if value is None:
            return NOT_AVAILABLE
        if isinstance(value, str):
            return printable(value)
        return percent(value, self.decimals) if self.kind == "share" else f"{value:,}"


@dataclass(frozen=True)
class Table:
    title: str
    columns: tuple[Column, ...]
    rows: list[tuple[Value, ...]]
    note: str = ""
    csv: str = ""
    """The CSV file that holds these rows; tables may share one."""
    only_csv: bool = False
    context: dict[str, Value] = field(default_factory=dict)
    """Leading cells in that file, which say what the title says here."""
    most: int | None = None
    """Rows that a terminal prints; files hold them all."""


@dataclass(frozen=True)
class Facts:
    title: str
    items: list[tuple[str, str]]


@dataclass(frozen=True)
class Remark:
    text: str
    warning: bool = False


@dataclass(frozen=True)
class Series:
    name: str
    values: list[float | None]
    """None is a gap."""


@dataclass(frozen=True)
class Plot:
    title: str
    trends: Trends
    series: list[Series]
    is_share: bool = False


@dataclass(frozen=True)
class Map:
    title: str
    cell_deg: float
    cells: list[Cell]
    receiver: PointDict | None
    area: AreaDict | None


Block = Table | Facts | Remark | Plot | Map


@dataclass(frozen=True)
class Section:
    title: str
    blocks: list[Block]


def share(part: float, whole: float) -> float | None:
    return part / whole if whole else None


def percent(fraction: float | None, decimals: int = 2) -> str:
    """Never rounds to 0 or to 100 what is not."""
    if fraction is None:
        return NOT_AVAILABLE
    least = 10.0**-decimals
    if 0 < fraction * 100 < least / 2:
        return f"<{least:.{decimals}f} %"
    if 100 - least / 2 <= fraction * 100 < 100:
        return f">{100 - least:.{decimals}f} %"
    return f"{fraction * 100:.{decimals}f} %"


def when(iso_time: str | None, offset_s: float | None = None) -> str | None:
    """A result's time for people. Without a date, it is the time since the first message."""
    if iso_time:
        return iso_time[:19].replace("T", " ")
    if offset_s is None:
        return None
    minutes, seconds = divmod(round(offset_s), 60)
    return f"+{minutes // 60}:{minutes % 60:02}:{seconds:02}"


COUNT = Column("Count", "number")
SHARE = Column("Share", "share")
BAR = Column("", "bar")
