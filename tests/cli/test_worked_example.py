"""docs/worked-example.md quotes what the product gives on the Helsinki recording."""

import re
import shlex
from pathlib import Path

import pytest

from adsbtui.cli.main import run
from tests.support import ROOT
from tests.tui.test_app import operating

PAGE = (ROOT / "docs/worked-example.md").read_text()
CUT = "...\n"
FIGURE = r"\d+(?:[.,]\d+)*"


def blocks(language):
    return re.findall(rf"^```{language}\n(.*?)^```", PAGE, re.MULTILINE | re.DOTALL)


def follow(block, capsys):
    """Runs a block's command, and checks that its output has the quoted parts in order."""
    command, quoted = block.split("\n", 1)
    assert run(shlex.split(command.removeprefix("$ adsbtui "))) == 0
    rest = capsys.readouterr().out
    for part in filter(None, quoted.split(CUT)):
        assert part in rest, command
        rest = rest.split(part, 1)[1]


@pytest.fixture
def _readers_folder(recordings, monkeypatch):
    Path("helsinki-day").symlink_to(recordings / "helsinki-day")
    monkeypatch.setenv("COLUMNS", "100")


@pytest.mark.usefixtures("_readers_folder")
def test_the_commands_print_what_is_quoted(capsys):
    commands = blocks("console")
    assert len(commands) == 5
    for block in commands:
        follow(block, capsys)


@pytest.mark.usefixtures("_readers_folder")
async def test_the_keys_lead_to_what_is_quoted(lab, capsys):
    follow(blocks("console")[0], capsys)
    event, flights = blocks("text")
    lab.configure(lab.port())
    async with operating((100, 30)) as operator:
        await operator.press("3")
        await operator.sees("Period")
        await operator.press("o", *"day/result.json", "enter")
        await operator.sees("Suspected GNSS interference")
        await operator.press("enter")
        for line in event.splitlines():
            await operator.sees(" ".join(line.split()))
        await operator.press("/", *"461E15", "enter", "enter")
        for line in flights.splitlines():
            await operator.sees(" ".join(line.split()))
        await operator.press("enter")
        await operator.sees("Flight 1, FIN7EH")
        await operator.press("escape", "escape", "escape")
        await operator.sees("Suspected spoofing")


def test_the_conclusion_has_no_figure_that_the_output_lacks():
    conclusion = " ".join(re.findall(r"^> (.*)", PAGE, re.MULTILINE))
    claimed = set(re.findall(FIGURE, conclusion))
    shown = set(re.findall(FIGURE, "".join(blocks("console"))))
    assert claimed
    assert claimed <= shown
