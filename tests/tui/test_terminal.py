"""The real process on a pseudo-terminal that stalls, hangs up, or speaks no UTF-8."""

import re
import signal
from pathlib import Path

import psutil
import pytest

from tests.support import eventually
from tests.support.frames import mixed_rows
from tests.support.lab import as_beast, is_running, numbered
from tests.support.terminal import Terminal

SKY = [text for _, text in mixed_rows(5)]


def descendants(terminal):
    return [child.pid for child in psutil.Process(terminal.process.pid).children(recursive=True)]


def end(terminal, how):
    if how == "hang-up":
        terminal.hang_up()
    elif how == "q":
        terminal.type(b"q")
        terminal.end()
    else:
        terminal.process.send_signal(getattr(signal, how))
    terminal.process.wait(60)


@pytest.mark.parametrize("how", ["hang-up", "SIGTERM"])
def test_a_stalled_terminal_and_its_end_never_disturb_the_recorder(lab, how):
    port = lab.port().open()
    lab.configure(port)
    terminal = Terminal(lab)
    terminal.wait_for("NOT RECORDING")
    eventually(lambda: port.clients)
    terminal.type(b"r")
    port.send(as_beast(SKY), connection=2)
    terminal.wait_for("1A1A1A")
    terminal.stall()
    terminal.type(b"?q" * 100)
    port.send(as_beast(numbered(0, 2000)), connection=2)
    lab.holds(SKY + numbered(0, 2000))
    children = descendants(terminal)
    end(terminal, how)
    port.send(as_beast(numbered(2000, 10)), connection=2)
    lab.holds(SKY + numbered(0, 2010))
    assert children == [lab.status()["pid"]]
    psutil.Process(children[0]).terminate()
    eventually(lambda: lab.events("stop"))


def test_two_viewers_are_filled_from_disk_and_say_that_recording_goes_on(lab):
    port = lab.port().open(as_beast(SKY))
    lab.configure(port)
    recorder = lab.record()
    lab.holds(SKY)
    for terminal in (Terminal(lab), Terminal(lab, size=(120, 40))):
        terminal.wait_for("400001")
        terminal.type(b"q")
        assert terminal.end() == 0
        assert f"Recording goes on in the background (pid {recorder.pid})".encode() in terminal.raw
    assert len(port.clients) == 1


@pytest.mark.parametrize("how", ["q", "hang-up", "SIGTERM", "SIGKILL"])
def test_the_demo_leaves_nothing_behind(lab, how):
    Path("temporary").mkdir()
    terminal = Terminal(lab, "demo", TMPDIR=str(lab.folder / "temporary"))
    for words in ("SIMULATED", "RECEIVING", "pass"):
        terminal.wait_for(words)
    family = descendants(terminal)
    end(terminal, how)
    eventually(lambda: not any(map(is_running, family)))
    assert len(family) == 2
    assert list(Path("temporary").iterdir()) == []
    assert not lab.data.exists()


def test_a_latin_1_terminal_gets_ascii_and_may_type_anything(lab):
    lab.configure(lab.port().open(as_beast(SKY)))
    terminal = Terminal(lab, LC_ALL="C", PYTHONIOENCODING="latin-1")
    terminal.wait_for("1A1A1A")
    for keys, words in (
        (b"\xe9\r", "History"),
        (b"q", "Verdict"),
        (b"\xff2", "Recorded"),
        (b"3", "Period"),
    ):
        terminal.type(keys)
        terminal.wait_for(words)
    terminal.type(b"q")
    assert terminal.end() == 0
    assert terminal.raw.isascii()
    assert b"\\u" not in terminal.raw
    assert b"Not recording" in terminal.raw


@pytest.mark.parametrize(
    ("environment", "allowed"), [({}, "3[0-79]|49|9[0-7]"), ({"NO_COLOR": "1"}, "39|49")]
)
def test_only_the_terminals_own_colours_on_its_own_background(lab, environment, allowed):
    lab.configure(lab.port().open(as_beast(SKY)))
    terminal = Terminal(lab, COLORTERM="truecolor", **environment)
    terminal.wait_for("1A1A1A")
    for keys, words in (
        (b"\r", "History"),
        (b"q", "Verdict"),
        (b"2", "Recorded"),
        (b"3", "Period"),
        (b"\r", "exist"),  # One word of the error, which wraps wherever the path ends.
    ):
        terminal.type(keys)
        terminal.wait_for(words)
    sequences = re.findall(r"\x1b\[([\d;]+)m", terminal.raw.decode(errors="ignore"))
    codes = {code for sequence in sequences for code in sequence.split(";")}
    # A single digit is a style such as bold. 39 and 49 are the default colours, and the other
    # codes in the thirties and nineties are the terminal's own 16.
    assert [code for code in codes if not re.fullmatch(rf"\d|{allowed}", code)] == []
