"""Asks where to export a result, and before replacing an earlier export."""

from pathlib import Path

from textual.widget import Widget

from adsbtui.basics.errors import InputError
from adsbtui.basics.times import to_datetime
from adsbtui.report.export import ExistingExportError, check_folder, export
from adsbtui.results.schema import Result
from adsbtui.tui.jobs import start_job, tell
from adsbtui.tui.typed_paths import expanded
from adsbtui.tui.widgets.dialogs import Ask, Confirm


def _parse_folder(text: str) -> Path:
    if not text.strip():
        raise InputError("type a folder's name")
    folder = expanded(text)
    check_folder(folder, overwrite=True)
    return folder


def ask_to_export(owner: Widget, result: Result, now: int) -> None:
    def write(folder: Path, overwrite: bool) -> None:
        done = f"Exported to {folder.absolute()}. report.html is the one to send."
        start_job(
            owner,
            "export",
            lambda _: export(result, folder, overwrite),
            lambda _: tell(owner, done),
        )

    def use(folder: Path) -> None:
        try:
            check_folder(folder, overwrite=False)
        except ExistingExportError:
            question = f"{folder} holds an earlier export."
            owner.app.push_screen(
                Confirm(question, "replace it", lambda: write(folder, overwrite=True))
            )
        else:
            write(folder, overwrite=False)

    name = f"report-{to_datetime(now):%Y%m%d-%H%M%S}"
    question = "Export the HTML report, the JSON and the tables to this folder:"
    owner.app.push_screen(Ask(question, name, _parse_folder, use))
