"""`adsbtui` with no command: the TUI."""

import sys
from typing import Annotated

import typer
from msgspec.structs import replace

from adsbtui import __version__
from adsbtui.basics.errors import InputError
from adsbtui.cli import options, output
from adsbtui.config.settings import Settings


def need_terminal() -> None:
    if not (sys.stdin.isatty() and sys.stderr.isatty()):
        raise InputError("the TUI needs a terminal (with ssh, add -t); `adsbtui --help` lists the commands that do not")


def open_tui(settings: Settings, ascii_only: bool, demo: bool = False) -> None:
    from adsbtui.tui.session import run_tui

    code = run_tui(replace(settings, ascii=settings.ascii or ascii_only), demo)
    if code:
        raise typer.Exit(code)


def view(
    context: typer.Context,
    addresses: options.Addresses = None,
    ascii_only: options.Ascii = False,
    config: options.Config = None,
    data: options.Data = None,
    version: Annotated[bool, typer.Option("--version", help="Print the version.")] = False,
) -> None:
    """Record, watch and analyse the quality that aircraft claim in ADS-B.

    With no command it opens the TUI. `adsbtui demo` shows it without a receiver.
    """
    if version:
        output.tell(f"adsbtui {__version__}")
        raise typer.Exit
    if context.invoked_subcommand:
        if addresses:
            raise InputError("--receiver goes after the command's name")
        context.obj = config, data
        return
    settings = options.settings_for(context, config, data).with_addresses(addresses or [])
    need_terminal()
    open_tui(settings, ascii_only)
