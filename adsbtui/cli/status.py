"""`adsbtui status`."""

import sys
from typing import Annotated

import typer

from adsbtui.basics.errors import InputError
from adsbtui.basics.times import duration
from adsbtui.cli import options, output

UNKNOWN = 3


def status(
    context: typer.Context,
    as_json: options.Json = False,
    prometheus: Annotated[bool, typer.Option("--prometheus", help="Print metrics for Prometheus.")] = False,
    config: options.Config = None,
    data: options.Data = None,
) -> None:
    """Is it recording? Exits with 0 ok, 1 warning, 2 critical or not recording, 3 unknown."""
    from adsbtui.recording.health import STATES, check

    if as_json and prometheus:
        raise InputError("give either --json or --prometheus, not both")
    health = check(options.settings_for(context, config, data))
    if as_json:
        output.print_json(health)
    elif prometheus:
        from adsbtui.recording.metrics import prometheus_text

        sys.stdout.buffer.write(prometheus_text(health).encode())
    else:
        output.tell(f"{health.state.upper()}: {health.summary}")
        for receiver in health.receivers if health.recording else ():
            state = f"{receiver.state} for {duration(receiver.state_s)}"
            output.tell(f"  {receiver.name} ({receiver.address}): {state}, {receiver.rate:,.0f} messages/s")
    raise typer.Exit(STATES.index(health.state))
