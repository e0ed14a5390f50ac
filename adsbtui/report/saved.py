"""Opens a saved result that is about to be shown."""

import io
from collections.abc import Sequence
from pathlib import Path

from rich.console import Console

from adsbtui.analysis.findings import with_findings
from adsbtui.basics.errors import InputError
from adsbtui.config.settings import Settings
from adsbtui.report.printing import print_titled
from adsbtui.report.section_names import TITLES
from adsbtui.results.saved import read_saved, saved_files
from adsbtui.results.schema import Result


def open_saved(paths: Sequence[Path], settings: Settings) -> Result:
    """Reads a `result.json` or a set of `version_N.txt`, and makes sure that it can be drawn.

    Its findings are worked out afresh, so they hold for the figures that the file has.

    A file can fit the schema and still contradict itself, as when its query names a profile that
    it has no figures for. Drawing it once finds all of that before anything is shown or written.
    """
    files = saved_files(paths)
    result = read_saved(files, settings)
    try:
        result = with_findings(result)
        print_titled(Console(file=io.StringIO()), result, TITLES)
    except (LookupError, ValueError, TypeError, ArithmeticError) as error:
        raise InputError(
            f"{files[0]}: a result whose content does not fit together ({error!r})"
        ) from None
    return result
