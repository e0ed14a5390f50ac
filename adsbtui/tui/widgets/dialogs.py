"""Questions to the user."""

from collections.abc import Callable
from typing import ClassVar, Generic, TypeVar

from textual.app import ComposeResult
from textual.binding import Binding, BindingType
from textual.containers import Vertical
from textual.screen import ModalScreen
from textual.widgets import Input, Static

from adsbtui.basics.errors import InputError
from adsbtui.tui.styles import BAD, keys_line, plain

T = TypeVar("T")


class Dialog(ModalScreen[None]):
    """A box in the middle of the screen. Escape closes it, and then nothing is done."""

    BINDINGS: ClassVar[list[BindingType]] = [Binding("escape", "dismiss")]


class Confirm(Dialog):
    """Asks yes or no. `yes_hint` says in a few words what `on_yes` will do."""

    BINDINGS: ClassVar[list[BindingType]] = [Binding("y", "agree"), Binding("n,q", "dismiss")]

    def __init__(self, question: str, yes_hint: str, on_yes: Callable[[], object]) -> None:
        super().__init__()
        self._question = question
        self._yes_hint = yes_hint
        self._on_yes = on_yes

    def compose(self) -> ComposeResult:
        yield Vertical(
            Static(plain(self._question).append("\n")),
            Static(keys_line(("y", self._yes_hint), ("n", "no"))),
        )

    def action_agree(self) -> None:
        self.dismiss()
        self._on_yes()


class Ask(Dialog, Generic[T]):
    """Asks for a line of text, until `parse` accepts it. `use` then gets the parsed answer."""

    def __init__(
        self, question: str, initial: str, parse: Callable[[str], T], use: Callable[[T], object]
    ) -> None:
        super().__init__()
        self._question = question
        self._initial = initial
        self._parse = parse
        self._use = use
        self._problem = Static()

    def compose(self) -> ComposeResult:
        with Vertical():
            yield Static(plain(self._question))
            yield Input(self._initial, compact=True)
            yield self._problem
            yield Static(keys_line(("enter", "accept"), ("esc", "cancel")))

    def on_input_submitted(self, event: Input.Submitted) -> None:
        try:
            answer = self._parse(event.value)
        except InputError as error:
            self._problem.update(plain(str(error), BAD))
            return
        self.dismiss()
        self._use(answer)


class Notice(Dialog):
    """Shows a text in full."""

    BINDINGS: ClassVar[list[BindingType]] = [Binding("enter,q", "dismiss")]

    def __init__(self, text: str) -> None:
        super().__init__()
        self._text = text

    def compose(self) -> ComposeResult:
        yield Vertical(Static(plain(self._text).append("\n")), Static(keys_line(("esc", "back"))))
