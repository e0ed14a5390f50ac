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
    BINDINGS: ClassVar[list[BindingType]] = [Binding("escape", "dismiss")]


class Confirm(Dialog):
    BINDINGS: ClassVar[list[BindingType]] = [Binding("y", "agree"), Binding("n,q", "dismiss")]

    def __init__(self, question: str, deed: str, do: Callable[[], object]) -> None:
        super().__init__()
        self._question, self._deed, self._do = question, deed, do

    def compose(self) -> ComposeResult:
        yield Vertical(
            Static(plain(self._question).append("\n")),
            Static(keys_line(("y", self._deed), ("n", "no"))),
        )

    def action_agree(self) -> None:
        self.dismiss()
        self._do()


class Ask(Dialog, Generic[T]):
    """Asks for a line of text, until `parse` accepts it."""

    def __init__(
        self, question: str, initial: str, parse: Callable[[str], T], use: Callable[[T], object]
    ) -> None:
        super().__init__()
        self._question, self._initial, self._parse, self._use = question, initial, parse, use
        self._problem = Static()

    def compose(self) -> ComposeResult:
        hints = Static(keys_line(("enter", "accept"), ("esc", "cancel")))
        yield Vertical(
            Static(plain(self._question)), Input(self._initial, compact=True), self._problem, hints
        )

    def on_input_submitted(self, event: Input.Submitted) -> None:
        try:
            answer = self._parse(event.value)
        except InputError as error:
            self._problem.update(plain(str(error), BAD))
            return
        self.dismiss()
        self._use(answer)


class Notice(Dialog):
    BINDINGS: ClassVar[list[BindingType]] = [Binding("enter,q", "dismiss")]

    def __init__(self, text: str) -> None:
        super().__init__()
        self._text = text

    def compose(self) -> ComposeResult:
        yield Vertical(Static(plain(self._text).append("\n")), Static(keys_line(("esc", "back"))))
