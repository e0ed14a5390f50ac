"""What `analyze` and `report` print: one page on a terminal, and sections when asked."""

import csv
import json
import os
import re
import subprocess
from datetime import UTC, datetime, timedelta
from pathlib import Path

import pytest

from adsbtui import analyze
from adsbtui.cli.main import run
from adsbtui.report.document import sections
from adsbtui.report.section_names import TITLES
from adsbtui.report.terminal_overview import sparkline
from tests.support import ROOT
from tests.support.frames import T0, archive_text, mixed_rows, write
from tests.support.lab import ADSBTUI
from tests.support.terminal import Terminal


@pytest.fixture
def saved():
    """A result with warnings, of which the first names `bad.csv`."""
    result = analyze(write("bad.csv", archive_text(mixed_rows()) + "rubbish\n" * 30))
    assert result["warnings"][0].startswith("bad.csv, line")
    return write("result.json", json.dumps(result))


def headings(text):
    return re.findall(r"^(\w+) ━", text, re.MULTILINE)


def on_terminal(lab, *arguments, **options):
    terminal = Terminal(lab, *arguments, **options)
    assert terminal.end() == 0
    return terminal


def test_every_section_can_be_named(saved):
    result = json.loads(saved.read_text())
    assert ("Findings", *(section.title for section in sections(result))) == TITLES


def test_a_pipe_gets_everything_with_the_findings_first(saved, capsys):
    assert run(["report", str(saved)]) == 0
    printed = capsys.readouterr()
    assert headings(printed.out) == list(TITLES)
    assert "warning: bad.csv, line" in printed.err


def test_sections_come_as_asked_and_the_export_is_whole(saved, capsys):
    names = ["--section", "INPUT", "--section", "Indicators", "--section", "accuracy"]
    assert run(["report", str(saved), *names, "--out", "all"]) == 0
    assert headings(capsys.readouterr().out) == ["Summary", "Versions", "Integrity", "Accuracy"]
    with Path("all/findings.csv").open() as file:
        rows = [(row["Severity"], row["Kind"], row["Finding"]) for row in csv.DictReader(file)]
    found = json.loads(Path("all/result.json").read_text())["findings"]
    assert rows == [(one["severity"], one["kind"], one["text"]) for one in found]


@pytest.mark.parametrize(
    ("options", "words"),
    [
        (["--section", "maps"], "no section is named 'maps'; there are findings, summary,"),
        (["--section", "map", "--json"], "--json prints the whole result"),
        (["--section", "map", "--full"], "--full prints the whole result"),
    ],
)
def test_a_wrong_choice_is_refused_before_any_input_is_read(capsys, options, words):
    assert run(["analyze", "no-such-file", *options]) == 2
    assert words in capsys.readouterr().err


@pytest.mark.parametrize("arguments", [("analyze", "bad.csv"), ("report", "result.json")])
def test_a_terminal_gets_one_page_and_no_warnings_under_it(lab, saved, arguments):
    terminal = on_terminal(lab, *arguments)
    screen = " ".join(terminal.text().split())
    assert "┌─ rad-tma" in screen
    for finding in json.loads(saved.read_text())["findings"]:
        assert finding["text"] in screen
    assert re.search(r"--section input for \d+ warnings", screen)
    assert b"warning:" not in terminal.raw


def test_stderr_that_goes_elsewhere_still_gets_the_warnings(lab, saved):
    on_terminal(lab, "report", saved, program=["/bin/sh", "-c", '"$@" 2>log', "sh", *ADSBTUI])
    assert "warning: bad.csv, line" in Path("log").read_text()


def test_full_prints_everything_on_a_terminal(lab, saved):
    raw = on_terminal(lab, "report", saved, "--full").raw.decode()
    assert headings(re.sub(r"\x1b\[[0-9;]*m", "", raw)) == list(TITLES)


def test_the_page_can_be_ascii(lab, saved):
    write("config.yaml", "ascii: true\n")
    terminal = on_terminal(lab, "report", saved, size=(160, 45))
    assert "+- rad-tma" in terminal.text()
    assert "nra-enroute" in terminal.text()
    assert terminal.raw.isascii()


def test_a_day_with_eight_findings_fits_and_a_large_terminal_gets_more(lab, recordings):
    day = analyze(recordings / "helsinki-day", reference=(60.32, 24.83))
    saved = write("result.json", json.dumps(day))
    small = on_terminal(lab, "report", saved)
    large = on_terminal(lab, "report", saved, size=(160, 45))
    # The command's own line and the next prompt need room too.
    assert small.raw.count(b"\n") <= 22
    assert large.raw.count(b"\n") <= 43
    assert "Share of aircraft degraded" in large.text()


def test_a_sparkline_keeps_dips_and_gaps_and_calm_stays_flat():
    assert sparkline([1, 1, 1, 0.2, None, None, 1, None], 4) == "█▁ █"
    assert sparkline([1, 0.995, 0.99], 10) == "███"


def test_the_crontab_in_the_manual_reports_on_yesterday(tmp_path):
    manual = (ROOT / "docs" / "findings.md").read_text()
    variables = dict(re.findall(r"^    ([A-Z]+)=(.*)$", manual, re.MULTILINE))
    (line,) = re.findall(r"^    \d+ \d+ \* \* \* (.*)$", manual, re.MULTILINE)
    assert not re.search(r"(?<!\\)%", line)

    today = datetime.now(UTC).replace(hour=0, minute=0, second=0, microsecond=0)
    # Yesterday and today look alike, so it does not matter if midnight passes meanwhile.
    days = [today - timedelta(days=1), today]
    for day in days:
        rows = [(day.timestamp() - T0 + time, frame) for time, frame in mixed_rows()]
        write(f"adsbtui/Data/{day:%F}/{day:%F}T00.csv", archive_text(rows))
    write("adsbtui/config.yaml", "data_dir: Data\n")
    # With -P, the folder `adsbtui` here is not taken for the package.
    launcher = write("bin/adsbtui", f'#!/bin/sh\nexec {ADSBTUI[0]} -P -m adsbtui "$@"\n')
    launcher.chmod(0o755)
    variables["PATH"] = f"{launcher.parent.absolute()}:{variables['PATH']}"

    environment = os.environ | variables | {"HOME": str(tmp_path), "TZ": "Pacific/Kiritimati"}
    command = ["/bin/sh", "-c", line.replace("\\%", "%")]
    mail = subprocess.check_output(command, env=environment, text=True)
    assert mail.isascii()
    assert "of 240 position reports" in mail
    (folder,) = Path("adsb-reports").iterdir()
    assert folder.name in [f"{day:%F}" for day in days]
    assert (folder / "report.html").exists()
