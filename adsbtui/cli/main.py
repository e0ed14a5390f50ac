"""The entry point: the commands, and how errors become one line and an exit code.

Every command's module is imported here, so each imports what does its work only when it runs.
"""

import gc
import io
import os
import sys
from contextlib import nullcontext, suppress
from pathlib import Path

import click

from adsbtui import __version__
from adsbtui.basics.errors import InputError, describe_os_error
from adsbtui.cli import (
    aircraft,
    analyze,
    compare,
    convert,
    demo,
    index,
    init,
    options,
    output,
    record,
    replay,
    report,
    status,
    stop,
)
from adsbtui.cli.view import open_tui
from adsbtui.config.load import load_settings

BAD_INPUT = 2


@click.group(
    invoke_without_command=True,
    context_settings={"help_option_names": ["-h", "--help"]},
    commands=[
        demo.demo,
        init.init,
        record.record,
        stop.stop,
        status.status,
        analyze.analyze,
        aircraft.aircraft,
        index.index,
        report.report,
        compare.compare,
        convert.convert,
        replay.replay,
    ],
)
@options.addresses
@options.ascii_only
@options.places
@click.version_option(__version__, message="%(prog)s %(version)s")
def adsbtui(
    addresses: tuple[str, ...], ascii_only: bool, config: Path | None, data: Path | None
) -> None:
    """Record, watch and analyse the quality that aircraft claim in ADS-B.

    With no command it opens the TUI. `adsbtui demo` shows it without a receiver.
    """
    if click.get_current_context().invoked_subcommand is None:
        open_tui(nullcontext(load_settings(config, data).with_addresses(addresses)), ascii_only)
    if addresses or ascii_only:
        flag = "--receiver" if addresses else "--ascii"
        raise InputError(f"{flag} before a command's name applies only to the TUI")


def run(arguments: list[str]) -> int:
    """Runs a command line, and returns its exit code."""
    try:
        code = adsbtui(arguments, prog_name="adsbtui", standalone_mode=False)
        sys.stdout.flush()
        return int(code or 0)
    except (KeyboardInterrupt, click.Abort):
        return output.INTERRUPTED
    except BrokenPipeError:
        # Python flushes stdout once more as it exits, which would fail again, and noisily.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 1
    except click.ClickException as error:
        reason = " ".join(error.format_message().split())
    except InputError as error:
        reason = str(error)
    except OSError as error:
        reason = describe_os_error(error)
    output.say(reason)
    command = next((word for word in arguments if word in adsbtui.commands), None)
    if command != "status":
        return BAD_INPUT
    # Monitoring reads `status`, and would take exit code 2 to mean that nothing is recorded.
    with suppress(OSError):  # It may be stdout itself that failed.
        status.print_unknown(reason, arguments)
    return status.UNKNOWN


def main() -> None:
    # We do no linear algebra, and OpenBLAS would start a busy thread for each core.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="replace")
    # Importing Numba makes objects by the hundred thousand, and collecting garbage among them
    # would take a fifth of a small run.
    gc.set_threshold(50_000)
    code = run(sys.argv[1:])
    gc.freeze()  # This spares the last collection, at exit.
    sys.exit(code)
