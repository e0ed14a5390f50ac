"""The way down from a result's tabs: to an event, to an aircraft, to a flight."""

from textual.containers import Vertical
from textual.message import Message
from textual.widget import Widget


class Step(Vertical):
    """A view that takes the place of the one that it was opened from, until Escape is pressed."""

    DEFAULT_CSS = """
    Step {
        height: 1fr;
    }
    """

    def __init__(self, crumb: str, *content: Widget) -> None:
        """`crumb` names it in the breadcrumb."""
        super().__init__(*content)
        self.crumb = crumb


class Open(Message):
    """Asks for one step down."""

    def __init__(self, step: Step) -> None:
        super().__init__()
        self.step = step


class Visit(Message):
    """Asks for another tab, from which Escape then leads back."""

    def __init__(self, tab: str) -> None:
        super().__init__()
        self.tab = tab


class Back(Message):
    """Asks for one step up."""
