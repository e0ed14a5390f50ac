"""The query form. It checks each field as it is typed."""

from collections.abc import Callable
from contextlib import suppress
from functools import partial
from pathlib import Path
from typing import ClassVar

from textual import events
from textual.app import ComposeResult
from textual.binding import Binding, BindingType
from textual.containers import Horizontal, Vertical, VerticalScroll
from textual.message import Message
from textual.widgets import Input

from adsbtui.basics.errors import InputError
from adsbtui.config.settings import Settings
from adsbtui.tui.analysis.draft import Draft, area_texts, is_set, period_texts, problems
from adsbtui.tui.analysis.fields import (
    BY_NAME,
    CUSTOM,
    FIELDS,
    FOLDED,
    PERIODS,
    Field,
    fields_named,
    with_labels,
)
from adsbtui.tui.analysis.form_context import FormContext
from adsbtui.tui.analysis.form_panels import field_help
from adsbtui.tui.analysis.form_parts import FieldBox, FieldLine, FoldHeading, field_lines
from adsbtui.tui.analysis.holdings import archive_extent
from adsbtui.tui.analysis.other_files import SetAside, period_doubt
from adsbtui.tui.jobs import start_job
from adsbtui.tui.styles import plain
from adsbtui.tui.typed_paths import paths_of, text_of
from adsbtui.tui.widgets.button import PushButton
from adsbtui.tui.widgets.choice import Choice
from adsbtui.tui.widgets.page import Hints, Line
from adsbtui.tui.widgets.picker import Picker

_WIDE = 120
"""From this many columns on, the map stands beside the fields."""
_RUN_HEIGHT = 3
_WAITING = "The run starts once it is known where the traffic of these files is."
_BUTTON_HELP = {
    "run": "Runs the analysis, as Enter does in any field. Esc cancels it.",
    "more": "The fields that are seldom needed. Those that are set count while folded too.",
}


class _Fields(VerticalScroll, can_focus=False, inherit_bindings=False):
    """Scrolls to the focus, and leaves the arrow keys to the form."""


class QueryForm(Horizontal):
    """The usual fields, the rare ones under a heading, and a Run button that is always in view."""

    DEFAULT_CSS = """
    QueryForm {
        #main { width: 1fr; }
        &.wide #main { width: 80; }
        #fields { height: auto; }
        #run-line { height: 3; }
        #run { padding: 0 3; }
        #help { width: 1fr; height: 3; padding: 0 1; }
        Choice { height: 1; }
        PlacePanel { display: none; }
        &.wide PlacePanel { display: block; }
        #profiles { padding: 0 0 0 1; }
    }
    """
    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("down", "app.focus_next"),
        Binding("up", "app.focus_previous"),
        Binding("f", "browse('files')"),
        Binding("ctrl+o", "browse"),
        Binding("m", "fold"),
    ]

    class Submitted(Message):
        """The user asked for a run, and no field has a problem."""

        def __init__(self, draft: Draft) -> None:
            super().__init__()
            self.draft = draft

    def __init__(self, settings: Settings, draft: Draft, clock: Callable[[], int]) -> None:
        super().__init__()
        self._settings = settings
        self._clock = clock
        self._boxes = {field.name: FieldBox(field, draft[field.name], settings) for field in FIELDS}
        self.fields = {name: box.control for name, box in self._boxes.items()}
        self._lines = [
            FieldLine([self._boxes[field.name] for field in line], self.action_browse)
            for line in field_lines()
        ]
        self._heading = FoldHeading(self.action_fold)
        self._is_unfolded = False
        self._help = Line(id="help")
        self._around = FormContext(self, settings, self._check)
        self._set_aside = SetAside(self, settings, draft, self._looked)
        self.is_waiting = False
        """Whether a run has been asked for, and waits for the look at the files."""
        self._extent = ""
        self._known = dict(draft)
        """Each text as it was last seen, since a field also tells of changes that are none."""

    def compose(self) -> ComposeResult:
        with Vertical(id="main"):
            with _Fields(id="fields"):
                yield from (line for line in self._lines if line.first.line)
                yield self._heading
                yield from (line for line in self._lines if not line.first.line)
            with Horizontal(id="run-line"):
                yield PushButton("Run", self.submit, id="run", main=True)
                yield self._help
            yield self._around.below
        yield self._around.place

    def on_mount(self) -> None:
        self._check()

    def on_unmount(self) -> None:
        self._around.forget()
        self._set_aside.stop_looking()
        self.is_waiting = False

    def on_resize(self) -> None:
        self.set_class(self.size.width >= _WIDE, "wide")
        self.query_one(_Fields).styles.max_height = max(self.size.height - _RUN_HEIGHT, 1)

    @property
    def draft(self) -> Draft:
        return {name: field.value for name, field in self.fields.items()}

    def enter(self) -> None:
        """Takes the focus, and looks at what the disk holds by now."""
        self.leave_field()
        self._around.forget()
        self._check()
        work = partial(archive_extent, self._settings.data_dir)
        start_job(self, "extent", work, self._show_extent)

    def leave_field(self) -> None:
        """Puts the focus where letters and digits are the app's keys, not text."""
        self.screen.set_focus(self.fields["period"])

    def hints(self, has_result: bool) -> Hints:
        focused = self.screen.focused
        if isinstance(focused, Input):
            browse = [("ctrl+o", "browse")] if BY_NAME[focused.id or ""].picks else []
            return [("enter", "run"), ("up/down", "fields"), *browse, ("esc", "leave the field")]
        if focused is self._heading:
            enter = "fold" if self._is_unfolded else "unfold"
        elif isinstance(focused, PushButton) and focused.id != "run":
            enter = "browse"
        else:
            enter = "run"
        back = ("esc", "result") if has_result else ("o", "open")
        return [("enter", enter), ("arrows", "move, choose"), ("f", "files"), ("m", "more"), back]

    def explain(self, problem: str) -> str:
        """A run's problem with fields in place of flags. The fields that it names are unfolded."""
        if any(field in FOLDED for field in fields_named(problem)):
            self._is_unfolded = True
            self._check()
        return with_labels(problem)

    def _show_extent(self, words: str) -> None:
        self._extent = words
        self._check()

    def _check(self) -> dict[str, str]:
        """Brings all that is shown up to date with the fields, and returns their problems."""
        draft = self.draft
        found = problems(draft)
        found |= self._around.look_up(draft, found)
        if any(field.name in found for field in FOLDED):
            self._is_unfolded = True
        remarks = self._remarks(draft)
        for line in self._lines:
            is_folded = line.first in FOLDED and not self._is_unfolded
            line.display = line.first.shape in ("", draft["area"]) and not is_folded
            line.show(found, remarks.get(line.first.name, ""))
        are_set = {
            field: draft[field.name] for field in FOLDED if is_set(field, draft, self._settings)
        }
        self._heading.describe(self._is_unfolded, are_set)
        self._boxes["files"].show_footer(self._input_words(draft))
        self._around.show(draft, found)
        self._show_help()
        return found

    def _input_words(self, draft: Draft) -> str:
        if not draft["files"].strip():
            return self._extent
        holdings = self._around.input.answer
        return f"{holdings.words()}  {holdings.dates()}".strip() if holdings else ""

    def _remarks(self, draft: Draft) -> dict[str, str]:
        """By the first field of the line that they stand under."""
        remarks = {
            "files": _WAITING if self.is_waiting else self._set_aside.words(),
            "area": self._set_aside.reference_doubt(draft),
        }
        if draft["files"].strip() and (holdings := self._around.input.answer):
            remarks["period"] = period_doubt(draft, holdings, self._clock())
        return remarks

    def _show_help(self) -> None:
        focused = self.screen.focused
        name = (focused.id or "").removeprefix("browse-") if focused else ""
        if name in _BUTTON_HELP:
            self._help.show(plain(_BUTTON_HELP[name]))
        elif name in BY_NAME:
            self._help.show(field_help(BY_NAME[name], self.fields[name].value, self._settings))

    def _fill_in(self, texts: Draft) -> None:
        self._known |= texts
        with self.prevent(Input.Changed):
            for name, text in texts.items():
                self.fields[name].value = text

    def _edited(self, name: str) -> None:
        value = self.fields[name].value
        if value == self._known[name]:
            return
        self._known[name] = value
        # A run that still waits would otherwise start with a text that is half typed.
        self.is_waiting = False
        self._set_aside.note_edit(name)
        if name == "files":
            self._fill_in(self._set_aside.follow_files(self.draft))
        elif name == "area":
            self._fill_in(area_texts(value, self._settings))
        elif name == "period" and value != CUSTOM:
            self._fill_in(period_texts(value, self._clock()))
        elif name in ("from", "to", "last") and self.fields["period"].value != CUSTOM:
            # What the preset filled in makes way for a length, which cannot go with it.
            replaced = {"from": "", "to": ""} if name == "last" else {}
            self._fill_in({"period": CUSTOM} | replaced)
        self._check()

    def _looked(self) -> None:
        self._fill_in(self._set_aside.follow_traffic(self.draft))
        if self.is_waiting:
            self.submit()
        else:
            self._check()

    def stop_waiting(self) -> None:
        if self.is_waiting:
            self.is_waiting = False
            self._check()

    def on_choice_changed(self, event: Choice.Changed) -> None:
        self._edited(event.choice.id or "")

    def on_input_changed(self, event: Input.Changed) -> None:
        self._edited(event.input.id or "")

    def on_descendant_focus(self, event: events.DescendantFocus) -> None:
        self._show_help()
        # Textual scrolls only to the text, which would leave its frame and its label out of view.
        for line in event.widget.ancestors:
            if isinstance(line, FieldLine):
                self.call_after_refresh(line.scroll_visible, animate=False)

    def on_key(self, event: events.Key) -> None:
        if event.key == "enter" and isinstance(self.screen.focused, Choice):
            self.submit()

    def on_input_submitted(self) -> None:
        self.submit()

    def action_fold(self) -> None:
        """A fold that holds a mistake stays open."""
        self._is_unfolded = not self._is_unfolded
        self.screen.set_focus(self._heading)
        self._check()
        if self._is_unfolded:
            self.call_after_refresh(self._lines[-1].scroll_visible, animate=False)

    def action_browse(self, name: str = "") -> None:
        """Opens the picker for this field, or else for the focused one, or else for Files."""
        focused = self.screen.focused
        field = BY_NAME.get(name or (focused and focused.id) or "")
        if field is None or not field.picks:
            field = BY_NAME["files"]
        folder = Path()
        with suppress(InputError, IndexError):
            folder = paths_of(self.fields[field.name].value)[0].parent
        several = field.picks == "files"
        title = "Choose recordings: files, or a whole folder" if several else "Choose a file"
        use = partial(self._picked, field)
        self.app.push_screen(Picker(title, use, several=several, folder=folder))

    def _picked(self, field: Field, paths: list[Path]) -> None:
        self.fields[field.name].value = text_of(paths)
        self._edited(field.name)
        self.query_one("#run").focus()

    def submit(self) -> None:
        self.is_waiting = self._set_aside.is_looking
        found = self._check()
        if self.is_waiting:
            if self.display:
                self.leave_field()
            return
        if found:
            topmost = next(name for name in self.fields if name in found)
            self.fields[topmost].focus()
            return
        draft = self.draft
        # The form may have been open for hours, and a preset means the time of the run.
        if draft["period"] in PERIODS:
            draft |= period_texts(draft["period"], self._clock())
        self.post_message(self.Submitted(draft))
