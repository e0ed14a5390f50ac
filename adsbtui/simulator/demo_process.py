"""The demo's own process: it writes the history, plays the receiver, and clears everything away.

It ends when its standard input does. That happens however the TUI ends, `kill -9` included, so
neither the recorder nor the temporary folder can be left behind.
"""

import os
import shutil
import signal
import sys
import tempfile
import threading
from contextlib import suppress
from functools import partial
from pathlib import Path

from adsbtui.basics import times
from adsbtui.basics.address import Address
from adsbtui.basics.errors import InputError
from adsbtui.basics.geo import Area
from adsbtui.config.load import CONFIG_NAME, load_settings
from adsbtui.config.recording import Receiver
from adsbtui.config.settings import Settings
from adsbtui.config.template import config_text
from adsbtui.recorder import control, notes
from adsbtui.simulator.history import RECEIVER, REFERENCE, demo_traffic, write_history
from adsbtui.simulator.server import listen, live_feed, serve

CZECHIA = Area(12.1, 48.54, 18.86, 51.06)


def _write_config(folder: Path, address: Address) -> Path:
    receiver = Receiver(name=RECEIVER, addresses=(str(address),))
    settings = Settings(reference=REFERENCE, receivers=(receiver,), areas={"czechia": CZECHIA})
    config = folder / CONFIG_NAME
    config.write_text(config_text(settings))
    return config


def main(seed: int) -> None:
    """Prints the path of the demo's config once everything runs."""
    for number in (signal.SIGTERM, signal.SIGHUP):
        signal.signal(number, lambda *_: sys.exit())
    folder = Path(tempfile.mkdtemp(prefix="adsbtui-demo-"))
    stop = threading.Event()
    try:
        listener = listen(Address("127.0.0.1", 0))
        config = _write_config(folder, Address(*listener.getsockname()))
        settings = load_settings(config)
        now = times.now()
        traffic = demo_traffic(seed, now)
        write_history(settings.data_dir, traffic, now)
        feed = partial(live_feed, traffic)
        threading.Thread(target=serve, args=(listener, feed, stop), daemon=True).start()
        control.start_detached(settings)
        os.write(1, os.fsencode(config) + b"\n")
        sys.stdin.buffer.read()
    except BrokenPipeError:
        pass  # The TUI has gone already, so there is nobody to tell.
    except (InputError, OSError) as error:
        sys.exit(f"adsbtui: {error}")
    finally:
        stop.set()
        data_folder = folder / Settings().data_dir
        with suppress(InputError, OSError):
            control.stop(data_folder)
        shutil.rmtree(notes.home_of(data_folder), ignore_errors=True)
        shutil.rmtree(folder, ignore_errors=True)


if __name__ == "__main__":
    main(int(sys.argv[1]))
