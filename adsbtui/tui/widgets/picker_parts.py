"""The picker's line of text, and its list."""

import time
from collections.abc import Callable

from textual import events
from textual.message import Message
from textual.widgets import Input

from adsbtui.basics.text import size
from adsbtui.tui.widgets.folder import Entry
from adsbtui.tui.widgets.table import Cell, RowTable, TableColumn

WHOLE = Entry(-2, ".", is_folder=True)
PARENT = Entry(-1, "..", is_folder=True)
_MARK = "[x] "
_NO_MARK = "[ ] "
_LIST_KEYS = ("up", "down", "pageup", "pagedown", "tab")
_SHARED_KEYS = ("space", "left", "right")


class PathLine(Input):
    """Passes on the keys that are meant for the list."""

    typing = False
    """Whether the last key was for the text."""

    class ListKey(Message):
        """The user pressed a key that works on the list."""

        def __init__(self, key: str) -> None:
            super().__init__()
            self.key = key

    def on_key(self, event: events.Key) -> None:
        if event.key in _LIST_KEYS or (event.key in _SHARED_KEYS and not self.typing):
            event.prevent_default()
            event.stop()
            self.typing = False
            self.post_message(self.ListKey(event.key))
        elif event.key != "enter":
            self.typing = True

    def on_paste(self) -> None:
        self.typing = True


def _changed(entry: Entry) -> str:
    if entry.changed_s is None:
        return ""
    return time.strftime("%Y-%m-%d %H:%M", time.gmtime(entry.changed_s))


class EntryTable(RowTable[Entry], can_focus=False):
    """A folder's entries. With `is_marked`, each has a box to mark it in."""

    class Clicked(Message):
        """The user clicked a row, and the cursor is on it."""

        def __init__(self, on_mark: bool) -> None:
            super().__init__()
            self.on_mark = on_mark

    def __init__(self, is_marked: Callable[[Entry], bool] | None) -> None:
        self._is_marked = is_marked
        columns: list[TableColumn[Entry]] = [
            TableColumn(
                "Name",
                width=20,
                cell=self._name_cell,
                sort_key=lambda entry: entry.place,
                stretches=True,
            ),
            TableColumn(
                "Size",
                width=8,
                cell=lambda entry: "" if entry.size is None else size(entry.size),
                sort_key=lambda entry: entry.size,
                align_right=True,
            ),
            TableColumn(
                "Changed, UTC",
                width=17,
                cell=_changed,
                sort_key=lambda entry: entry.changed_s,
                align_right=True,
                rank=1,
            ),
        ]
        super().__init__(columns, lambda entry: entry.place)

    def _name_cell(self, entry: Entry) -> Cell:
        if entry is WHOLE:
            return Cell("./  this whole folder", "bold")
        if entry is PARENT:
            return Cell("../ the folder above")
        mark = ""
        if self._is_marked:
            mark = _MARK if self._is_marked(entry) else _NO_MARK
        if entry.is_folder:
            return Cell(f"{mark}{entry.name}/", "cyan")
        return Cell(mark + entry.name)

    def on_click(self, event: events.Click) -> None:
        # Textual calls the handler of `RowTable` next, so it has run when this message arrives.
        on_a_row = 0 < event.y <= len(self.rows) - self.scroll_offset.y
        if on_a_row and event.chain == 1:
            self.post_message(self.Clicked(on_mark=event.x <= len(_MARK)))
