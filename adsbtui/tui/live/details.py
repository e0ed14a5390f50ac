"""One aircraft of the live table, in full."""

from dataclasses import replace

from rich.table import Table
from rich.text import Text
from textual.containers import Vertical
from textual.widget import Widget
from textual.widgets import Static

from adsbtui.basics.times import duration
from adsbtui.live.plane import Details, Implausibility, Plane, SkyView
from adsbtui.live.watcher import Watcher
from adsbtui.quality.indicators import LABELS, meaning
from adsbtui.quality.meanings import containment
from adsbtui.quality.profiles import Profile, judge
from adsbtui.tui.indicators import BESIDE_LEVEL
from adsbtui.tui.live.columns import Judged, verdict_cell
from adsbtui.tui.live.history import history_drawing
from adsbtui.tui.live.marks import marker_of, site_scene
from adsbtui.tui.styles import BAD, FAINT, GOOD, plain
from adsbtui.tui.widgets.chart import Chart
from adsbtui.tui.widgets.map_view import MapView
from adsbtui.tui.widgets.page import Line, Sheet

_TICK_S = 0.1
_LARGE_WIDTH = 140
_LARGE_HEIGHT = 40
_WHY_NO_VALUE = {"unheard": "not heard yet", "absent": "not part of its version"}
WHY_IMPLAUSIBLE = {
    "horizon": "it claimed a place too far away to be heard from its altitude",
    "speed": "it claimed a ground speed too low for its altitude, or too high",
    "velocity": "its position did not move as its reported velocity says",
    "jump": "its track began anew at a place to which it cannot have flown",
}


def _facts(plane: Plane) -> list[str]:
    motion = plane.motion
    facts = []
    if plane.callsign:
        facts.append(plane.callsign)
    if motion.on_surface:
        facts.append("on the ground")
    elif motion.altitude_ft is not None:
        facts.append(f"{motion.altitude_ft} ft")
    if motion.speed_kt is not None:
        facts.append(f"{motion.speed_kt} kt")
    if motion.squawk:
        facts.append(f"squawk {motion.squawk}")
    if plane.position is not None:
        facts.append(str(plane.position))
    if motion.range_nm is not None:
        facts.append(f"{motion.range_nm:.0f} NM away")
    return facts


def _why_implausible(found: Implausibility) -> list[Text]:
    lines = [plain(f"What it reported {duration(found.age_s)} ago cannot be true:", BAD)]
    lines.extend(plain(f"  {check}: {WHY_IMPLAUSIBLE[check]}") for check in found.checks)
    return lines


def _summary(plane: Plane, profile_name: str, profile: Profile) -> Text:
    summary = Text.assemble(
        plain(", ".join(_facts(plane))),
        "\n",
        plain(f"{profile_name}: "),
        verdict_cell(Judged(plane, judge(plane.claims, profile))),
        plain(f", heard {plane.age_s:.0f} s ago by {plane.receiver}"),
    )
    if plane.implausibility:
        return Text("\n").join([summary, *_why_implausible(plane.implausibility)])
    return summary


def _version_in_words(plane: Plane) -> Text:
    words = meaning("version", plane.version) if plane.confirmed else "presumed, none announced yet"
    return Text(f"Version {plane.version}: {words}")


def _indicator_in_words(plane: Plane, key: str) -> Text:
    state, value = plane.readings[key]
    if value is None:
        return Text(f"{LABELS[key]}: {_WHY_NO_VALUE[state]}", FAINT)
    if key == plane.level_name and plane.integrity:
        # One NIC can stand for several radii, and the report itself says which.
        words = containment(plane.integrity.rc)
    else:
        words = meaning(key, value)
    if state == "stale":
        words += " (stale)"
    return Text(f"{LABELS[key]} {value}: {words}")


def _requirement(minimum: int | None, failed: bool, fresh: bool) -> tuple[Text, Text]:
    """What the profile asks of an indicator, and whether that is met."""
    needs = Text("" if minimum is None else f"needs {minimum} or more")
    if failed:
        return needs, Text("FAIL", BAD)
    if fresh and minimum is not None:
        return needs, Text("ok", GOOD)
    return needs, Text("")


def _indicator_table(plane: Plane, profile: Profile) -> Table:
    minimums = profile.limits(plane.version)
    failed = judge(plane.claims, profile).failed
    grid = Table.grid(padding=(0, 2))
    # Every aircraft has version 0 or more, so that is no requirement.
    least_version = profile.version if profile.version else None
    requirement = _requirement(least_version, "version" in failed, fresh=True)
    grid.add_row(_version_in_words(plane), *requirement)
    for key in (plane.level_name, *BESIDE_LEVEL):
        fresh = plane.readings[key].state == "fresh"
        requirement = _requirement(minimums.get(key), key in failed, fresh)
        grid.add_row(_indicator_in_words(plane, key), *requirement)
    return grid


def _last_frames(details: Details) -> Table:
    grid = Table.grid(padding=(0, 1))
    grid.add_column(no_wrap=True)
    for frame in details.frames:
        grid.add_row(Text(f"{frame.age_s:4.1f} s {frame.hex}", FAINT), plain(frame.words))
    return grid


def _panel(title: str, *content: Widget, id: str | None = None) -> Vertical:
    panel = Vertical(*content, id=id, classes="panel")
    panel.border_title = title
    return panel


class DetailsSheet(Sheet):
    """Follows one aircraft. The watcher gathers its history and frames only while this is open.

    A large terminal shows four panels at once. A small one scrolls, and leaves the map out.
    """

    DEFAULT_CSS = """
    DetailsSheet {
        .panel { height: auto; }
        #place { display: none; }

        &.large {
            Document { layout: grid; grid-size: 2 2; grid-columns: 2fr 3fr; }

            Document > .panel {
                height: 100%;
                padding: 0 1;
                border: round ansi_bright_black;
                border-title-color: ansi_default;
                border-title-style: bold;
            }

            #place { display: block; }
            #frames-heading { display: none; }
        }

        #indicators { margin-top: 1; }
    }
    """

    def __init__(self, watcher: Watcher, address: str, profile_name: str) -> None:
        self._summary = Line()
        self._indicators = Static(id="indicators")
        self._chart = Chart()
        self._frames = Static()
        self._site = site_scene(watcher.settings)
        self._map = MapView(self._site)
        self._map.can_focus = False
        self._place = _panel("Position", self._map, id="place")
        frames_heading = Static(Text("Last frames", "bold"), id="frames-heading")
        super().__init__(
            f"Aircraft {address}",
            _panel("Quality", self._summary, self._indicators),
            self._place,
            _panel("Last minutes", self._chart),
            _panel("Last frames", frames_heading, self._frames),
        )
        self._watcher = watcher
        self._address = address
        self._profile_name = profile_name
        self._shown_sky: SkyView | None = None

    def on_mount(self) -> None:
        self._watcher.show_details_of(self._address)
        self._tick()
        self.set_interval(_TICK_S, self._tick)

    def on_resize(self) -> None:
        width, height = self.size
        self.set_class(width >= _LARGE_WIDTH and height >= _LARGE_HEIGHT, "large")

    def on_unmount(self) -> None:
        self._watcher.show_details_of(None)

    def _tick(self) -> None:
        sky = self._watcher.sky
        if sky is None or sky is self._shown_sky:
            return
        self._shown_sky = sky
        plane = next((plane for plane in sky.planes if plane.address == self._address), None)
        if plane is None:
            self._summary.show(plain("It is no longer heard. This is how it was last seen.", BAD))
            return
        profile = self._watcher.settings.all_profiles[self._profile_name]
        self._summary.show(_summary(plane, self._profile_name, profile))
        self._indicators.update(_indicator_table(plane, profile))
        self._show_place(Judged(plane, judge(plane.claims, profile)))
        if sky.details and sky.details.address == self._address:
            self._chart.show(history_drawing(plane, sky.details.history))
            self._frames.update(_last_frames(sky.details))

    def _show_place(self, row: Judged) -> None:
        marker = marker_of(row, selected=True, labelled=True)
        self._map.show(replace(self._site, markers=[marker] if marker else []))
        title = "Position" if row.plane.position else "No position in the last minute"
        # Setting a title repaints the whole panel, even if the title is the same.
        if title != self._place.border_title:
            self._place.border_title = title
