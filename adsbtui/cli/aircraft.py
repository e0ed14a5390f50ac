"""`adsbtui aircraft`."""

from typing import Annotated

import typer

from adsbtui.cli import options, output


def aircraft(
    context: typer.Context,
    address: Annotated[str, typer.Argument(metavar="ADDRESS", help="Six hex digits, such as 461FA9.")],
    paths: options.Paths = None,
    as_json: options.Json = False,
    profile: options.Profile = None,
    since: options.Since = None,
    until: options.Until = None,
    start: options.Start = None,
    area: options.AreaName = None,
    bbox: options.Bbox = None,
    reference: options.Reference = None,
    receiver: options.ReceiverName = None,
    method: options.Method = "standard",
    non_transponder: options.NonTransponder = False,
    config: options.Config = None,
    data: options.Data = None,
) -> None:
    """One aircraft's performance report, flight by flight."""
    output.end_at_once_on_interrupt()
    from adsbtui.analysis.flights import aircraft_report, parse_aircraft_address
    from adsbtui.report.sections.aircraft import flights_section

    number, query = parse_aircraft_address(address), options.query_for(context, config, data)
    with output.watched() as progress:
        report = aircraft_report(number, query, progress)
    if as_json:
        output.print_json(report)
    else:
        output.print_report([flights_section(report)], query.settings.ascii)
    output.warn(report["warnings"])
