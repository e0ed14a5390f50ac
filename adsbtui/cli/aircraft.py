"""`adsbtui aircraft`."""

from typing import Any

import click

from adsbtui.cli import options, output
from adsbtui.config.settings import Settings


@click.command()
@click.argument("address")
@options.query
@options.as_json
@options.with_settings
def aircraft(settings: Settings, address: str, as_json: bool, **query_options: Any) -> None:
    """One aircraft's report, flight by flight.

    ADDRESS is six hex digits, such as 461FA9. PATH is as for analyze.
    """
    output.end_at_once_on_interrupt()
    from adsbtui.analysis.flights import aircraft_report, parse_aircraft_address
    from adsbtui.analysis.query import build_query
    from adsbtui.report.sections.flights import flights_section

    with output.showing_progress() as progress:
        aircraft_address = parse_aircraft_address(address)
        query = build_query(settings, **query_options)
        report = aircraft_report(aircraft_address, query, progress)
    if as_json:
        output.print_json(report)
    else:
        output.print_report([flights_section(report)], settings.ascii)
    output.warn(report["warnings"])
