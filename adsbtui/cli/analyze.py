"""`adsbtui analyze`."""

from typing import Any

import click

from adsbtui.cli import options, output
from adsbtui.config.settings import Settings


@click.command()
@options.query
@options.with_delivery
@options.with_settings
def analyze(settings: Settings, delivery: output.Delivery, **query_options: Any) -> None:
    """Analyse recordings by time and area.

    PATH is a file, a folder, or - for standard input. By default it is the data folder.

    A terminal gets one page of findings; a pipe or a file gets the whole report.
    """
    output.end_at_once_on_interrupt()
    from adsbtui.analysis.query import build_query

    query = build_query(settings, **query_options)
    delivery.check_folder()
    # This import is slow, so it comes after the checks that can refuse the command.
    from adsbtui.analysis.run import run

    with output.showing_progress() as progress:
        result = run(query, progress)
    output.deliver(result, delivery, settings.ascii)
