"""A result as a folder of files."""

from pathlib import Path

from adsbtui.basics.errors import InputError, describe_os_error
from adsbtui.basics.files import json_bytes, write_whole
from adsbtui.quality.tables import VERSIONS
from adsbtui.report.csv_files import CSV_NAMES, csv_files
from adsbtui.report.document import sections
from adsbtui.report.html import html_page
from adsbtui.results.saved import RESULT_NAME
from adsbtui.results.schema import Result
from adsbtui.results.version_files import USUAL_VERSIONS, file_name, write_counts

FILE_NAMES = (
    RESULT_NAME,
    "report.html",
    *map(file_name, VERSIONS),
    *(f"{name}.csv" for name in CSV_NAMES),
)


class ExistingExportError(InputError):
    """The folder holds an earlier export, which the user may agree to replace."""


def check_folder(folder: Path, overwrite: bool) -> None:
    """Raises `InputError` if an export cannot go there. Call it before a long analysis."""
    try:
        nearest = next(path for path in (folder, *folder.absolute().parents) if path.exists())
        taken = [name for name in FILE_NAMES if (folder / name).exists()]
    except OSError as error:
        raise InputError(f"cannot export to {describe_os_error(error)}") from None
    if not nearest.is_dir():
        raise InputError(f"cannot export to {folder}: {nearest} is not a folder")
    if taken and not overwrite:
        raise ExistingExportError(
            f"{folder} already holds {taken[0]}: "
            "choose another folder, or add --force to replace it"
        )


def _contents(result: Result) -> dict[str, bytes]:
    report = sections(result)
    files = {RESULT_NAME: json_bytes(result), "report.html": html_page(result, report).encode()}
    for version in VERSIONS:
        counts = result["versions"].get(str(version))
        if counts is not None or version in USUAL_VERSIONS:
            files[file_name(version)] = write_counts(version, counts).encode()
    for name, text in csv_files(result, report).items():
        files[f"{name}.csv"] = text.encode()
    return files


def export(result: Result, folder: Path, overwrite: bool = False) -> None:
    check_folder(folder, overwrite)
    files = _contents(result)
    try:
        folder.mkdir(parents=True, exist_ok=True)
        for name in FILE_NAMES:
            if name in files:
                write_whole(folder / name, files[name])
            else:
                # A file of an earlier export would pass for a part of this one.
                (folder / name).unlink(missing_ok=True)
    except OSError as error:
        raise InputError(f"cannot export to {describe_os_error(error)}") from None
