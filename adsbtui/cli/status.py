"""`adsbtui status`."""

import sys

import click

from adsbtui.basics.errors import InputError
from adsbtui.basics.times import duration
from adsbtui.cli import options, output
from adsbtui.config.settings import Settings

UNKNOWN = 3


@click.command()
@options.as_json
@click.option("--prometheus", is_flag=True, help="Print metrics for Prometheus.")
@options.with_settings
def status(settings: Settings, as_json: bool, prometheus: bool) -> int:
    """Say whether it is recording.

    The exit code is 0 ok, 1 warning, 2 critical or not recording, 3 unknown.
    """
    from adsbtui.recording.health import STATES, check

    if as_json and prometheus:
        raise InputError("give either --json or --prometheus, not both")
    health = check(settings)
    if as_json:
        output.print_json(health)
    elif prometheus:
        from adsbtui.recording.metrics import prometheus_text

        sys.stdout.buffer.write(prometheus_text(health).encode())
    else:
        output.tell(f"{health.state.upper()}: {health.summary}")
        for receiver in health.receivers if health.recording else ():
            state = f"{receiver.state} for {duration(receiver.state_s)}"
            output.tell(f"  {receiver.label}: {state}, {receiver.rate:,.0f} messages/s")
    return STATES.index(health.state)
