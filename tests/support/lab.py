"""Real sockets and real processes."""

import json
import os
import shutil
import socket
import struct
import subprocess
import sys
import tempfile
import threading
from contextlib import ExitStack, suppress

import psutil
import yaml
import zstandard

from adsbtui.basics.files import json_bytes
from adsbtui.config.load import load_settings
from adsbtui.recorder import health
from adsbtui.recorder.status import spare_path
from tests.support import eventually
from tests.support.frames import beast, frame

ADSBTUI = [sys.executable, "-m", "adsbtui"]
_VELOCITY = 19 << 51 | 1 << 48
"""The first byte of a payload: type code 19, subtype 1."""


def command(*arguments, **options):
    text = not isinstance(options.get("input"), bytes)
    return subprocess.run(
        [*ADSBTUI, *map(str, arguments)], capture_output=True, text=text, timeout=300, **options
    )


def numbered(start, count):
    """Frames that all differ, some with the escape byte in them."""
    return [frame(_VELOCITY | n, address=0x1A0000 | n % 50) for n in range(start, start + count)]


def as_beast(frames):
    return b"".join(map(beast, frames))


def is_running(pid):
    with suppress(psutil.NoSuchProcess):
        return psutil.Process(pid).status() != psutil.STATUS_ZOMBIE
    return False


class Port:
    """A receiver. Its port is reserved at once, and refuses connections until it is opened."""

    def __init__(self, host="127.0.0.1"):
        self.family = socket.AF_INET6 if ":" in host else socket.AF_INET
        self.reservation = self._bound((host, 0))
        self.place = self.reservation.getsockname()[:2]
        self.address = f"[{host}]:{self.place[1]}" if ":" in host else f"{host}:{self.place[1]}"
        self.listener = None
        self.clients = []

    def _bound(self, place):
        bound = socket.socket(self.family)
        bound.setsockopt(socket.SOL_SOCKET, socket.SO_REUSEPORT, 1)
        bound.bind(place)
        return bound

    def open(self, greeting=b""):
        listener = self._bound(self.place)
        self.listener = listener
        listener.listen()

        def accept():
            with suppress(OSError):
                while True:
                    client = listener.accept()[0]
                    client.sendall(greeting)
                    self.clients.append(client)

        threading.Thread(target=accept, daemon=True).start()
        return self

    def send(self, data, connection=1):
        """To the nth connection that was made, counted from 1."""
        eventually(lambda: len(self.clients) >= connection)
        self.clients[connection - 1].sendall(data)

    def broadcast(self, data):
        for client in list(self.clients):
            with suppress(OSError):
                client.sendall(data)

    def reset(self):
        self.clients[-1].setsockopt(socket.SOL_SOCKET, socket.SO_LINGER, struct.pack("ii", 1, 0))
        self.clients[-1].close()

    def close(self):
        if self.listener:
            self.listener.shutdown(socket.SHUT_RDWR)
            self.listener.close()
        self.listener = None
        for client in self.clients:
            client.close()


# The recorder itself, with the machine's clock shifted by the seconds that a file holds.
_SHIFTED = """
import pathlib, sys, time
real = time.time_ns
time.time_ns = lambda: real() + int(float(pathlib.Path("shift").read_text()) * 1e9)
time.time = lambda: time.time_ns() / 1e9
from adsbtui.cli.main import main
main()
"""


def _whole_lines(path):
    opener = zstandard.open if path.suffix == ".zst" else open
    with opener(path, "rt") as file:
        return file.read().split("\n")[:-1]


def _order_of_writing(path):
    """By hour. An hour's plain file holds what came after its compressed one was made."""
    hour = path.name.partition(".")[0]
    return hour, path.suffix == ".csv"


def _status(settings):
    found = health.check(settings)
    return json.loads(json_bytes(found)) | {"exit": health.STATES.index(found.state)}


class Lab(ExitStack):
    """A folder with a config and a data folder. Whatever is started in it is ended with it."""

    def __init__(self, folder):
        super().__init__()
        self.folder = folder
        self.data = folder / "Data"
        self._disk = None
        self.callback(spare_path(self.data).unlink, missing_ok=True)
        self.callback(self._end_detached)

    def _end_detached(self):
        for process in psutil.process_iter(["cmdline"]):
            if str(self.data) in (process.info["cmdline"] or ()):
                with suppress(psutil.NoSuchProcess):
                    process.kill()

    def mount(self):
        """Puts the data folder on another device, or back on it. A link needs no privilege."""
        if self._disk is None:
            self._disk = tempfile.mkdtemp(dir="/dev/shm")
            self.callback(shutil.rmtree, self._disk)
            assert os.stat(self._disk).st_dev != self.folder.stat().st_dev
        with suppress(FileNotFoundError):
            self.data.rmdir()
        self.data.symlink_to(self._disk)

    def unmount(self):
        """Leaves an empty mount point."""
        self.data.unlink()
        self.data.mkdir()

    def port(self, host="127.0.0.1"):
        port = Port(host)
        self.callback(port.reservation.close)
        self.callback(port.close)
        return port

    def configure(self, *receivers, stall_after=90, quiet_after=600, **recording):
        """Each receiver is a port or a list of them, and is named r0, r1..."""
        entries = []
        for number, receiver in enumerate(receivers):
            ports = receiver if isinstance(receiver, list) else [receiver]
            entries.append(
                {
                    "name": f"r{number}",
                    "addresses": [port.address for port in ports],
                    "stall_after": stall_after,
                    "quiet_after": quiet_after,
                }
            )
        limits = {"warn_free_mb": 0, "warn_days_left": 0, "summarise": False} | recording
        (self.folder / "config.yaml").write_text(
            yaml.safe_dump({"receivers": entries, "recording": limits})
        )

    def start(self, arguments, **options):
        process = subprocess.Popen(arguments, cwd=self.folder, **options)
        self.callback(process.wait)
        self.callback(process.kill)
        return process

    def record(self, *arguments):
        program = [sys.executable, "-c", _SHIFTED] if (self.folder / "shift").exists() else ADSBTUI
        process = self.start([*program, "record", "--quiet", *arguments])
        eventually(lambda: self.published().get("pid") == process.pid)
        return process

    def shift_clock(self, seconds):
        (self.folder / "shift.new").write_text(str(seconds))
        os.replace(self.folder / "shift.new", self.folder / "shift")

    def stop(self, process):
        process.terminate()
        assert process.wait(60) == 0

    def published(self):
        with suppress(FileNotFoundError):
            return json.loads((self.data / "status.json").read_text())
        return {}

    def status(self):
        """What `adsbtui status --json` would print, and its exit code, without a new process."""
        return _status(self._settings())

    def status_when(self, condition):
        settings = self._settings()

        def status_if_it_holds():
            found = _status(settings)
            return found if condition(found) else None

        return eventually(status_if_it_holds)

    def _settings(self):
        config = self.folder / "config.yaml"
        if config.exists():
            return load_settings(config)
        return load_settings(data=self.data)

    def link_becomes(self, state, number=0):
        return self.status_when(
            lambda found: found["recording"] and found["receivers"][number]["state"] == state
        )

    def events(self, *kinds):
        path = self.data / "events.jsonl"
        if not path.exists():
            return []
        found = [json.loads(line) for line in _whole_lines(path)]
        return [event for event in found if not kinds or event["event"] in kinds]

    def rows(self):
        """Every whole line of the archive."""
        rows = []
        for path in sorted(self.data.glob("*/*.csv*"), key=_order_of_writing):
            if path.name.startswith("."):
                continue
            with suppress(FileNotFoundError):
                lines = _whole_lines(path)
                assert lines[:1] in ([], ["time,frame,receiver,signal"])
                rows += [line.split(",") for line in lines[1:]]
        return rows

    def frames(self):
        return [row[1] for row in self.rows()]

    def holds(self, frames):
        eventually(lambda: self.frames() == frames)
