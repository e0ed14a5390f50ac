"""Notices when the config no longer says what the running recorder does."""

import threading
from pathlib import Path

from adsbtui.basics.errors import InputError
from adsbtui.basics.text import read_small_text
from adsbtui.config.load import load_settings
from adsbtui.config.settings import Settings

_EVERY_S = 0.5


def config_naming_folder(settings: Settings) -> Path | None:
    """The config, if it names the data folder in use, and `--data` has not replaced that."""
    source = settings.source
    if source and source.is_file() and load_settings(source).data_dir == settings.data_dir:
        return source
    return None


class ConfigWatch:
    """Reads in a thread of its own, as the config's disk may stop answering."""

    def __init__(self, settings: Settings, names_folder: bool) -> None:
        self.problem: str | None = None
        self._running = settings
        self._given_folder = None if names_folder else settings.data_dir
        self._stop = threading.Event()
        if settings.source and settings.source.is_file():  # A pipe can be read only once.
            arguments = (settings.source,)
            threading.Thread(target=self._run, args=arguments, name="config", daemon=True).start()

    def _run(self, path: Path) -> None:
        compared = None
        while not self._stop.wait(_EVERY_S):
            try:
                text = read_small_text(path)
                if text != compared:
                    self.problem = self._difference(path)
                    compared = text
            except InputError as error:
                self.problem = f"the config has changed, and a restart would fail: {error}"
                compared = None

    def _difference(self, path: Path) -> str | None:
        running = self._running
        written = load_settings(path, self._given_folder).with_addresses(running.given_addresses)
        # Recording depends on no other setting. Summaries that the old settings do not give, such
        # as those of a new area, are made by the first analysis that needs them.
        keys = ("data_dir", "receivers", "recording")
        changed = ", ".join(key for key in keys if getattr(written, key) != getattr(running, key))
        if not changed:
            return None
        return f"the config has changed ({changed}), and the recorder needs a restart"

    def close(self) -> None:
        self._stop.set()
