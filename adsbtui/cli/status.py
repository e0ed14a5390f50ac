"""`adsbtui status`."""

import os
import sys
from pathlib import Path
from typing import TYPE_CHECKING, Literal

import click

from adsbtui.basics.errors import InputError, describe_os_error
from adsbtui.basics.files import draft_of, json_bytes
from adsbtui.basics.text import printable
from adsbtui.basics.times import duration
from adsbtui.cli import options, output
from adsbtui.config.load import load_settings

if TYPE_CHECKING:
    from adsbtui.recorder.health import Health

UNKNOWN = 3
_READABLE_BY_ALL = 0o644

Form = Literal["text", "json", "prometheus"]


@click.command()
@options.as_json
@click.option("--prometheus", is_flag=True, help="Print metrics for Prometheus.")
@click.option(
    "--out",
    type=options.PATH,
    metavar="FILE",
    help="Replace this file in one step, instead of printing.",
)
@options.places
def status(
    as_json: bool,
    prometheus: bool,
    out: Path | None,
    config: Path | None,
    data: Path | None,
) -> int:
    """Say whether it is recording.

    The exit code is 0 ok, 1 warning, 2 critical or not recording, 3 unknown.
    """
    from adsbtui.recorder.health import STATES, check

    if as_json and prometheus:
        raise InputError("give either --json or --prometheus, not both")
    form = _form(as_json, prometheus)
    try:
        health = check(load_settings(*options.given_places(config, data)))
        text = _health_text(health, form)
        code = STATES.index(health.state)
    except Exception as error:  # noqa: BLE001 - A traceback exits with 1, a mere warning.
        reason = _reason(error)
        output.say(reason)
        text = _unknown_text(reason, form)
        code = UNKNOWN
    if out:
        _replace(out, text)
    else:
        _print(text, form)
    return code


def print_unknown(reason: str, arguments: list[str]) -> None:
    """For a command line that failed as a whole, and so may never have been parsed."""
    form = _form("--json" in arguments, "--prometheus" in arguments)
    _print(_unknown_text(reason, form), form)


def _form(as_json: bool, prometheus: bool) -> Form:
    if as_json:
        return "json"
    return "prometheus" if prometheus else "text"


def _reason(error: Exception) -> str:
    if isinstance(error, InputError):
        return str(error)
    if isinstance(error, OSError):
        return describe_os_error(error)
    return f"a fault in adsbtui: {error!r}"


def _health_text(health: "Health", form: Form) -> str:
    if form == "json":
        return json_bytes(health).decode()
    if form == "prometheus":
        from adsbtui.recorder.metrics import prometheus_text

        return prometheus_text(health)
    lines = [f"{health.state.upper()}: {health.summary}"]
    if health.recording:
        for receiver in health.receivers:
            state = f"{receiver.state} for {duration(receiver.state_s)}"
            lines.append(f"  {receiver.label}: {state}, {receiver.rate:,.0f} messages/s")
    return "".join(f"{printable(line)}\n" for line in lines)


def _unknown_text(reason: str, form: Form) -> str:
    from adsbtui.recorder.health import Health

    reason = printable(reason)
    summary = f"Cannot tell whether it is recording: {reason.rstrip('.')}."
    if form == "json":
        known = {
            "state": "unknown",
            "summary": summary,
            "reasons": [reason],
            "recording": False,
            "receivers": [],
        }
        # Scripts find every key that a known state has.
        return json_bytes(dict.fromkeys(Health.__struct_fields__) | known).decode()
    if form == "prometheus":
        from adsbtui.recorder.metrics import prometheus_text

        return prometheus_text(None)
    return f"UNKNOWN: {summary}\n"


def _print(text: str, form: Form) -> None:
    if form == "text":
        sys.stdout.write(text)
    else:
        sys.stdout.buffer.write(text.encode())  # Programs expect UTF-8, whatever the locale.
    sys.stdout.flush()


def _replace(out: Path, text: str) -> None:
    try:
        if out.exists() and not out.is_file():
            raise InputError(f"--out: {out} is not a regular file")
        target = Path(os.path.realpath(out))
        with draft_of(target) as (file, draft):
            # node_exporter runs as a user of its own, and cron's umask may be strict.
            os.fchmod(file.fileno(), _READABLE_BY_ALL)
            file.write(text.encode())
            file.flush()
            draft.replace(target)
    except OSError as error:
        raise InputError(f"--out: cannot write {out}: {error.strerror}") from None
