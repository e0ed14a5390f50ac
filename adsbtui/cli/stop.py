"""`adsbtui stop`."""

import click

from adsbtui.cli import options, output
from adsbtui.config.settings import Settings


@click.command()
@options.with_settings
def stop(settings: Settings) -> None:
    """Stop the recorder, once it has written everything."""
    from adsbtui.recording import control

    folder = settings.data_dir
    pid = control.stop(folder)
    output.tell(f"No recorder is running for {folder}." if pid is None else f"Stopped the recorder (pid {pid}).")
