"""A command on a real pseudo-terminal, whose screen can be read."""

import fcntl
import os
import pty
import select
import struct
import sys
import termios
import time
from contextlib import suppress

import pyte

from tests.support import eventually
from tests.support.lab import ADSBTUI

# Makes the terminal the controlling one, so that the command gets SIGHUP when it hangs up.
_CONTROLLING = "import os, sys; os.login_tty(0); os.execvp(sys.argv[1], sys.argv[1:])"


class Terminal:
    """`raw` holds every byte that was read, and `arrived` says when the last of them came."""

    def __init__(self, lab, *arguments, program=ADSBTUI, size=(80, 24), **environment):
        self.master, slave = pty.openpty()
        self.screen = pyte.Screen(*size)
        self.raw = b""
        self.arrived = 0.0
        self._text = ""
        self._stream = pyte.ByteStream(self.screen)
        self.resize(*size)
        variables = os.environ | {"TERM": "xterm-256color", "LC_ALL": "C.UTF-8"} | environment
        self.process = lab.start(
            [sys.executable, "-c", _CONTROLLING, *program, *map(str, arguments)],
            stdin=slave,
            env=variables,
        )
        self._slave = slave
        lab.callback(self.hang_up)

    def resize(self, columns, lines):
        self.screen.resize(lines, columns)
        fcntl.ioctl(self.master, termios.TIOCSWINSZ, struct.pack("HHHH", lines, columns, 0, 0))

    def text(self):
        """Reads all that is waiting, and returns what the screen then shows."""
        data = b""
        with suppress(OSError):
            while select.select([self.master], [], [], 0.003)[0]:
                data += os.read(self.master, 65536)
                self.arrived = time.perf_counter()
        if data:
            self.raw += data
            self._stream.feed(data)
            self._text = "\n".join(self.screen.display)
        return self._text

    def wait_for(self, words, seconds=120):
        try:
            eventually(lambda: words in self.text(), seconds)
        except AssertionError:
            raise AssertionError(f"{words!r} never appeared on:\n{self.text()}") from None

    def type(self, keys):
        os.write(self.master, keys)

    def stall(self):
        """As flow control does: the program's writes block."""
        termios.tcflow(self._slave, termios.TCOOFF)

    def hang_up(self):
        if self.master is not None:
            os.close(self.master)
            os.close(self._slave)
            self.master = None

    def end(self):
        """Waits for the exit code. It goes on reading, since a full terminal would block."""

        def ended():
            code = self.process.poll()
            self.text()
            return code is not None

        eventually(ended)
        return self.process.returncode
