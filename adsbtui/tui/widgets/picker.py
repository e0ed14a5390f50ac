"""A dialog that picks files and folders.

The focus stays in one line of text, so a path can be typed at any time. Up to its last slash, that
text names the folder that is listed; the rest narrows the list. Moving in the list and typing are
two states: space, left and right belong to the text only while the user is typing.
"""

import os
from collections.abc import Callable
from functools import partial
from pathlib import Path

from rich.text import Text
from textual.app import ComposeResult
from textual.containers import Container, Horizontal
from textual.widgets import Input

from adsbtui.basics.errors import InputError
from adsbtui.basics.progress import Progress
from adsbtui.basics.text import counted, printable, size
from adsbtui.tui.jobs import start_job
from adsbtui.tui.styles import BAD, FAINT, keys_line, plain
from adsbtui.tui.typed_paths import paths_of, shortest
from adsbtui.tui.widgets.button import PushButton
from adsbtui.tui.widgets.dialogs import Dialog
from adsbtui.tui.widgets.folder import Entry, entries_of, matching
from adsbtui.tui.widgets.page import Line
from adsbtui.tui.widgets.picker_parts import PARENT, WHOLE, EntryTable, PathLine
from adsbtui.tui.widgets.table import RowTable


class Picker(Dialog):
    """Calls `use` with paths that exist: one file, or with `several` any files and folders."""

    DEFAULT_CSS = """
    Picker {
        #picker {
            width: 110;
            max-width: 100%;
            height: 100%;
            max-height: 36;
            padding: 0 1;
            background: ansi_default;
            border: round ansi_cyan;
            border-title-color: ansi_default;
            border-title-style: bold;
        }

        #picker Horizontal {
            height: 3;
        }

        #picker #path {
            width: 1fr;
            padding: 0 1;
            border: round ansi_cyan;
        }
    }
    """

    def __init__(
        self,
        title: str,
        use: Callable[[list[Path]], object],
        *,
        several: bool,
        folder: Path = Path(),
    ) -> None:
        super().__init__()
        self._title = title
        self._use = use
        self._several = several
        self._folder = _located(str(folder))
        self._folder_text = _as_folder_text(self._folder)
        """What stands for `_folder` in the line, where a name may not be fit to show."""
        self._entries: list[Entry] = []
        self._listing: Progress | None = None
        self._trouble = ""
        """Why the folder cannot be listed."""
        self._marked: dict[Path, None] = {}
        """A set that keeps its order."""
        self._line = PathLine(
            self._folder_text,
            placeholder="type a path, or part of a name",
            select_on_focus=False,
            id="path",
        )
        self._line.styles.text_style = "none"
        self._status = Line(classes="line")
        self._keys = Line(classes="line")
        self._table = EntryTable(self._is_marked if several else None)

    def _is_marked(self, entry: Entry) -> bool:
        return self._folder / entry.name in self._marked

    def compose(self) -> ComposeResult:
        with Container(id="picker") as box:
            box.border_title = plain(self._title)
            with Horizontal():
                yield self._line
                yield PushButton("Choose", self._choose, id="choose", main=True)
                yield PushButton("Cancel", self._cancel, id="cancel")
            yield self._table
            yield self._status
            yield self._keys

    def on_mount(self) -> None:
        self._line.focus()
        self._line.action_end()
        self._list()

    def on_unmount(self) -> None:
        if self._listing:
            self._listing.cancel()

    def _cancel(self) -> None:
        self.dismiss()

    @property
    def _name_typed(self) -> str:
        return self._line.value.removeprefix(self._folder_text)

    def _list(self, cursor_on: str = "") -> None:
        def arrived(entries: list[Entry], trouble: str = "") -> None:
            self._listing = None
            self._entries = entries
            self._trouble = trouble
            self._show_rows(cursor_on)

        if self._listing:
            self._listing.cancel()
        self._entries = []
        work = partial(entries_of, self._folder)
        self._listing = start_job(self, "listing", work, arrived, partial(arrived, []))
        self._show_rows()

    def _show_rows(self, cursor_on: str = "") -> None:
        rows = matching(self._entries, self._name_typed)
        if not self._name_typed:
            rows = [WHOLE, PARENT, *rows] if self._several else [PARENT, *rows]
        elif self._name_typed == PARENT.name:
            rows = [PARENT]
        self._table.set_rows(rows)
        self._table.action_first_row()
        names = [entry.name for entry in self._table.rows]
        if cursor_on in names:
            self._table.action_move(names.index(cursor_on))
        self._table.refresh()
        self._show_status()

    def _contents(self) -> Text:
        if len(typed := self._typed_paths()) > 1:
            return plain(counted(len(typed), "path"))
        if self._listing:
            return plain("reading the folder", FAINT)
        if self._trouble:
            return plain(f"! {self._trouble}", BAD)
        shown = [entry for entry in self._table.rows if entry.place >= 0]
        if not shown:
            return plain("no name matches" if self._name_typed else "this folder is empty")
        folders = sum(entry.is_folder for entry in shown)
        files = counted(len(shown) - folders, "file")
        total = size(sum(entry.size or 0 for entry in shown))
        return plain(f"{counted(folders, 'folder')}, {files}, {total}", FAINT)

    def _show_status(self) -> None:
        status = self._contents()
        if self._marked:
            status = Text.assemble((f"{len(self._marked):,} marked  ", "bold"), status)
        self._status.show(status)
        self._show_keys()

    def _show_keys(self) -> None:
        opens = self._enter_opens() and not self._typed_paths()
        keys = [("enter", "open" if opens else "choose"), ("up/down", "move")]
        if self._line.typing:
            keys.append(("tab", "complete"))
        else:
            keys.append(("left/right", "out/in"))
            if self._several:
                keys.append(("space", "mark"))
        self._keys.show(keys_line(*keys, ("esc", "cancel")))

    def _write(self, text: str) -> None:
        with self.prevent(Input.Changed):
            self._line.value = text
        self._line.action_end()

    def on_input_changed(self, event: Input.Changed) -> None:
        event.stop()
        text = _restarted(self._line.value)
        if text != self._line.value:
            self._write(text)
        folder_text = text[: text.rfind("/") + 1]
        if folder_text == self._folder_text:
            self._show_rows()
            return
        self._folder_text = folder_text
        self._folder = _located(os.path.expanduser(printable(folder_text)))
        self._list()

    def _open(self, entry: Entry) -> None:
        left = self._folder
        self._folder = left.parent if entry is PARENT else left / entry.name
        self._folder_text = _as_folder_text(self._folder)
        self._write(self._folder_text)
        self._line.typing = False
        self._list(cursor_on=left.name if entry is PARENT else "")

    def _mark(self) -> None:
        entry = self._table.current
        if not self._several or entry is None or entry.place < 0:
            return
        path = self._folder / entry.name
        if path in self._marked:
            del self._marked[path]
        else:
            self._marked[path] = None
        self._table.refresh()

    def on_path_line_list_key(self, event: PathLine.ListKey) -> None:
        entry = self._table.current
        match event.key:
            case "up" | "down":
                self._table.action_move(1 if event.key == "down" else -1)
            case "pageup" | "pagedown":
                self._table.action_page(1 if event.key == "pagedown" else -1)
            case "space":
                self._mark()
                self._table.action_move(1)
            case "left":
                self._open(PARENT)
            case "right" | "tab" if entry and entry.is_folder:
                self._open(entry)
            case "tab" if entry and entry.name.isprintable():
                self._write(self._folder_text + entry.name)
        self._show_status()

    def on_entry_table_clicked(self, event: EntryTable.Clicked) -> None:
        self._line.typing = False
        if event.on_mark:
            self._mark()
        self._show_status()

    def on_row_table_chosen(self, event: RowTable.Chosen) -> None:
        event.stop()
        if event.row.is_folder and event.row is not WHOLE:
            self._open(event.row)
        else:
            self._choose()

    def _typed_paths(self) -> list[Path]:
        """What the line names in full, while the user is typing."""
        if not self._line.typing or self._marked or self._name_typed == PARENT.name:
            return []
        try:
            paths = paths_of(self._line.value)
        except InputError:
            return []
        is_one_file = len(paths) == 1 and not os.path.isdir(paths[0])
        return paths if self._several or is_one_file else []

    def _enter_opens(self) -> bool:
        entry = self._table.current
        return bool(entry and entry.is_folder and entry is not WHOLE and not self._marked)

    def on_input_submitted(self, event: Input.Submitted) -> None:
        event.stop()
        entry = self._table.current
        if entry and self._enter_opens() and not self._typed_paths():
            self._open(entry)
        else:
            self._choose()

    def _chosen(self) -> list[Path]:
        if paths := self._typed_paths() or list(self._marked):
            return paths
        entry = self._table.current
        if entry is None:
            raise InputError(f"{self._line.value} does not exist")
        if entry.is_folder and not self._several:
            raise InputError("choose a file, not a folder")
        return [self._folder.parent if entry is PARENT else self._folder / entry.name]

    def _choose(self) -> None:
        self._line.focus()
        try:
            paths = self._chosen()
            for path in paths:
                if not os.access(path, os.R_OK):
                    raise InputError(f"{shortest(path)} cannot be read")
        except InputError as error:
            self._status.show(plain(f"! {error}", BAD))
            return
        self.dismiss()
        self._use(paths)


def _located(text: str) -> Path:
    """Absolute and without `..`, so that its parent is the folder above. Links keep their names."""
    path = Path(text)
    try:
        return Path(os.path.realpath(path)) if ".." in path.parts else path.absolute()
    except OSError:  # The working folder has been deleted.
        return Path("/")


def _as_folder_text(folder: Path) -> str:
    text = printable(shortest(folder))
    return "" if text == "." else text.rstrip("/") + "/"


def _restarted(text: str) -> str:
    """An absolute path, or one from `~/`, replaces the folder that it was typed after."""
    start = max(text.rfind("//"), text.rfind("/~/"))
    return text[start + 1 :]
