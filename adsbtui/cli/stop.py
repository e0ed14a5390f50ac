"""`adsbtui stop`."""

from pathlib import Path

import click

from adsbtui.basics.errors import InputError
from adsbtui.cli import options, output
from adsbtui.config.load import find_config, load_settings, salvage_data_dir

MESSAGES_LOST = 4


@click.command()
@options.places
def stop(config: Path | None, data: Path | None) -> int:
    """Stop the recorder, once it has written everything.

    The exit code is 4 if messages could be neither written nor saved elsewhere.
    """
    from adsbtui.recorder import control

    folder = _recorders_folder(*options.given_places(config, data))
    pid = control.stop(folder)
    if pid is None:
        output.tell(f"No recorder is running for {folder}.")
        return 0
    ending = control.ending(folder, pid)
    outcome = ", with warnings" if ending.remarks else ""
    output.tell(f"Stopped the recorder (pid {pid}){outcome}.")
    output.warn(ending.remarks)
    return MESSAGES_LOST if ending.lost else 0


def _recorders_folder(config: Path | None, data: Path | None) -> Path:
    """The recorder's data folder, even if its config has changed or broken since it started."""
    from adsbtui.recorder.control import recorder_pid
    from adsbtui.recorder.notes import folder_in_use

    path = find_config(config)
    in_use = folder_in_use(path) if path and not data else None
    try:
        named = load_settings(path, data).data_dir
    except InputError as error:
        folder = data or in_use
        if folder is None and path is not None:
            folder = salvage_data_dir(path)
        # Without a sound config, finding no recorder does not show that none runs.
        if folder is None or (not data and recorder_pid(folder) is None):
            raise InputError(f"{error} (`adsbtui stop --data DIR` needs no config)") from None
        output.warn([str(error)])
        return folder.absolute()
    if in_use and recorder_pid(named) is None:
        return in_use
    return named
