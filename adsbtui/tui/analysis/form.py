"""The query form. It checks each field as it is typed."""

import re
from collections.abc import Callable, Sequence
from functools import partial
from pathlib import Path
from typing import ClassVar, get_args

from rich.text import Text
from textual import events
from textual.app import ComposeResult
from textual.binding import Binding, BindingType
from textual.containers import Horizontal, VerticalScroll
from textual.message import Message
from textual.widgets import Button, Input, Static

from adsbtui.basics.geo import BORDERS
from adsbtui.basics.progress import Progress
from adsbtui.basics.times import to_datetime
from adsbtui.config.settings import Settings
from adsbtui.quality.tables import Method
from adsbtui.tui.analysis.draft import (
    ANYWHERE,
    CUSTOM,
    EVERYWHERE,
    PERIODS,
    SHAPES,
    Draft,
    area_texts,
    area_words,
    period_texts,
    problems,
)
from adsbtui.tui.jobs import start_job
from adsbtui.tui.styles import BAD, FAINT, plain
from adsbtui.tui.widgets.choice import Choice
from adsbtui.tui.widgets.page import Hints, Line

_NOTES = {
    "period": "",
    "from": "UTC, such as 2026-12-20 13:00",
    "to": "a date alone includes that day",
    "last": "ends now, such as 90m, 24h or 7d",
    "area": "",
    "west": "degrees; west and south are negative",
    "south": "",
    "east": "",
    "north": "",
    "circle": "or LAT, LON, radius in NM",
    "geojson": "or a file of polygons",
    "altitude": "LOW,HIGH in feet, or as FL100,FL245",
    "only": "",
    "method": "legacy counts as AnalyzeADSB did",
    "profile": "for the aircraft table and the trends",
    "receiver": "one receiver's name",
    "files": "other recordings: files or folders",
    "start": "when a capture without dates began",
    "timezone": "of files' times, such as Europe/Prague",
    "reference": "the receiver's LAT, LON",
    "devices": "count non-transponder devices too",
    "jobs": "how many processes work at once",
    "cache": "of the hours' summaries",
    "scheduler": "a Dask cluster, as tcp://HOST:8786",
}
"""The fields from top to bottom, each with the help that stands beside it."""
_WHEN_EMPTY = {
    "from": "the start",
    "to": "the end",
    "altitude": "any",
    "receiver": "all",
    "files": "the archive",
    "timezone": "UTC",
    "jobs": "one for each core",
}
_LABELS = {name: name.title() for name in _NOTES} | {"geojson": "GeoJSON"}


def _extent(folder: Path, _: Progress) -> str:
    # This brings Numba, which the form must not wait for.
    from adsbtui.reading.source import covered

    ends = covered(folder)
    if not ends:
        return "the archive is empty"
    start, end = ends
    return f"archive: {to_datetime(start):%F} to {to_datetime(end - 1):%F}"


class QueryForm(VerticalScroll, can_focus=False, inherit_bindings=False):
    """A line for each field: its label, its value, and its help or what is wrong with it."""

    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("down", "app.focus_next"),
        Binding("up", "app.focus_previous"),
    ]

    class Submitted(Message):
        """The user asked for a run, and no field has a problem."""

        def __init__(self, draft: Draft) -> None:
            super().__init__()
            self.draft = draft

    def __init__(self, settings: Settings, draft: Draft, clock: Callable[[], int]) -> None:
        super().__init__(classes="frame")
        self.border_title = "Query"
        self._settings = settings
        self._clock = clock
        self._help = dict(_NOTES)
        choices: dict[str, Sequence[str]] = {
            "period": (*PERIODS, CUSTOM),
            "area": (EVERYWHERE, *settings.areas, CUSTOM),
            "only": (ANYWHERE, "airborne", "surface"),
            "method": get_args(Method),
            "devices": ("off", "on"),
            "profile": list(settings.all_profiles),
            "cache": ("on", "off"),
        }
        self.fields: dict[str, Input | Choice] = {}
        for name in _NOTES:
            if name in choices:
                self.fields[name] = Choice(choices[name], draft[name], id=name)
            else:
                placeholder = _WHEN_EMPTY.get(name, "none")
                self.fields[name] = Input(
                    draft[name], placeholder=placeholder, id=name, compact=True
                )
        self._notes = {name: Line(classes="note") for name in _NOTES}
        self._labels = {name: Static(_LABELS[name], classes="label") for name in _NOTES}
        self._filled_in: Draft = dict(draft)
        """What the form itself last put into each field, as opposed to what was typed."""

    def compose(self) -> ComposeResult:
        for name, field in self.fields.items():
            yield Horizontal(self._labels[name], field, self._notes[name])
        yield Button(Text("[ Run ]"), compact=True)

    def on_mount(self) -> None:
        self._check()

    @property
    def draft(self) -> Draft:
        return {name: field.value for name, field in self.fields.items()}

    def enter(self) -> None:
        """Takes the focus, and looks at what the archive holds by now."""
        self.leave_field()
        start_job(self, "extent", partial(_extent, self._settings.data_dir), self._show_extent)

    def leave_field(self) -> None:
        """Puts the focus where letters and digits are the app's keys, not text."""
        self.screen.set_focus(self.fields["period"])

    def hints(self, has_result: bool) -> Hints:
        focused = self.screen.focused
        hints = [("enter", "run"), ("up/down", "fields")]
        if isinstance(focused, Choice):
            hints.append(("left/right", "choose"))
        if isinstance(focused, Input):
            hints.append(("esc", "leave the field"))
        elif has_result:
            hints.append(("esc", "result"))
        else:
            hints.append(("o", "open saved"))
        return hints

    def explain(self, problem: str) -> str:
        """A run's problem, which is worded for the command line, with fields in place of flags."""
        return re.sub(r"--([a-z]+)( TIME)?", lambda flag: _LABELS.get(flag[1], flag[0]), problem)

    def _show_extent(self, words: str) -> None:
        """Says beside the period which days the archive holds."""
        self._help["period"] = words
        self._check()

    def _check(self) -> dict[str, str]:
        """Shows each problem beside its field, and returns them."""
        found = problems(self.draft)
        self._help["area"] = area_words(self.fields["area"].value, self._settings)
        for name, note in self._notes.items():
            if name in found:
                note.show(plain(f"! {found[name]}", BAD))
            else:
                note.show(plain(self._help[name], "" if name == "period" else FAINT))
        return found

    def _fill_in(self, texts: Draft) -> None:
        self._filled_in |= texts
        with self.prevent(Input.Changed):
            for name, text in texts.items():
                self.fields[name].value = text

    def on_choice_changed(self, event: Choice.Changed) -> None:
        choice = event.choice
        if choice.id == "period" and choice.value != CUSTOM:
            self._fill_in(period_texts(choice.value, self._clock()))
        elif choice.id == "area" and choice.value != CUSTOM:
            self._fill_in(area_texts(choice.value, self._settings))
        self._check()

    def on_input_changed(self, event: Input.Changed) -> None:
        name = event.input.id or ""
        if event.value != self._filled_in[name]:
            self._leave_preset(name)
        self._check()

    def _leave_preset(self, typed_in: str) -> None:
        """What a preset filled in makes way for another kind of window or area."""
        replaced: Sequence[str]
        if typed_in in ("from", "to", "last"):
            choice = self.fields["period"]
            replaced = ("from", "to") if typed_in == "last" else ()
        elif typed_in in (*BORDERS, *SHAPES):
            choice = self.fields["area"]
            replaced = BORDERS if typed_in in SHAPES else ()
        else:
            return
        if choice.value != CUSTOM:
            self._fill_in(dict.fromkeys(replaced, ""))
            choice.value = CUSTOM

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
            topmost = next(name for name in self.fields if name in found)
            self.fields[topmost].focus()
            return
        draft = self.draft
        # The form may have been open for hours, and a preset means the time of the run.
        if draft["period"] in PERIODS:
            draft |= period_texts(draft["period"], self._clock())
        self.post_message(self.Submitted(draft))
