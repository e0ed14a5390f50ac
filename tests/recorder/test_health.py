"""Starting, stopping, `status`, alerts, and the account of what was recorded."""

import json
import os
import signal
import subprocess
import sys

import pytest
from prometheus_client.parser import text_string_to_metric_families

from adsbtui.archive.events import Event, EventLog, EventReader
from adsbtui.basics.times import HOUR, MINUTE, SECOND, iso
from adsbtui.recorder.availability import availability
from tests.support import DATA, eventually
from tests.support.frames import T0, write
from tests.support.lab import as_beast, command, is_running, numbered

START = T0 * SECOND


def test_detach_status_and_stop(lab):
    port = lab.port().open()
    done = command("status", "--json")
    assert done.returncode == 2
    assert json.loads(done.stdout) | {"exit": 2} == lab.status()
    assert not lab.status()["recording"]
    assert command("record", "--detach", "--receiver", port.address).returncode == 0
    port.send(as_beast(numbered(0, 20)))
    pid = lab.link_becomes("receiving")["pid"]
    assert os.getsid(pid) == pid
    done = command("status")
    assert "Recording" in done.stdout
    assert done.returncode == 0
    for arguments in (["record"], ["record", "--detach"]):
        second = command(*arguments, "--receiver", port.address)
        assert (second.returncode, f"pid {pid}" in second.stderr) == (2, True)
    port.send(as_beast(numbered(20, 500)))
    assert command("stop").returncode == 0
    assert (is_running(pid), lab.frames()) == (False, numbered(0, 520))
    assert "was stopped" in lab.status()["summary"]
    assert [event["event"] for event in lab.events()] == ["start", "up", "stop"]
    assert "No recorder" in command("stop").stdout


def test_a_stale_lock_is_no_obstacle_and_its_pid_is_left_alone(lab):
    bystander = lab.start(["sleep", "600"])
    write("Data/recorder.lock", f"{bystander.pid}\n")
    assert "No recorder" in command("stop").stdout
    lab.configure(lab.port().open(as_beast(numbered(0, 1))))
    lab.record()
    lab.holds(numbered(0, 1))
    assert bystander.poll() is None


def test_a_hung_recorder_is_noticed_and_can_be_stopped(lab):
    lab.configure(lab.port().open(as_beast(numbered(0, 1))))
    recorder = lab.record()
    lab.link_becomes("receiving")
    recorder.send_signal(signal.SIGSTOP)
    found = lab.status_when(lambda found: "hung" in found["summary"])
    assert (found["exit"], found["recording"]) == (2, False)
    assert command("stop").returncode == recorder.wait() == 0


def test_little_disk_is_a_warning_with_a_forecast(lab):
    lab.configure(lab.port().open(as_beast(numbered(0, 500))), warn_free_mb=1e12)
    lab.record()
    found = lab.status_when(
        lambda found: found["state"] == "warning" and found["disk"]["days_left"]
    )
    assert "little disk left" in found["summary"]
    assert found["disk"]["days_left"] == pytest.approx(
        found["disk"]["free_bytes"] / found["disk"]["bytes_per_day"], rel=0.01
    )


def test_names_stay_text_in_alerts_and_metrics(lab):
    name = "$(touch pwned)`touch pwned`\\{[/x]};"
    port = lab.port()
    hook = (
        'printf "%s|%s|%s\\n" "$ADSBTUI_PREVIOUS_STATE" "$ADSBTUI_STATE" "$ADSBTUI_SUMMARY" >> told'
    )
    recording = {"on_health_change": hook, "warn_free_mb": 0}
    write(
        "config.yaml",
        json.dumps(
            {"receivers": [{"name": name, "addresses": [port.address]}], "recording": recording}
        ),
    )
    recorder = lab.record()
    told = lab.folder / "told"
    eventually(told.exists)
    port.open(as_beast(numbered(0, 5)))
    eventually(lambda: "|ok|" in told.read_text())
    families = text_string_to_metric_families(command("status", "--prometheus").stdout)
    samples = [sample[:3] for family in families for sample in family.samples]
    assert ("adsbtui_receiver_messages_total", {"receiver": name}, 5) in samples
    lab.stop(recorder)
    lines = [line.split("|") for line in told.read_text().splitlines()]
    assert [line[:2] for line in lines] == [
        ["unknown", "critical"],
        ["critical", "ok"],
        ["ok", "critical"],
    ]
    assert name in lines[1][2]
    assert not (lab.folder / "pwned").exists()


def test_status_is_unknown_on_bad_input():
    write("config.yaml", "nonsense: 1")
    assert [command("status").returncode, command("status", "--no-such-flag").returncode] == [3, 3]


def test_status_imports_nothing_heavy():
    done = subprocess.run(
        [sys.executable, "-X", "importtime", "-m", "adsbtui", "status"],
        capture_output=True,
        text=True,
    )
    imported = {line.rpartition("|")[2].strip() for line in done.stderr.splitlines()}
    assert "adsbtui.recorder.health" in imported
    assert not imported & {"numpy", "numba", "textual", "rich", "asyncio"}


def test_every_gap_has_its_cause():
    def at(minutes, kind, **details):
        return Event(time=iso(START + minutes * MINUTE), event=kind, text="", **details)

    events = [
        at(0, "start"),
        at(0, "up", receiver="a"),
        at(0, "up", receiver="b"),
        at(10, "outage", receiver="a", cause="refused"),
        at(21, "outage", receiver="b", cause="silent", since=iso(START + 20 * MINUTE)),
        at(30, "up", receiver="a"),
        at(40, "disk_dropping", cause="full"),
        at(45, "disk_recovered"),
        at(50, "stop"),
        at(70, "start"),
        at(70, "up", receiver="a"),
        at(100, "crash", since=iso(START + 80 * MINUTE)),
        at(100, "start"),
        at(100, "up", receiver="a"),
    ]
    found = availability(
        events, {START, START + HOUR, START + 3 * HOUR}, START + 4 * HOUR, START + 230 * MINUTE
    )
    causes = [
        (20, 30, "b: silent"),
        (40, 45, "disk: full"),
        (50, 70, "the recorder was stopped"),
        (80, 100, "the recorder died"),
        (120, 180, "no messages on disk"),
        (230, 240, "the recorder died or hung"),
    ]
    assert [(gap.start, gap.end, gap.cause) for gap in found.gaps] == [
        (START + a * MINUTE, START + b * MINUTE, cause) for a, b, cause in causes
    ]
    assert list(found.hours.values()) == pytest.approx([35 / 60, 30 / 60, 0, 50 / 60])
    assert found.share() == pytest.approx(115 / 240)


def test_the_event_log_survives_a_torn_line(tmp_path):
    write(
        "events.jsonl",
        (DATA / "release-1.0" / "Data" / "events.jsonl").read_text() + '{"time": "2026',
    )
    reader = EventReader(tmp_path)
    log = EventLog(tmp_path)
    assert [event.event for event in reader.read()] == ["start", "outage", "up", "stop"]
    log.add(Event(time=iso(START), event="start", text=""))
    log.flush()
    assert len(reader.read()) == 5
