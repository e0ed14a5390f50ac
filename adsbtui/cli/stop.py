"""`adsbtui stop`."""

import typer

from adsbtui.cli import options, output


def stop(context: typer.Context, config: options.Config = None, data: options.Data = None) -> None:
    """Stop the recorder, once it has written everything."""
    from adsbtui.recording import control

    folder = options.settings_for(context, config, data).data_dir
    pid = control.stop(folder)
    output.tell(f"No recorder is running for {folder}." if pid is None else f"Stopped the recorder (pid {pid}).")
