"""`adsbtui analyze`."""

import typer

from adsbtui.cli import options, output


def analyze(
    context: typer.Context,
    paths: options.Paths = None,
    since: options.Since = None,
    until: options.Until = None,
    bbox: options.Bbox = None,
    area: options.AreaName = None,
    reference: options.Reference = None,
    start: options.Start = None,
    method: options.Method = "standard",
    non_transponder: options.NonTransponder = False,
    receiver: options.ReceiverName = None,
    profile: options.Profile = None,
    as_json: options.Json = False,
    out: options.Out = None,
    force: options.Force = False,
    config: options.Config = None,
    data: options.Data = None,
) -> None:
    """Analyse recordings by time and area against the requirement profiles."""
    output.end_at_once_on_interrupt()
    query = options.query_for(context, config, data)
    if out:
        from adsbtui.report.export import check_folder

        check_folder(out, force)
    from adsbtui.analysis.run import run

    with output.watched() as progress:
        result = run(query, progress)
    output.deliver(result, as_json, out, force, query.settings.ascii)
