"""The recorder under a changed config, SIGHUP, and a failing alert command or event log."""

import os
import signal
import subprocess

import pytest

from tests.support import eventually
from tests.support.frames import write
from tests.support.lab import ADSBTUI, as_beast, command, numbered


def receiving(lab, **settings):
    lab.configure(lab.port().open(as_beast(numbered(0, 1))), **settings)
    return lab.folder / "config.yaml"


@pytest.mark.parametrize("detach", [True, False])
def test_the_alert_command_runs_in_the_configs_folder(lab, detach):
    write("alert.sh", '#!/bin/sh\necho "$ADSBTUI_STATE" >> told\n').chmod(0o755)
    config = receiving(lab, on_health_change="./alert.sh")
    # systemd starts a service in the root folder.
    arguments = ["record", "--config", str(config), "--data", str(lab.data)]
    if detach:
        arguments.append("--detach")
    lab.callback(subprocess.Popen([*ADSBTUI, *arguments], cwd="/").wait)
    lab.callback(command, "stop")
    eventually(lambda: (lab.folder / "told").exists() or lab.events("alert"))
    assert lab.events("alert") == []


def test_a_failing_alert_command_is_a_warning_until_it_works(lab):
    config = receiving(lab, on_health_change="./alert.sh")
    lab.record()
    assert lab.status_when(lambda found: "exit code 127" in found["summary"])["exit"] == 1
    write("alert.sh", "#!/bin/sh\n").chmod(0o755)
    config.write_text(config.read_text() + "  all_frames: true\n")
    lab.status_when(lambda found: "restart" in found["summary"] and "127" not in found["summary"])


def test_an_unwritable_event_log_is_a_warning_and_loses_no_event(lab):
    log = lab.data / "events.jsonl"
    log.mkdir(parents=True)
    receiving(lab)
    lab.record()
    assert lab.status_when(lambda found: str(log) in found["summary"])["exit"] == 1
    log.rmdir()
    lab.status_when(lambda found: found["state"] == "ok")
    assert [event["event"] for event in lab.events()] == ["start", "up"]


@pytest.mark.parametrize("typo", ["recievers: 1", "data_dri: x", "data_dir: [", "data_dir: Other"])
def test_a_typo_in_the_config_does_not_disable_stop(lab, typo):
    config = receiving(lab)
    recorder = lab.record()
    config.write_text(typo)
    assert command("stop").returncode == 0
    assert recorder.wait(10) == 0


def test_a_broken_config_still_leads_another_user_to_the_recorder(lab):
    config = receiving(lab)
    recorder = lab.record()
    config.write_text("data_dir: Data\nrecievers: [")
    another = os.environ | {"XDG_STATE_HOME": str(lab.folder / "another")}
    assert command("stop", env=another).returncode == 0
    assert recorder.wait(10) == 0
    unsure = command("stop")
    assert (unsure.returncode, "--data" in unsure.stderr) == (2, True)


def test_a_changed_config_asks_for_a_restart(lab):
    config = receiving(lab)
    original = config.read_text()
    lab.record()
    config.write_text(original + "  keep_days: 30\n")
    assert lab.status_when(lambda found: "needs a restart" in found["summary"])["exit"] == 1
    config.write_text(original + "# The recorder has no use for this.\nascii: true\n")
    lab.status_when(lambda found: found["state"] == "ok")
    config.write_text(original + "data_dir: Other\n")
    assert "needs a restart" in lab.status()["summary"]


def test_sighup_does_not_end_a_detached_recorder(lab):
    receiving(lab)
    command("record", "--detach")
    os.kill(lab.published()["pid"], signal.SIGHUP)
    eventually(lambda: lab.events("signal", "stop"))
    assert (lab.events("stop"), lab.status()["recording"]) == ([], True)


def test_a_terminal_that_hangs_up_stops_its_recorder_cleanly(lab):
    receiving(lab)
    ours, theirs = os.openpty()
    recorder = lab.start(["setsid", "--ctty", *ADSBTUI, "record"], stdin=theirs, stderr=theirs)
    os.close(theirs)
    lab.holds(numbered(0, 1))
    os.close(ours)
    assert recorder.wait(60) == 0
    assert lab.events("stop")[0]["cause"] == "by SIGHUP"
