"""The Live page: the receivers, the recorder, and every aircraft's quality now."""

from collections import Counter
from typing import ClassVar

from rich.text import Text
from textual.app import ComposeResult
from textual.binding import Binding, BindingType
from textual.containers import Horizontal, Vertical

from adsbtui.basics.address import Address, parse_address
from adsbtui.identity.countries import country_of
from adsbtui.live.plane import SkyView
from adsbtui.live.watcher import Situation, Watcher
from adsbtui.tui.jobs import tell
from adsbtui.tui.live import panels
from adsbtui.tui.live.columns import Judged, cached_judge
from adsbtui.tui.live.traffic import Arrangement, Traffic
from adsbtui.tui.styles import DOUBTFUL, plain
from adsbtui.tui.widgets.dialogs import Ask
from adsbtui.tui.widgets.page import Hints, Line, Page
from adsbtui.tui.widgets.search import Search
from adsbtui.tui.widgets.table import RowTable

_MOST_NOTICES = 3
_LEAST_HEIGHT_FOR_PANELS = 30
"""On a shorter page, an enlarged map takes the two panels' room, unless they show trouble."""
_ARRANGEMENT_HINTS = {
    Arrangement.BOTH: "both",
    Arrangement.MAP: "map",
    Arrangement.TABLE: "table",
}
_MAP_HINTS = (("+/-", "zoom"), ("HJKL", "pan"))
_LEAST_WIDTH_FOR_PROFILE_HINT = 84
_LEAST_WIDTH_FOR_ALL_HINTS = 120


class LivePage(Page):
    """Two panels above the aircraft's table and map. While there are none, a guide says why."""

    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("slash", "search"),
        Binding("f", "only_failing"),
        Binding("p", "next_profile"),
        Binding("m", "rearrange"),
        Binding("a", "ask_address"),
        Binding("escape", "show_all"),
    ]

    def __init__(self, watcher: Watcher) -> None:
        super().__init__()
        self._watcher = watcher
        self._profile = watcher.settings.profile
        self._only_failing = False
        self._sky: SkyView | None = None
        """The sky that the table shows."""
        self._receivers = Line(id="receivers", classes="frame")
        self._receivers.border_title = "Receivers"
        self._recording = Line(id="recording", classes="frame")
        self._recording.border_title = "Recording"
        self._panels = Horizontal(self._receivers, self._recording, id="panels")
        self._notice = Line(id="notice")
        self._notice.display = False
        self._frame = Vertical(id="aircraft", classes="frame")
        self._frame.border_title = "Aircraft"
        self._title = ""
        self._subtitle = ""
        self._guide = Line(id="guide")
        self.traffic = Traffic(watcher)
        self.table = self.traffic.table
        self._search = Search(self.table)

    def compose(self) -> ComposeResult:
        yield self._panels
        yield self._notice
        with self._frame:
            yield self._guide
            yield self.traffic
            yield self._search

    def hints(self) -> Hints:
        if self._search.has_focus:
            return Search.HINTS
        if not (self._sky and self._sky.planes):
            return ("r", "record"), ("a", "address")
        is_wide = self.size.width >= _LEAST_WIDTH_FOR_ALL_HINTS
        if self.traffic.shows_map and not is_wide:
            return [("m", "table"), ("j/k", "select"), *_MAP_HINTS, ("enter", "open")]
        hints = [("r", "record"), ("/", "search"), ("s", "sort"), ("f", "failing")]
        if self.size.width >= _LEAST_WIDTH_FOR_PROFILE_HINT:
            hints.append(("p", "profile"))
        hints += [("m", _ARRANGEMENT_HINTS[self.traffic.next_arrangement]), ("enter", "open")]
        if self.traffic.shows_map:
            hints += [*_MAP_HINTS, ("0", "fit")]
        return hints

    def enter(self) -> None:
        self.screen.set_focus(self.table)

    def tick(self) -> None:
        situation = self._watcher.situation
        sky = self._watcher.sky
        if sky is not self._sky:
            self._sky = sky
            self._show_planes()
        if situation:
            self._show_panels(situation)
            self._show_notices(situation)
            self._show_guide(situation)

    def _show_panels(self, situation: Situation) -> None:
        left = panels.receiver_lines(situation.receivers, self._receivers.size.width)
        right = panels.recording_lines(situation.health)
        height = max(len(left), len(right))
        for panel, lines in ((self._receivers, left), (self._recording, right)):
            padding = [Text(" ")] * (height - len(lines))
            panel.show(Text("\n").join(lines + padding))

    def _show_notices(self, situation: Situation) -> None:
        health = situation.health
        notices = []
        if health.pid and health.state != "ok":
            notices.append(health.summary)
        if self._sky:
            notices.extend(self._sky.notices)
        lines = [plain(f"! {notice}", f"bold {DOUBTFUL}") for notice in notices[:_MOST_NOTICES]]
        self._notice.display = bool(lines)
        self._notice.show(Text("\n").join(lines))

    def _show_guide(self, situation: Situation) -> None:
        text = self._guide_text(situation)
        self._guide.display = bool(text)
        # Hiding the table would take the focus from it, and with that the page's keys.
        self.traffic.styles.height = 0 if text else "1fr"
        is_short = self.size.height < _LEAST_HEIGHT_FOR_PANELS
        map_needs_room = is_short and self.traffic.arrangement is Arrangement.MAP
        is_receiving = all(receiver.state == "receiving" for receiver in situation.receivers)
        self._panels.display = bool(text) or not (map_needs_room and is_receiving)
        self._guide.show(text)

    def _guide_text(self, situation: Situation) -> Text:
        """Why the table is empty, or nothing if it is not."""
        if self._sky and self._sky.planes:
            return Text("" if self.table.rows else "\nNo aircraft matches. Esc shows them all.")
        connected = any(receiver.connected for receiver in situation.receivers)
        if connected and self._watcher.compiling:
            return Text(
                "\nCompiling the engine for this machine. "
                "This happens once, and takes some seconds."
            )
        if connected and self._sky is None:
            return Text("\nStarting the engine...")
        return panels.guide(situation, self._watcher.settings)

    def _passes_filters(self, row: Judged) -> bool:
        if self._only_failing and not row.is_failing:
            return False
        if self._search.matches(row.plane.address, row.plane.callsign):
            return True
        return self._search.begins_word(country_of(row.plane.address))

    def _show_planes(self) -> None:
        profile = self._watcher.settings.all_profiles[self._profile]
        planes = self._sky.planes if self._sky else []
        judged = [Judged(plane, cached_judge(plane.claims, profile)) for plane in planes]
        self.traffic.show(planes, [row for row in judged if self._passes_filters(row)])
        self._show_title(judged)
        self._show_subtitle()

    def _show_title(self, judged: list[Judged]) -> None:
        counts = Counter(row.outcome for row in judged)
        verdicts = f"{counts['pass']} pass, {counts['fail']} fail, {counts['unknown']} unknown"
        if counts["implausible"]:
            verdicts += f", {counts['implausible']} implausible"
        title = f"Aircraft {len(judged)} · {self._profile}: {verdicts}"
        # Setting a title repaints the whole frame, even if the title is the same.
        if title != self._title:
            self._title = title
            self._frame.border_title = plain(title)

    def _show_subtitle(self) -> None:
        filters = []
        if self._only_failing:
            filters.append("failing or implausible")
        if self._search.value:
            filters.append(f"matching {self._search.value}")
        subtitle = ""
        if filters:
            subtitle = f"showing {len(self.table.rows)} {', '.join(filters)}; esc shows all"
        if subtitle != self._subtitle:
            self._subtitle = subtitle
            self._frame.border_subtitle = plain(subtitle) if subtitle else None

    def on_input_changed(self) -> None:
        self._show_planes()

    def on_row_table_chosen(self, event: RowTable.Chosen) -> None:
        from adsbtui.tui.live.details import DetailsSheet  # Its plots would slow the first paint.

        self.app.push_screen(DetailsSheet(self._watcher, event.row.plane.address, self._profile))

    def action_rearrange(self) -> None:
        self.traffic.rearrange()
        self.tick()

    def action_search(self) -> None:
        self._search.open()

    def action_only_failing(self) -> None:
        self._only_failing = not self._only_failing
        self._show_planes()

    def action_show_all(self) -> None:
        self._only_failing = False
        self._search.action_drop()
        self._show_planes()

    def action_next_profile(self) -> None:
        names = list(self._watcher.settings.all_profiles)
        self._profile = names[(names.index(self._profile) + 1) % len(names)]
        self._show_planes()

    def action_ask_address(self) -> None:
        if self._watcher.situation and self._watcher.situation.health.recording:
            tell(
                self,
                "This shows what the recorder records. "
                "To watch another address, stop it first (r).",
            )
            return

        def use(address: Address) -> None:
            self._watcher.settings = self._watcher.settings.with_addresses([str(address)])

        question = (
            "The receiver's address, as HOST:PORT. "
            "It is used until you quit. To keep it, put it in config.yaml."
        )
        current = self._watcher.settings.receivers[0].addresses[0]
        self.app.push_screen(Ask(question, current, parse_address, use))
