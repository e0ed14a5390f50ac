"""The entry point: the commands, and how errors become one line and an exit code."""

import io
import os
import sys

import typer

from adsbtui.basics.errors import InputError, describe_os_error
from adsbtui.cli import (
    aircraft,
    analyze,
    compare,
    convert,
    demo,
    init,
    output,
    record,
    replay,
    report,
    status,
    stop,
    view,
)

BAD_INPUT = 2
BROKEN_PIPE = 141

app = typer.Typer(
    add_completion=False,
    rich_markup_mode=None,
    pretty_exceptions_enable=False,
    context_settings={"help_option_names": ["-h", "--help"]},
)
app.callback(invoke_without_command=True)(view.view)
_COMMANDS = (
    *(demo.demo, init.init, record.record, stop.stop, status.status),
    *(analyze.analyze, aircraft.aircraft, report.report, compare.compare, convert.convert, replay.replay),
)
for _command in _COMMANDS:
    app.command()(_command)


def run(arguments: list[str]) -> int:
    command = next((word for word in arguments if word in {command.__name__ for command in _COMMANDS}), None)
    try:
        code = app(arguments, prog_name="adsbtui", standalone_mode=False)
        sys.stdout.flush()
        return int(code or 0)
    except (KeyboardInterrupt, typer.Abort):
        return output.INTERRUPTED
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return BROKEN_PIPE
    except typer.TyperException as error:
        output.say(" ".join(error.format_message().split()))
    except InputError as error:
        output.say(str(error))
    except OSError as error:
        output.say(describe_os_error(error))
    return status.UNKNOWN if command == "status" else BAD_INPUT


def main() -> None:
    # We do no linear algebra, and OpenBLAS would start a busy thread for each core.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="replace")
    sys.exit(run(sys.argv[1:]))
