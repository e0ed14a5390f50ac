"""`adsbtui aircraft`."""

import sys
from typing import Any

import click

from adsbtui.cli import options, output
from adsbtui.config.settings import Settings

MOST_FLIGHTS = 10


@click.command()
@click.argument("address")
@options.query
@options.as_json
@click.option("--full", is_flag=True, help=f"Print every flight, not at most {MOST_FLIGHTS}.")
@options.with_settings
def aircraft(
    settings: Settings, address: str, as_json: bool, full: bool, **query_options: Any
) -> None:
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
        ascii_only = settings.ascii or not sys.stdout.encoding.lower().startswith("utf")
        section = flights_section(report, None if full else MOST_FLIGHTS, ascii_only)
        output.print_report([section], settings.ascii)
    output.warn(report["warnings"])
