"""One aircraft of the live table, in full."""

import math
from collections.abc import Callable

from rich.console import Group
from rich.table import Table
from rich.text import Text
from textual.widgets import Static

from adsbtui.live.plane import Details, Plane, SkyView, Step
from adsbtui.live.watcher import Watcher
from adsbtui.quality.profiles import Profile, judge
from adsbtui.quality.words import LABELS, containment, meaning
from adsbtui.tui.live.columns import altitude_text, verdict_cell
from adsbtui.tui.styles import BAD, FAINT, GOOD, plain
from adsbtui.tui.widgets.chart import Chart, Drawing, Run
from adsbtui.tui.widgets.page import Line, Sheet

_BREAK_S = 30
_NO_VALUE = {"unheard": "not heard yet", "absent": "not part of its version"}


def _summary(plane: Plane, profile_name: str, profile: Profile) -> Text:
    facts = (
        plane.callsign,
        "on the ground"
        if plane.motion.on_surface
        else altitude_text(plane) and f"{altitude_text(plane)} ft",
        None if plane.motion.speed_kt is None else f"{plane.motion.speed_kt} kt",
        plane.motion.squawk and f"squawk {plane.motion.squawk}",
        str(plane.motion.position) if plane.motion.position else None,
        None if plane.motion.range_nm is None else f"{plane.motion.range_nm:.0f} NM away",
    )
    heard = f", heard {plane.age_s:.0f} s ago by {plane.receiver}"
    verdict = (
        plain(f"{profile_name}: ")
        .append(*verdict_cell(judge(plane.claims, profile)))
        .append_text(plain(heard))
    )
    return Text("\n").join([plain(", ".join(filter(None, facts))), verdict])


def _indicators(plane: Plane, profile: Profile) -> Table:
    limits, failed = profile.limits(plane.version), judge(plane.claims, profile).failed
    grid = Table.grid(padding=(0, 2))

    def add(name: str, words: Text, limit: int | None, judged: bool) -> None:
        outcome = (
            Text("FAIL", BAD)
            if name in failed
            else Text("ok" * (judged and limit is not None), GOOD)
        )
        grid.add_row(words, Text("" if limit is None else f"needs {limit} or more"), outcome)

    words = meaning("version", plane.version) if plane.confirmed else "presumed, none announced yet"
    add("version", Text(f"Version {plane.version}: {words}"), profile.version or None, True)
    for name in (plane.level_name, "nac_p", "nac_v", "sil", "sda", "gva", "nic_baro"):
        state, value = plane.readings[name]
        if value is None:
            add(name, Text(f"{LABELS[name]}: {_NO_VALUE[state]}", FAINT), limits.get(name), False)
            continue
        words = (
            containment(plane.integrity.rc)
            if name == plane.level_name and plane.integrity
            else meaning(name, value)
        )
        add(
            name,
            Text(f"{LABELS[name]} {value}: {words}{' (stale)' * (state == 'stale')}"),
            limits.get(name),
            state == "fresh",
        )
    return grid


def _runs(history: list[Step], value: Callable[[Step], int | None]) -> list[Run]:
    runs: list[list[tuple[float, float]]] = []
    for step in history:
        if (level := value(step)) is not None:
            if not runs or step.start_s - runs[-1][-1][0] * 60 > _BREAK_S:
                runs.append([])
            runs[-1] += [(step.start_s / 60, level), (min(step.end_s, 0) / 60, level)]
    return list(runs)


def _drawing(plane: Plane, history: list[Step]) -> Drawing:
    minutes = 5 * max(1, math.ceil(-min((step.start_s for step in history), default=0) / 300))
    lines = {LABELS[plane.level_name]: _runs(history, lambda step: step.level)}
    if plane.version:
        lines["NACp"] = _runs(history, lambda step: step.nac_p)
    ticks: dict[float, str] = {
        -n: f"-{n} min" if n else "now" for n in range(0, minutes + 1, minutes // 5)
    }
    title = "History" if plane.version else "History of NUCp"
    return Drawing(
        title, dict(lines), (-minutes, 0), ticks, {level: str(level) for level in (0, 4, 8, 12)}
    )


def _frames(details: Details) -> Group:
    grid = Table.grid(padding=(0, 1))
    grid.add_column(no_wrap=True)
    for frame in details.frames:
        grid.add_row(Text(f"{frame.age_s:4.1f} s {frame.hex}", FAINT), plain(frame.words))
    return Group(Text("Last frames", "bold"), grid)


class DetailsSheet(Sheet):
    def __init__(self, watcher: Watcher, address: str, profile_name: str) -> None:
        self._parts = Line(), Static(), Chart(tall=True), Static()
        super().__init__(f"Aircraft {address}", *self._parts)
        self._watcher, self._address, self._profile_name = watcher, address, profile_name
        self._seen: SkyView | None = None

    def on_mount(self) -> None:
        self._watcher.show_details_of(self._address)
        self._tick()
        self.set_interval(0.1, self._tick)

    def on_unmount(self) -> None:
        self._watcher.show_details_of(None)

    def _tick(self) -> None:
        sky, (summary, indicators, chart, frames) = self._watcher.sky, self._parts
        if sky is None or sky is self._seen:
            return
        self._seen, profile = sky, self._watcher.settings.all_profiles[self._profile_name]
        plane = next((plane for plane in sky.planes if plane.address == self._address), None)
        if plane is None:
            summary.show(plain("It is no longer heard. This is how it was last seen.", BAD))
            return
        summary.show(_summary(plane, self._profile_name, profile))
        indicators.update(_indicators(plane, profile))
        if sky.details and sky.details.address == self._address:
            chart.show(_drawing(plane, sky.details.history))
            frames.update(_frames(sky.details))
