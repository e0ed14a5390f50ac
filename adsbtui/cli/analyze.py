"""`adsbtui analyze`."""

from pathlib import Path
from typing import Any

import click

from adsbtui.cli import options, output
from adsbtui.config.settings import Settings


@click.command()
@options.query
@options.as_json
@options.export
@options.with_settings
def analyze(
    settings: Settings, as_json: bool, out: Path | None, force: bool, **query_options: Any
) -> None:
    """Analyse recordings by time and area.

    PATH is a file, a folder, or - for standard input. By default it is the data folder.
    """
    output.end_at_once_on_interrupt()
    from adsbtui.analysis.query import build_query

    query = build_query(settings, **query_options)
    if out:
        from adsbtui.report.export import check_folder

        check_folder(out, force)
    # This import is slow, so it comes after the checks that can refuse the command.
    from adsbtui.analysis.run import run

    with output.showing_progress() as progress:
        result = run(query, progress)
    output.deliver(result, as_json, out, force, settings.ascii)
