"""What the form is built of: a field in its box, a line of boxes, and the heading of the fold."""

from collections.abc import Callable, Sequence
from functools import partial
from typing import ClassVar

from rich.text import Text
from textual.app import ComposeResult
from textual.binding import Binding, BindingType
from textual.containers import Container, Horizontal, Vertical
from textual.widgets import Input

from adsbtui.config.settings import Settings
from adsbtui.tui.analysis.fields import FIELDS, FOLDED, Field
from adsbtui.tui.styles import BAD, DOUBTFUL, FAINT, plain
from adsbtui.tui.widgets.button import PushButton
from adsbtui.tui.widgets.choice import Choice
from adsbtui.tui.widgets.page import Line

_FOLDED_ABREAST = 3


def field_lines() -> list[Sequence[Field]]:
    """The fields that stand side by side, from top to bottom."""
    usual: dict[str, list[Field]] = {}
    for field in FIELDS:
        if field.line:
            usual.setdefault(field.line, []).append(field)
    folded = [
        list(FOLDED[start : start + _FOLDED_ABREAST])
        for start in range(0, len(FOLDED), _FOLDED_ABREAST)
    ]
    # A last field is not given a line to itself.
    if len(folded[-1]) == 1:
        folded[-2:] = [folded[-2] + folded[-1]]
    return [*usual.values(), *folded]


class FieldBox(Container):
    """A field in a frame that bears its label. The label is reversed while it has the focus."""

    DEFAULT_CSS = """
    FieldBox {
        height: 3;
        padding: 0 1;
        border: round ansi_bright_black;
        border-title-color: ansi_default;
        border-title-style: bold;
        border-subtitle-color: ansi_default;

        &.wrong {
            border: round ansi_red;
            border-title-color: ansi_red;
        }

        &:focus-within {
            border: heavy ansi_cyan;
            border-title-style: bold reverse;
        }

        &.wrong:focus-within {
            border: heavy ansi_red;
        }
    }
    """

    def __init__(self, field: Field, value: str, settings: Settings) -> None:
        self.field = field
        self.control: Input | Choice
        if field.options:
            self.control = Choice(field.options(settings), value, id=field.name)
        else:
            self.control = Input(value, field.when_empty, id=field.name, compact=True)
            self.control.styles.text_style = "none"
        super().__init__(self.control)
        self.styles.width = f"{field.width}fr"
        self.border_title = field.label
        self._footer = ""

    def show_wrong(self, is_wrong: bool) -> None:
        if is_wrong != self.has_class("wrong"):
            self.set_class(is_wrong, "wrong")
            self.border_title = f"! {self.field.label}" if is_wrong else self.field.label

    def show_footer(self, words: str) -> None:
        if words != self._footer:
            self._footer = words
            self.border_subtitle = plain(words)

    def on_click(self) -> None:
        self.control.focus()


class FieldLine(Vertical):
    """Boxes side by side. Below them stands the first thing that is wrong there, or a remark."""

    DEFAULT_CSS = """
    FieldLine {
        height: auto;

        Horizontal {
            height: 3;
        }

        Line {
            padding: 0 1;
        }
    }
    """

    def __init__(self, boxes: Sequence[FieldBox], browse: Callable[[str], object]) -> None:
        super().__init__()
        self.boxes = boxes
        self.first = boxes[0].field
        self._browse = browse
        self._note = Line()
        self._note.display = False

    def compose(self) -> ComposeResult:
        with Horizontal():
            for box in self.boxes:
                yield box
                if box.field.picks:
                    browse = partial(self._browse, box.field.name)
                    yield PushButton("Browse", browse, id=f"browse-{box.field.name}")
        yield self._note

    def show(self, problems: dict[str, str], remark: str) -> None:
        for box in self.boxes:
            box.show_wrong(box.field.name in problems)
        wrong = [box.field for box in self.boxes if box.field.name in problems]
        note = Text.assemble(("* ", f"bold {DOUBTFUL}"), plain(remark))
        if wrong:
            note = plain(f"! {wrong[0].label}: {problems[wrong[0].name]}", BAD)
        self._note.display = bool(wrong or remark)
        self._note.show(note)


class FoldHeading(Line, can_focus=True):
    """Stands above the rare fields, and says which of them are set."""

    DEFAULT_CSS = """
    FoldHeading {
        padding: 0 1;

        &:focus {
            text-style: reverse;
        }

        &.folded {
            margin-bottom: 1;
        }
    }
    """
    BINDINGS: ClassVar[list[BindingType]] = [Binding("enter,space,left,right", "fold")]

    def __init__(self, fold: Callable[[], object]) -> None:
        super().__init__(id="more")
        self._fold = fold

    def describe(self, is_open: bool, values: dict[Field, str]) -> None:
        """`values` holds the folded fields that are set."""
        self.set_class(not is_open, "folded")
        if values:
            words = plain(", ".join(f"{field.label} {text}" for field, text in values.items()))
        elif is_open:
            words = plain("none set", FAINT)
        else:
            words = plain("none set: altitude, receiver, time zone, method and others", FAINT)
        self.show(Text.assemble(("[-]" if is_open else "[+]", "cyan"), (" More  ", "bold"), words))

    def action_fold(self) -> None:
        self._fold()

    def on_click(self) -> None:
        self._fold()
