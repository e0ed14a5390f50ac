"""The Live page: the receivers, the recorder, and every aircraft's quality now."""

from collections import Counter
from typing import ClassVar

from rich.text import Text
from textual.app import ComposeResult
from textual.binding import Binding, BindingType
from textual.containers import Horizontal, Vertical

from adsbtui.basics.address import Address, parse_address
from adsbtui.live.plane import SkyView
from adsbtui.live.watcher import Situation, Watcher
from adsbtui.tui.jobs import tell
from adsbtui.tui.live import panels
from adsbtui.tui.live.columns import FIELDS, Judged, cached_judge
from adsbtui.tui.styles import DOUBTFUL, plain
from adsbtui.tui.widgets.dialogs import Ask
from adsbtui.tui.widgets.page import Hints, Line, Page
from adsbtui.tui.widgets.rows import RowTable
from adsbtui.tui.widgets.search import Search

_MOST_NOTICES = 2


class LivePage(Page):
    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("slash", "search"),
        Binding("f", "only_failing"),
        Binding("p", "next_profile"),
        Binding("a", "ask_address"),
        Binding("escape", "show_all"),
    ]

    def __init__(self, watcher: Watcher) -> None:
        super().__init__()
        self._watcher, self._profile, self._only_failing = watcher, watcher.settings.profile, False
        self._seen: SkyView | None = None
        self._captions: dict[str, str] = {}
        self.table = RowTable(FIELDS, lambda row: row.plane.address)
        self._search, self._frame = Search(self.table), Vertical(id="aircraft", classes="frame")
        self._receivers, self._recording = (
            Line(id="receivers", classes="frame"),
            Line(id="recording", classes="frame"),
        )
        self._notice, self._guide = Line(id="notice"), Line(id="guide")
        self._receivers.border_title, self._recording.border_title = "Receivers", "Recording"
        self._frame.border_title, self._notice.display = "Aircraft", False

    def compose(self) -> ComposeResult:
        yield Horizontal(self._receivers, self._recording, id="panels")
        yield self._notice
        with self._frame:
            yield from (self._guide, self.table, self._search)

    def hints(self) -> Hints:
        if self._search.has_focus:
            return Search.HINTS
        if not (self._seen and self._seen.planes):
            return ("r", "record"), ("a", "address")
        return (
            ("r", "record"),
            ("/", "search"),
            ("s", "sort"),
            ("f", "failing"),
            ("p", "profile"),
            ("enter", "open"),
        )

    def enter(self) -> None:
        self.screen.set_focus(self.table)

    def tick(self) -> None:
        situation, sky = self._watcher.situation, self._watcher.sky
        if sky is not self._seen:
            self._seen = sky
            self._show_planes()
        if situation:
            self._show_situation(situation, sky)

    def _show_situation(self, situation: Situation, sky: SkyView | None) -> None:
        left = panels.receiver_lines(situation.receivers, self._receivers.size.width)
        right = panels.recording_lines(situation.health)
        for panel, lines in ((self._receivers, left), (self._recording, right)):
            panel.show(
                Text("\n").join(lines + [Text(" ")] * (max(len(left), len(right)) - len(lines)))
            )
        health = situation.health
        reasons = [health.summary] if health.pid and health.state != "ok" else []
        notices = [*reasons, *(sky.notices if sky else ())][:_MOST_NOTICES]
        self._notice.display = bool(notices)
        self._notice.show(
            Text("\n").join(plain(f"! {notice}", f"bold {DOUBTFUL}") for notice in notices)
        )
        words = self._guide_text(situation, sky)
        self._guide.display, self.table.styles.height = bool(words), 0 if words else "1fr"
        self._guide.show(words)

    def _guide_text(self, situation: Situation, sky: SkyView | None) -> Text:
        if sky and sky.planes:
            return Text("" if self.table.rows else "\nNo aircraft matches. Esc shows them all.")
        if not any(receiver.connected for receiver in situation.receivers) or (
            sky and not self._watcher.compiling
        ):
            return panels.guide(situation, self._watcher.settings)
        compiling = (
            "\nCompiling the engine for this machine. This happens once, and takes some seconds."
        )
        return Text(compiling if self._watcher.compiling else "\nStarting the engine...")

    def _show_planes(self) -> None:
        profile = self._watcher.settings.all_profiles[self._profile]
        judged = [
            Judged(plane, cached_judge(plane.claims, profile))
            for plane in (self._seen.planes if self._seen else ())
        ]
        counts = Counter(row.verdict.outcome for row in judged)
        rows = [
            row
            for row in judged
            if (row.verdict.failed or not self._only_failing)
            and self._search.matches(row.plane.address, row.plane.callsign)
        ]
        self.table.set_rows(rows)
        verdicts = f"{counts['pass']} pass, {counts['fail']} fail, {counts['unknown']} unknown"
        filters = ["failing"] * self._only_failing + [f"matching {self._search.value}"] * bool(
            self._search.value
        )
        for name, text in (
            ("border_title", f"Aircraft {len(judged)} · {self._profile}: {verdicts}"),
            (
                "border_subtitle",
                f"showing {len(rows)} {', '.join(filters)}; esc shows all" * bool(filters),
            ),
        ):
            if self._captions.get(name) != text:
                self._captions[name] = text
                setattr(self._frame, name, plain(text) if text else None)

    def on_input_changed(self) -> None:
        self._show_planes()

    def on_row_table_chosen(self, event: RowTable.Chosen) -> None:
        from adsbtui.tui.live.details import DetailsSheet  # Its plots would slow the first paint.

        self.app.push_screen(DetailsSheet(self._watcher, event.row.plane.address, self._profile))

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
                "This shows what the recorder records. To watch another address, stop it first (r).",
            )
            return

        def use(address: Address) -> None:
            self._watcher.settings = self._watcher.settings.with_addresses([str(address)])

        question = "The receiver's address, as HOST:PORT. It holds until you quit; config.yaml keeps one for good."
        self.app.push_screen(
            Ask(question, self._watcher.settings.receivers[0].addresses[0], parse_address, use)
        )
