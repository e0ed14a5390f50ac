"""`status` always gives a state, and `--out` always publishes it."""

import json
import os
import re
from pathlib import Path

import pytest
from prometheus_client.parser import text_string_to_metric_families

from adsbtui.cli.main import run
from tests.support import ROOT
from tests.support.frames import write
from tests.support.lab import command


def metrics(text):
    families = text_string_to_metric_families(text)
    return {sample.name: sample.value for family in families for sample in family.samples}


@pytest.fixture(params=["config", "folder", "flag"])
def trouble(request):
    """Makes the state unknown, and gives the arguments that this takes."""
    if request.param == "config":
        write("config.yaml", "nonsense: 1")
    elif request.param == "folder":
        Path("Data").symlink_to("Data")  # Unlike a permission, a loop also stops root.
    return ["--no-such-flag"] if request.param == "flag" else []


def test_an_unknown_state_is_printed_in_each_format(trouble, capsys):
    printed = []
    for form in ([], ["--json"], ["--prometheus"]):
        assert run(["status", *form, *trouble]) == 3
        printed.append(capsys.readouterr().out)
    assert printed[0].startswith("UNKNOWN: ")
    assert json.loads(printed[1])["state"] == "unknown"
    assert metrics(printed[2])["adsbtui_health"] == 3


def test_an_unknown_state_has_every_json_key(capsys):
    assert run(["status", "--json"]) == 2
    known = json.loads(capsys.readouterr().out)
    assert run(["status", "--json", "--config", "missing.yaml"]) == 3
    assert list(json.loads(capsys.readouterr().out)) == list(known)


@pytest.mark.parametrize(("config", "code"), [("{}", 2), ("nonsense: 1", 3)])
def test_out_is_replaced_whatever_the_state(config, code):
    write("config.yaml", config)
    out = write("textfiles/adsbtui.prom", "old")
    with out.open() as reader:
        done = command("status", "--prometheus", "--out", out, umask=0o077)
        assert reader.read() == "old"
    assert (done.returncode, done.stdout) == (code, "")
    assert out.stat().st_mode & 0o777 == 0o644
    assert list(out.parent.iterdir()) == [out]
    found = metrics(out.read_text())
    assert found["adsbtui_health"] == code
    rule = (ROOT / "docs/monitoring.md").read_text().split("groups:")[1]
    assert set(re.findall(r"adsbtui_\w+", rule)) <= set(found)


def test_the_draft_is_not_taken_for_metrics(monkeypatch):
    drafts = []
    real = os.replace

    def replace(draft, target):
        drafts.append(draft)
        real(draft, target)

    monkeypatch.setattr(os, "replace", replace)
    run(["status", "--prometheus", "--out", "adsbtui.prom"])
    assert [Path(draft).suffix for draft in drafts] == [".draft"]


@pytest.mark.parametrize("out", ["missing/adsbtui.prom", "pipe"])
def test_an_out_that_cannot_be_replaced_is_an_unknown_state(out, capsys):
    os.mkfifo("pipe")
    assert run(["status", "--prometheus", "--out", out]) == 3
    printed = capsys.readouterr()
    assert metrics(printed.out)["adsbtui_health"] == 3
    assert out in printed.err
    assert Path("pipe").is_fifo()
