"""The commands. They run as processes where streams, signals or the environment matter."""

import gzip
import io
import json
import os
import re
import signal
import socket
import subprocess
from pathlib import Path

import duckdb
import pytest

from adsbtui import analyze
from adsbtui.cli.main import adsbtui as commands
from adsbtui.cli.main import run
from adsbtui.cli.output import COMPILING
from adsbtui.config.load import load_settings
from adsbtui.formats.beast import BeastParser
from tests.support import DATA, ROOT
from tests.support.frames import archive_text, beast, figures, mixed_rows, track, write
from tests.support.lab import ADSBTUI, command
from tests.support.terminal import Terminal

ROWS = mixed_rows()
PUBLISHED = DATA / "tesi-2016"
TICKS_PER_MS = 12_000


@pytest.fixture(autouse=True)
def hour(own_folder):
    return write("Data/2026-01-01/2026-01-01T00.csv", archive_text(ROWS))


@pytest.fixture
def invoke(capsys, monkeypatch):
    """Like `command`, but in this process, which spares the imports."""

    def invoke(*arguments):
        code = run([str(argument) for argument in arguments])
        printed = capsys.readouterr()
        stderr = printed.err.replace(f"adsbtui: {COMPILING}\n", "")
        return subprocess.CompletedProcess(arguments, code, printed.out, stderr)

    monkeypatch.setattr("sys.stdin", io.TextIOWrapper(io.BytesIO()))
    on_interrupt = signal.getsignal(signal.SIGINT)
    yield invoke
    signal.signal(signal.SIGINT, on_interrupt)


def test_analyze_prints_what_the_function_returns(invoke):
    window = ["--from", "1.1.2026", "--to", "2026/01/01;00:00:20.000"]
    done = invoke("analyze", "--json", *window, "--bbox", "-10,40,20,60")
    assert json.loads(done.stdout) == analyze(
        since="2026-01-01", until="2026-01-01T00:00:20", bbox=(-10, 40, 20, 60)
    )


def test_standard_input(hour):
    done = command("analyze", "-", "--json", input=gzip.compress(hour.read_bytes()))
    assert figures(json.loads(done.stdout)) == figures(analyze())


def test_export_report_and_compare(invoke):
    first = invoke("analyze", "--out", "a")
    assert invoke("report", "a/result.json").stdout == first.stdout
    assert invoke("analyze", "--out", "a").returncode == 2
    assert invoke("analyze", "--out", "a", "--force", "--profile", "eu").returncode == 0
    assert re.search(r"aircraft +3 +8,562 +\+8,559", invoke("compare", "a", PUBLISHED).stdout)


@pytest.mark.parametrize("columns", [60, 80, 110])
def test_aircraft(invoke, monkeypatch, columns):
    monkeypatch.setenv("COLUMNS", str(columns))
    unwrapped = " ".join(invoke("aircraft", "1a1a1a").stdout.split())
    assert "not an authority's verdict" in unwrapped


def test_aircraft_prints_the_ten_most_telling_flights_unless_asked_for_all(invoke):
    rows = track(0, 4, tc=0)
    for hour in range(1, 12):
        rows += track(hour * 3600, 4)
    arguments = ("aircraft", "ABCDEF", write("twelve.csv", archive_text(rows)))
    capped = invoke(*arguments).stdout
    assert re.findall(r"^Flight (\d+)", capped, re.MULTILINE) == ["1", *map(str, range(4, 13))]
    assert "These are 10 of 12 flights" in capped
    assert re.search(r"^Altitude +\|█", capped, re.MULTILINE)
    whole = invoke(*arguments, "--full").stdout
    assert len(re.findall(r"^Flight \d+", whole, re.MULTILINE)) == 12
    assert "These are 1" not in whole
    assert len(json.loads(invoke(*arguments, "--json").stdout)["flights"]) == 12


def test_aircraft_as_json(invoke):
    report = json.loads(invoke("aircraft", "400001", "Data", "--json").stdout)
    assert report["flights"][0]["positions"] == 80


def test_a_stream_that_is_not_utf_8_gets_ascii():
    done = command("analyze", env=os.environ | {"PYTHONIOENCODING": "ascii"})
    assert done.returncode == 0
    assert "####" in done.stdout
    assert "???" not in done.stdout


def assert_refused(done, cause):
    assert done.returncode == 2
    assert done.stdout == ""
    assert done.stderr.count("\n") == 1
    assert cause in done.stderr


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ("analyze nowhere", "nowhere: No such file"),
        ("analyze --from 03/04/2026", "--from: '03/04/2026' is ambiguous"),
        ("analyze --from 2026-02-01 --to 2026-01-01", "must be before"),
        ("analyze --bbox 1,2,3", "--bbox:"),
        ("analyze --bbox 1,2,3,4 --area a", "not both"),
        ("analyze --area mars", "no area is named 'mars'"),
        ("analyze --method new", "--method"),
        ("analyze --profile x", "no profile"),
        ("analyze --config none.yaml", "none.yaml"),
        ("--data nowhere analyze", "nowhere does not exist: start `adsbtui record`"),
        ("--data nowhere aircraft 4ca123", "or name the files"),
        ("analyze --out Data/2026-01-01/2026-01-01T00.csv", "not a folder"),
        ("analyze /dev/zero", "limit"),
        ("aircraft xyz", "six hex digits"),
        ("report Data/2026-01-01/2026-01-01T00.csv", "adsbtui analyze"),
        ("convert Data --to archive --out Data", "exists already"),
        ("record --receiver nowhere", "HOST:PORT"),
        ("replay nowhere --port 0", "nowhere"),
        ("frobnicate", "No such command"),
        ("demo", "needs a terminal"),
    ],
)
def test_bad_input_is_one_line_and_exit_2(invoke, arguments, cause):
    assert_refused(invoke(*arguments.split()), cause)


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [("record --data /dev/null/x", "cannot record"), ("", "needs a terminal")],
)
def test_a_process_refuses_in_the_same_way(arguments, cause):
    assert_refused(command(*arguments.split(), input=""), cause)


@pytest.mark.parametrize("name", commands.commands)
def test_every_command_takes_the_shared_options_and_is_documented(name):
    flags = []
    for option in commands.commands[name].params:
        flags += [flag for flag in option.opts if flag.startswith("--")]
    manual = (ROOT / "docs" / "commands.md").read_text()
    assert {"--config", "--data"} <= set(flags)
    assert [word for word in (f"adsbtui {name}", *flags) if word not in manual] == []


def test_convert_there_and_back(invoke):
    assert invoke("convert", "Data", "--to", "legacy", "--out", "old").returncode == 0
    converted = analyze("old", method="legacy")
    assert converted["versions"]["1"] == analyze(method="legacy")["versions"]["1"]
    assert invoke("convert", "old", "--to", "archive", "--out", "new").returncode == 0
    assert figures(analyze("new")) == figures(analyze("old"))


def test_the_legacy_sample_converts_to_itself():
    sample = PUBLISHED / "150915,131642.txt"
    command("convert", sample, "--to", "legacy", "--out", "old", env=os.environ | {"TZ": "CEST-2"})
    assert Path("old/150915,130000.txt").read_text() == sample.read_text()


def test_converting_a_capture_needs_its_date(invoke):
    records = [beast(text, round(seconds * 1000) * TICKS_PER_MS + 12) for seconds, text in ROWS]
    write("capture", b"".join(records))
    assert "--start" in invoke("convert", "capture", "--to", "archive", "--out", "new").stderr
    invoke("convert", "capture", "--to", "archive", "--out", "new", "--start", "2026-01-01")
    assert figures(analyze("new")) == figures(analyze())


def test_the_examples_in_the_manual_run(invoke):
    invoke("convert", "Data", "--to", "archive", "--out", "compressed")
    Path("compressed/2026-01-01/2026-01-01T00.csv.zst").rename(
        "Data/2026-01-01/2026-01-01T01.csv.zst"
    )
    manual = (ROOT / "docs" / "python.md").read_text()
    (query,) = re.findall(r"```sql\n(.*?)```", manual, re.DOTALL)
    assert sorted(duckdb.sql(query).fetchall()) == [
        ("a", "012345", 240),
        ("a", "1A1A1A", 266),
        ("a", "400001", 266),
    ]
    scope = {}
    exec(re.findall(r"```python\n(.*?)```", manual, re.DOTALL)[0], scope)
    assert scope["overall"]["pass"] > 0


def test_init_converts_radar_conf_and_overwrites_nothing(invoke):
    write("radar.conf", (PUBLISHED / "radar.conf").read_text())
    assert invoke("init").returncode == 0
    old = load_settings(Path("radar.conf"))
    new = load_settings()
    assert new.receivers == old.receivers
    assert new.reference == old.reference
    assert new.source.name == "config.yaml"
    write("config.yaml", "data_dir: 100% my data")
    assert invoke("init").returncode == 2
    assert invoke("init", "--systemd").returncode == 0
    unit = Path("adsbtui.service").read_text()
    assert f'"record" "--config" "{Path("config.yaml").absolute()}"' in unit
    assert "100%% my data" in unit
    assert Path("config.yaml").read_text() == "data_dir: 100% my data"


def test_replay_serves_the_whole_recording_on_loopback(lab):
    server = lab.start(
        [*ADSBTUI, "replay", "Data", "--port", "0", "--speed", "50"],
        stderr=subprocess.PIPE,
        text=True,
    )
    place = "127.0.0.1", int(re.search(r"127\.0\.0\.1:(\d+)", server.stderr.readline())[1])
    socket.create_connection(place).close()
    with socket.create_connection(place) as client:
        frames = BeastParser().feed(client.makefile("rb").read())
    assert [frame.data.hex().upper() for frame in frames] == [text for _, text in ROWS]
    assert frames[-1].clock - frames[0].clock == 39_700 * TICKS_PER_MS
    assert server.wait(60) == 0


def test_a_progress_bar_on_a_terminal_and_ctrl_c_without_a_traceback(lab):
    os.mkfifo("pipe")
    terminal = Terminal(lab, "analyze", "pipe")
    with open("pipe", "w") as pipe:
        pipe.write(archive_text(mixed_rows(20) * 400))
        pipe.flush()
        terminal.wait_for("messages")
        terminal.process.send_signal(signal.SIGINT)
        assert terminal.end() == 130
    assert b"Traceback" not in terminal.raw


def test_a_reader_that_closes_the_pipe_gets_no_traceback(lab):
    process = lab.start(
        [*ADSBTUI, "analyze", "--json"], stdout=subprocess.PIPE, stderr=subprocess.PIPE
    )
    process.stdout.close()
    assert b"Error" not in process.stderr.read()
