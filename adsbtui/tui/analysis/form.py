"""The query form. It checks each field as it is typed."""

from collections.abc import Callable, Sequence
from typing import ClassVar, get_args

from rich.text import Text
from textual import events
from textual.app import ComposeResult
from textual.binding import Binding, BindingType
from textual.containers import Horizontal, VerticalScroll
from textual.message import Message
from textual.widgets import Button, Input, Static

from adsbtui.config.settings import Settings
from adsbtui.quality.tables import Method
from adsbtui.tui.analysis.draft import (
    BORDERS,
    CUSTOM,
    EVERYWHERE,
    PERIODS,
    Draft,
    area_texts,
    period_texts,
    problems,
)
from adsbtui.tui.styles import BAD, FAINT, plain
from adsbtui.tui.widgets.choice import Choice
from adsbtui.tui.widgets.page import Line

_NOTES = {
    "period": "",
    "from": "UTC, such as 2026-12-20 13:00",
    "to": "a date alone includes that day",
    "area": "",
    "west": "degrees; west and south are negative",
    "south": "",
    "east": "",
    "north": "",
    "method": "legacy counts as AnalyzeADSB did",
    "profile": "for the aircraft table and the trends",
    "receiver": "one receiver's name",
    "files": "other recordings: files or folders",
    "start": "when a capture without dates began",
    "reference": "the receiver's LAT, LON",
}
_WHEN_EMPTY = {"from": "the start", "to": "the end", "receiver": "all", "files": "the archive"}


class QueryForm(VerticalScroll, can_focus=False, inherit_bindings=False):
    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("down", "app.focus_next"),
        Binding("up", "app.focus_previous"),
    ]

    class Submitted(Message):
        def __init__(self, draft: Draft) -> None:
            super().__init__()
            self.draft = draft

    def __init__(self, settings: Settings, draft: Draft, clock: Callable[[], int]) -> None:
        super().__init__(classes="frame")
        self.border_title, self._settings, self._clock, self._help = (
            "Query",
            settings,
            clock,
            dict(_NOTES),
        )
        choices: dict[str, Sequence[str]] = {
            "period": (*PERIODS, CUSTOM),
            "area": (EVERYWHERE, *settings.areas, CUSTOM),
            "method": get_args(Method),
            "profile": list(settings.all_profiles),
        }
        self.fields: dict[str, Input | Choice] = {
            name: Choice(choices[name], draft[name], id=name)
            if name in choices
            else Input(
                draft[name], placeholder=_WHEN_EMPTY.get(name, "none"), id=name, compact=True
            )
            for name in _NOTES
        }
        self._notes = {name: Line(classes="note") for name in _NOTES}
        self._labels = {name: Static(name.title(), classes="label") for name in _NOTES}
        self._filled_in: Draft = dict(draft)

    def compose(self) -> ComposeResult:
        for name, field in self.fields.items():
            yield Horizontal(self._labels[name], field, self._notes[name])
        yield Button(Text("[ Run ]"), compact=True)

    def on_mount(self) -> None:
        self._check()

    @property
    def draft(self) -> Draft:
        return {name: field.value for name, field in self.fields.items()}

    def show_extent(self, words: str) -> None:
        self._help["period"] = words
        self._check()

    def _check(self) -> Draft:
        found = problems(self.draft)
        for name, note in self._notes.items():
            note.show(
                plain(f"! {found[name]}", BAD)
                if name in found
                else plain(self._help[name], FAINT * (name != "period"))
            )
        return found

    def on_choice_changed(self, event: Choice.Changed) -> None:
        if event.choice.id in ("period", "area") and event.choice.value != CUSTOM:
            by_period = event.choice.id == "period"
            texts = (
                period_texts(event.choice.value, self._clock())
                if by_period
                else area_texts(event.choice.value, self._settings)
            )
            with self.prevent(Input.Changed):
                for name, text in texts.items():
                    self.fields[name].value = self._filled_in[name] = text
        self._check()

    def on_input_changed(self, event: Input.Changed) -> None:
        name = event.input.id or ""
        if event.value != self._filled_in[name] and name in ("from", "to", *BORDERS):
            self.fields["area" if name in BORDERS else "period"].value = CUSTOM
        self._check()

    def on_descendant_focus(self, event: events.DescendantFocus) -> None:
        for name, label in self._labels.items():
            label.set_class(name == event.widget.id, "current")

    def on_key(self, event: events.Key) -> None:
        if event.key == "enter" and isinstance(self.screen.focused, Choice):
            self.submit()

    def on_input_submitted(self) -> None:
        self.submit()

    def on_button_pressed(self) -> None:
        self.submit()

    def submit(self) -> None:
        found = self._check()
        if found:
            self.fields[next(name for name in self.fields if name in found)].focus()
            return
        period = self.fields["period"].value
        self.post_message(
            self.Submitted(
                self.draft | (period_texts(period, self._clock()) if period in PERIODS else {})
            )
        )
