"""How much a kill or a power cut can cost, seen in the calls that a real recorder makes.

Intervals are measured in the waits that the writing thread asks for, which a busy machine does not
make longer.
"""

import json
import sys
import time
from itertools import count, pairwise

import pytest

from tests.support import eventually
from tests.support.frames import T0
from tests.support.lab import as_beast, numbered

# The recorder at ten past an hour, noting each write, sync and timed wait once it is done.
_OBSERVED = f"""
import json, os, threading, time
real_time = time.time_ns
real_write = os.write
real_wait = threading.Condition.wait
real_sleep = time.sleep
shift = {T0 + 600} * 10**9 - real_time()
time.time_ns = lambda: real_time() + shift
time.time = lambda: time.time_ns() / 1e9
notes = os.open("calls", os.O_WRONLY | os.O_APPEND | os.O_CREAT)

def note(call, **details):
    details.update(call=call, thread=threading.get_ident())
    real_write(notes, json.dumps(details).encode() + b"\\n")

def observed(call, real):
    def on_file(descriptor, *more):
        name, size = os.readlink(f"/proc/self/fd/{{descriptor}}"), os.fstat(descriptor).st_size
        result = real(descriptor, *more)
        note(call, name=os.path.basename(name), size=size)
        return result
    return on_file

def wait(condition, timeout=None):
    result = real_wait(condition, timeout)
    note("wait", seconds=0 if result else timeout)
    return result

def sleep(seconds):
    real_sleep(seconds)
    note("wait", seconds=seconds)

os.write, os.fsync = observed("write", os.write), observed("sync", os.fsync)
threading.Condition.wait, time.sleep = wait, sleep
from adsbtui.cli.main import main
main()
"""
DAY = "2026-01-01"
HOUR = "2026-01-01T00.csv"


class Observed:
    """A recorder, and a receiver that keeps sending while a test waits."""

    def __init__(self, lab):
        self._lab = lab
        self._port = lab.port().open()
        self._numbers = count()
        lab.configure(self._port)
        self.process = lab.start([sys.executable, "-c", _OBSERVED, "record", "--quiet"])

    def calls(self):
        lines = (self._lab.folder / "calls").read_text().split("\n")[:-1]
        return [json.loads(line) for line in lines]

    def of(self, kind, name=HOUR):
        return [call for call in self.calls() if (call["call"], call.get("name")) == (kind, name)]

    def intervals(self, kind):
        """How long the writing thread chose to wait between such calls on the hour's file."""
        writers = {call["thread"] for call in self.of("write")}
        waited = 0
        moments = []
        for call in self.calls():
            if call["call"] == "wait" and call["thread"] in writers:
                waited += call["seconds"]
            elif (call["call"], call.get("name")) == (kind, HOUR):
                moments.append(waited)
        return [round(after - before, 3) for before, after in pairwise(moments)]

    def feed_until(self, condition):
        def fed():
            self._port.send(as_beast(numbered(next(self._numbers), 1)))
            time.sleep(0.02)
            return condition()

        eventually(fed)


@pytest.fixture
def recorder(lab):
    return Observed(lab)


def test_messages_are_written_every_fifth_of_a_second(recorder):
    # A starved sender leaves some rounds empty, so only the shortest interval tells.
    recorder.feed_until(lambda: any(0 < seconds <= 0.2 for seconds in recorder.intervals("write")))
    assert min(recorder.intervals("write")) <= 0.2


def test_an_hour_is_synced_every_two_seconds_while_it_grows(recorder):
    recorder.feed_until(lambda: any(seconds <= 2.4 for seconds in recorder.intervals("sync")))
    first, *_, last = recorder.of("sync")
    assert 0 < first["size"] < last["size"]
    # Without these, a power cut could take the file's name, and so all that is in it.
    assert recorder.of("sync", DAY)
    assert recorder.of("sync", "Data")


def test_stopping_syncs_the_last_line(lab, recorder):
    recorder.feed_until(lambda: recorder.of("write"))
    lab.stop(recorder.process)
    assert (lab.data / DAY / HOUR).stat().st_size in [call["size"] for call in recorder.of("sync")]
