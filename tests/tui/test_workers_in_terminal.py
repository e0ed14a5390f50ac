"""An analysis with worker processes, from the real TUI, which has threads and blocks signals."""

import psutil

from tests.support import eventually
from tests.support.frames import archive_text, mixed_rows, write
from tests.support.terminal import Terminal


def go_down(terminal, labels):
    """One key at a time, since text that is typed at once outruns the focus."""

    def has_focus(name):
        return any(
            f" {name} " in line and terminal.screen.buffer[row][line.index(f" {name} ") + 1].reverse
            for row, line in enumerate(terminal.text().splitlines())
        )

    for label in labels.split():
        terminal.type(b"\x1b[B")
        eventually(lambda label=label: has_focus(label), 20)


def test_the_form_starts_workers_which_end_with_the_analysis(lab, tmp_path):
    lab.configure(lab.port().open())
    (tmp_path / "hours").mkdir()
    for hour in range(4):
        rows = [(time + 3600 * hour, *rest) for time, *rest in mixed_rows(40 + hour)]
        write(f"hours/{hour}.csv", archive_text(rows))
    terminal = Terminal(lab)
    terminal.wait_for("NOT RECORDING")
    terminal.type(b"3")
    terminal.wait_for("the archive is empty")
    terminal.type(b"f")
    terminal.wait_for("hours/", 20)
    terminal.type(b"hours\r")
    terminal.wait_for("4 files, ", 20)
    terminal.type(b"m")
    terminal.wait_for("[-] More", 20)
    go_down(terminal, "Altitude Only Receiver Start Timezone ASTERIX Devices Method Jobs")
    terminal.type(b"2\r")
    tui = psutil.Process(terminal.process.pid)
    eventually(lambda: terminal.text() and len(tui.children()) == 2)
    terminal.wait_for("Findings")
    assert tui.children() == []
