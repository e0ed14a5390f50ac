"""`adsbtui index`."""

import click

from adsbtui.basics.errors import InputError
from adsbtui.basics.text import counted
from adsbtui.cli import options, output
from adsbtui.config.settings import Settings


@click.command()
@options.jobs
@options.with_settings
def index(settings: Settings, jobs: int | None) -> None:
    """Summarise finished hours, for quick analyses.

    It does those of the data folder that lack it, for everywhere and for each configured area.
    """
    output.end_at_once_on_interrupt()
    from adsbtui.analysis.hours.index import index_archive

    with output.showing_progress() as progress:
        made, warnings = index_archive(settings, jobs, progress)
    output.warn(warnings)
    places = "everywhere"
    if settings.areas:
        places += f" and {counted(len(settings.areas), 'area')}"
    summaries = "summary" if made == 1 else "summaries"
    output.tell(f"Added {made:,} hour {summaries} to the cache, for {places}.")
    if settings.area_problems:
        raise InputError("; ".join(settings.area_problems.values()))
