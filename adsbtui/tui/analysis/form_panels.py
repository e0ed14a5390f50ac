"""What stands around the fields: help, the command, the input, the profiles and the map."""

import math

from rich.table import Table
from rich.text import Text
from textual.app import ComposeResult
from textual.containers import Vertical
from textual.widget import Widget

from adsbtui.analysis.query import Query
from adsbtui.basics.geo import Area, Point
from adsbtui.basics.text import counted, size
from adsbtui.config.settings import Settings
from adsbtui.quality.indicators import CRITERIA, LABELS
from adsbtui.quality.profiles import Profile
from adsbtui.report.maps.result_scenes import query_area, query_receivers
from adsbtui.report.maps.scene import Scene
from adsbtui.tui.analysis.command_line import wrapped
from adsbtui.tui.analysis.fields import Field
from adsbtui.tui.analysis.holdings import Holdings
from adsbtui.tui.styles import FAINT, plain
from adsbtui.tui.widgets.map_view import MapView

_SIZE_WIDTH = 7
_LONGEST_LABEL = 40


def _minima(profile: Profile, of_version_1: str = "") -> dict[str, str]:
    """The criteria that it asks for. Any version is at least 0."""
    minima = {key: getattr(profile, key) for key in CRITERIA}
    texts = {key: str(least) for key, least in minima.items() if least}
    if profile.sil_v1 is not None:
        texts["sil"] = f"{profile.sil or 0} ({profile.sil_v1}{of_version_1})"
    return texts


def _profile_words(profile: Profile) -> str:
    minima = _minima(profile, of_version_1=" in version 1")
    limits = ", ".join(f"{LABELS[key]} {least}" for key, least in minima.items())
    return f"At least {limits}." if limits else ""


def _area_words(area: Area) -> str:
    if area.circle:
        words = str(area.circle)
    elif area.polygons:
        words = counted(len(area.polygons), "polygon")
    else:
        words = f"{Point(area.south, area.west)} to {Point(area.north, area.east)}"
    return f"{words}, with altitude limits." if area.has_limits else f"{words}."


def field_help(field: Field, value: str, settings: Settings) -> Text:
    """What a field means. For a choice, also what its value stands for, and all its options."""
    words = field.help
    if field.name == "profile":
        words += f" {_profile_words(settings.all_profiles[value])}"
    elif field.name == "area" and value in settings.areas:
        words += f" {_area_words(settings.areas[value])}"
    elif field.name == "area" and value in settings.area_problems:
        words = f"Its file could not be read: {settings.area_problems[value]}"
    text = plain(words)
    if field.options:
        listed = [
            plain(f"[{option}]", "bold") if option == value else plain(option, FAINT)
            for option in field.options(settings)
        ]
        text.append("\n").append(Text("  ").join(listed))
    return text


def profiles_table(profiles: dict[str, Profile], chosen: str) -> Table:
    table = Table(box=None, padding=(0, 2, 0, 0), pad_edge=False, header_style="bold", expand=True)
    table.add_column("", no_wrap=True)
    for key in CRITERIA:
        table.add_column(LABELS[key], justify="right")
    table.add_column("", no_wrap=True, ratio=1)
    for name, profile in profiles.items():
        minima = _minima(profile)
        table.add_row(
            plain(f"> {name}" if name == chosen else f"  {name}"),
            *(minima.get(key, "-") for key in CRITERIA),
            plain(profile.description),
            style="bold cyan" if name == chosen else "",
        )
    return table


class CommandPanel(Widget):
    """The command that asks the same. It has no sides, so that it can be copied as it stands."""

    DEFAULT_CSS = """
    CommandPanel {
        height: auto;
        max-height: 100%;
        padding: 0 1;
        border-top: solid ansi_bright_black;
        border-title-color: ansi_default;
        border-title-style: bold;
    }
    """
    BORDER_TITLE = " The same from a shell "

    _parts: list[str] | None = None
    _remark = ""

    def show(self, parts: list[str], remark: str) -> None:
        if (parts, remark) != (self._parts, self._remark):
            self._parts = parts
            self._remark = remark
            self.refresh(layout=True)

    def render(self) -> Text:
        lines = [plain(line) for line in wrapped(self._parts or [], self.size.width or 80)]
        if self._remark:
            lines.append(plain(f"# {self._remark}", FAINT))
        return Text("\n").join(lines)


class HoldingsPanel(Widget):
    """The size of what is to be read, by day, hour or file. It shows as many as fit."""

    DEFAULT_CSS = "HoldingsPanel { height: 1fr; padding: 0 1; }"

    _holdings: Holdings | None = None

    def show(self, title: str, holdings: Holdings) -> None:
        self._holdings = holdings
        self.border_title = plain(f"{title}: {holdings.words()}")
        self.refresh()

    def render(self) -> Text:
        if self._holdings is None:
            return Text()
        if not self._holdings.files:
            return plain("Nothing here. Press f to choose recordings, or r to record.")
        parts = self._holdings.parts
        room = self.size.height
        shown = parts if len(parts) <= room else parts[: max(room - 1, 0)]
        largest = max((amount for _, amount in shown), default=0) or 1
        label_width = min(max((len(label) for label, _ in shown), default=0), _LONGEST_LABEL)
        bar_width = max(self.size.width - label_width - _SIZE_WIDTH - 3, 0)
        lines = []
        for label, amount in shown:
            line = plain(label)
            line.truncate(label_width, overflow="ellipsis", pad=True)
            line.append(f" {size(amount):>{_SIZE_WIDTH}}  ")
            lines.append(line.append("━" * math.ceil(amount / largest * bar_width), "cyan"))
        if len(shown) < len(parts):
            lines.append(plain(f"and {len(parts) - len(shown):,} more", FAINT))
        return Text("\n").join(lines)


class Leftover(Vertical):
    """Takes the lines that the fields leave, and hides each panel that would be cut short."""

    DEFAULT_CSS = "Leftover { height: 1fr; min-height: 0; }"

    def __init__(self, least_heights: dict[Widget, int]) -> None:
        super().__init__(*least_heights)
        self._least_heights = least_heights

    def on_resize(self) -> None:
        for panel, least in self._least_heights.items():
            panel.display = self.size.height >= least


def scene_of(query: Query) -> Scene:
    described = query.describe()
    return Scene(receivers=query_receivers(described), area=query_area(described))


class PlacePanel(Vertical):
    """The area and the reference on a map, which is not drawn until there is a scene."""

    BORDER_TITLE = "Area and reference"

    def __init__(self) -> None:
        super().__init__(classes="frame")
        self.map = MapView(Scene())
        self.map.can_focus = False
        self.map.display = False

    def compose(self) -> ComposeResult:
        yield self.map

    def show(self, scene: Scene) -> None:
        if scene != self.map.scene:
            self.map.show(scene)
            self.map.action_fit()
        self.map.display = True
