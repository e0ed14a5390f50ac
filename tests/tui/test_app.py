"""The real app under Textual's pilot: from a socket to the table, and from form to result."""

import asyncio
import json
import os
from contextlib import asynccontextmanager
from pathlib import Path

import pytest

from adsbtui.config.load import load_settings
from adsbtui.live.watcher import Watcher
from adsbtui.tui.app import AdsbApp
from scripts.scenes import screen_lines, until
from tests.support import DATA
from tests.support.frames import (
    archive_text,
    field,
    frame,
    mixed_rows,
    position,
    status,
    track,
    velocity,
    write,
)
from tests.support.lab import as_beast

FIN7LA = field((1, 5, 4)) | 0x1893B7301820


class Operator:
    """Someone who presses keys and reads the screen, taking any run of spaces as one."""

    def __init__(self, pilot):
        self.pilot = pilot
        self.app = pilot.app
        self.press = pilot.press

    def lines(self):
        return [" ".join(line.split()) for line in screen_lines(self.pilot)]

    async def until(self, condition):
        await until(self.pilot, condition)

    async def sees(self, words):
        await self.until(lambda: any(words in line for line in self.lines()))

    async def enter(self, name, text):
        self.app.query_one(f"#{name}").focus()
        await self.press("ctrl+a", "ctrl+k", *text)

    async def choose(self, name, option):
        choice = self.app.query_one(f"#{name}")
        choice.focus()
        steps = choice.options.index(option) - choice.options.index(choice.value)
        await self.press(*["right"] * (steps % len(choice.options)))

    def addresses(self):
        return [row.plane.address for row in self.app.page.table.rows]


@asynccontextmanager
async def operating(size=(80, 24), **options):
    app = AdsbApp(Watcher(load_settings(), **options), Path("state"))
    async with app.run_test(size=size, notifications=True) as pilot:
        yield Operator(pilot)


def aircraft(address, *first, tc=11, **more):
    return [*first, *(text for _, text in track(0, 4, tc, address=address, **more))]


@pytest.fixture
def sky(lab):
    frames = aircraft(
        0xA1, status(address=0xA1), velocity(address=0xA1), frame(FIN7LA, address=0xA1)
    )
    frames += aircraft(0xA2, status(nac_p=0, sil=0, address=0xA2), tc=0, altitude=0)
    frames += [*aircraft(0xA3, altitude=0x158), position(address=0xDEAD)]
    port = lab.port().open(as_beast(frames))
    lab.configure(port)
    return port


async def test_from_a_socket_to_the_live_table(sky):
    async with operating() as operator:
        await operator.sees("0000A1 FIN7LA 38000 2 8 9 2 3 2")
        await operator.sees("0000A2 2 0 0 ? 0 2")
        await operator.sees("0000A3 3200 0? u7 ? ? ? ?")
        for words in (
            "FAIL NIC NACp SIL",
            "rad-tma: 2 pass, 1 fail, 0 unknown",
            "r0 RECEIVING",
            "NOT RECORDING",
        ):
            await operator.sees(words)
        assert operator.addresses() == ["0000A1", "0000A2", "0000A3"]
        await operator.press("enter")
        await operator.sees("NIC 8: within 185 m needs 6 or more ok")
        await operator.sees("History")
        await operator.press("G")
        await operator.sees("identification: FIN7LA")


async def test_values_go_stale_and_aircraft_are_evicted(lab):
    rows = [(0, status(1)), *track(0, 40, address=0xB0), *track(100, 2)]
    write("Data/2026-01-01/2026-01-01T00.csv", archive_text(sorted(rows)))
    lab.configure(lab.port())
    clock = [1_767_225_701_000_000]
    async with operating(clock=lambda: clock[0]) as operator:
        await operator.sees("ABCDEF 38000 1 8 (9) ? (3) - unknown NACp SIL")
        await operator.sees("0000B0 38000 0 (u7) - ? - - 82")
        clock[0] += 60_000_000
        await operator.until(lambda: operator.addresses() == ["ABCDEF"])


async def test_sorting_searching_filtering_and_profiles(sky):
    async with operating() as operator:
        await operator.sees("0000A3")
        await operator.press("s", "s")
        assert operator.addresses() == ["0000A3", "0000A1", "0000A2"]
        await operator.press("S")
        assert operator.addresses() == ["0000A1", "0000A3", "0000A2"]
        await operator.press("slash", *"fin", "enter")
        assert operator.addresses() == ["0000A1"]
        await operator.press("escape", "f")
        assert operator.addresses() == ["0000A2"]
        await operator.press("p")
        await operator.sees("eu: 1 pass, 2 fail")
        await operator.press("escape")
        await operator.pilot.click("RowTable", offset=(3, 0))
        await operator.pilot.click("RowTable", offset=(3, 3))
        assert operator.app.page.table.current.plane.address == "0000A3"


async def test_the_cursor_stays_on_its_aircraft_and_columns_follow_the_width(sky):
    async with operating() as operator:
        await operator.sees("0000A3")
        await operator.press("j")
        sky.send(as_beast(text for address in range(1, 60) for text in aircraft(address)))
        await operator.until(lambda: len(operator.addresses()) == 62)
        assert operator.app.page.table.current.plane.address == "0000A2"
        await operator.sees("0000A2")
        await operator.press("pageup", "k", "g")
        await operator.sees("000001")
        assert not any("Squawk" in line for line in operator.lines())
        await operator.pilot.resize_terminal(170, 30)
        await operator.sees("SDA Rc m Age Verdict")
        await operator.press("m", "m")  # Enlarges the map, and then hides it.
        await operator.sees(
            "Rc m EPU m GVA NICbaro Kt Squawk Position NM dBFS Msg/s Receiver Age Verdict"
        )


async def test_first_run_says_what_it_tried_and_takes_an_address(lab, sky):
    closed = lab.port()
    write(
        "config.yaml", json.dumps({"receivers": [{"name": "[/x]", "addresses": [closed.address]}]})
    )
    async with operating() as operator:
        await operator.sees(f"{closed.address}: connection refused")
        await operator.sees("[/x] DOWN")
        await operator.press("a", *"[::1]", "enter")
        await operator.sees("'[::1]' is not HOST:PORT")
        await operator.press("ctrl+u", *sky.address, "enter")
        await operator.sees("FIN7LA")


async def test_the_record_key_starts_the_recorder_and_asks_before_stopping_it(lab, sky):
    async with operating() as operator:
        await operator.sees("RECEIVING")
        await operator.press("r")
        await operator.sees("wrote ")
        await operator.sees("goes on after you quit")
        await operator.press("r")
        await operator.sees("Stop the recorder?")
        await operator.press("n", "2", "right", "right")
        await operator.sees(f"r0 ({sky.address}): connected")
        assert lab.status()["recording"]
        await operator.press("r", "y")
        await operator.sees("The recorder has stopped")
        assert "was stopped" in lab.status()["summary"]


async def test_from_the_form_to_the_result_tables_and_files(sky):
    write("Data/2026-01-01/2026-01-01T00.csv", archive_text(mixed_rows()))
    async with operating() as operator:
        await operator.press("3")
        await operator.sees("archive: 2026-01-01 to 2026-01-01")
        await operator.enter("from", "03/04/2026")
        await operator.sees("is ambiguous")
        await operator.enter("from", "1.1.2026")
        await operator.choose("area", "a box")
        for name, text in {"west": "14", "south": "50,05", "east": "15", "north": "49"}.items():
            await operator.enter(name, text)
        await operator.press("enter")
        await operator.sees("! North: must be greater than South")
        await operator.enter("north", "51")
        await operator.press("enter")
        await operator.sees("Findings")
        await operator.press("left")
        await operator.sees("158 inside, 79 outside, 3 unlocated")
        await operator.press("left")
        await operator.sees("Type code 11 (airborne), in 79 messages")
        await operator.press(*["left"] * 3, "slash", *"4000", "enter", "enter")
        await operator.sees("Callsign Start")
        await operator.press("tab", "G")
        await operator.sees("The horizon was not checked")
        await operator.press("tab", "enter")
        await operator.sees("Flight 1")
        await operator.press("escape", "e", *"out", "enter")
        await operator.sees("Exported to")
        await operator.press("e", *"out", "enter")
        await operator.sees("holds an earlier export")
        await operator.press("n", "c", "o", *"out", "enter")
        await operator.sees("B - A")
    assert json.loads(Path("out/result.json").read_text())["query"]["bbox"]["south"] == 50.05
    async with operating() as operator:
        await operator.press("3")
        await operator.sees("│ 14 ││ 50,05 │")


async def test_presets_the_legacy_method_and_an_empty_result(lab):
    write("Data/old.txt", (DATA / "tesi-2016" / "150915,131642.txt").read_text())
    lab.configure(lab.port())
    async with operating(clock=lambda: 1_442_400_000_000_000) as operator:
        await operator.press("3", "right", "right")
        await operator.sees("│ 2015-09-16 ││ 2015-09-16 │")
        await operator.press("enter")
        await operator.sees("Findings")
        await operator.press("left")
        await operator.sees("no message falls in the time window")
        await operator.press("n", "right", "m", *["down"] * 8, "right", "enter")
        await operator.until(lambda: not operator.app.page.form.display)
        await operator.press("left")
        await operator.sees("Method legacy")
        await operator.sees("13 messages")


async def test_the_live_table_goes_on_during_an_analysis_which_can_be_cancelled(sky):
    os.mkfifo("pipe")
    async with operating() as operator:
        await operator.press("3")
        await operator.enter("files", "pipe")
        await operator.press("enter")
        with await asyncio.to_thread(open, "pipe", "w") as pipe:
            await asyncio.to_thread(pipe.write, archive_text(mixed_rows(20) * 300))
            await operator.sees("messages")
            await operator.press("1")
            sky.send(as_beast(aircraft(0xC0FFEE)))
            await operator.sees("C0FFEE")
            await operator.press("3", "escape")
            await operator.sees("Cancelled.")
        await operator.app.workers.wait_for_complete()
        assert operator.app.page.answer is None


async def test_another_enter_does_not_start_a_running_analysis_again(sky):
    os.mkfifo("pipe")
    async with operating() as operator:
        await operator.press("3")
        await operator.enter("files", "pipe")
        await operator.press("enter")
        with await asyncio.to_thread(open, "pipe", "w") as pipe:
            await asyncio.to_thread(pipe.write, archive_text(mixed_rows(20) * 300))
            await operator.sees("messages")
            await operator.press("enter")
            await operator.pilot.pause()
        await operator.sees("Findings Requirements")
        assert operator.app.page.answer.result["input"]["counted"] > 0


async def test_a_fault_in_a_worker_is_shown_and_logged(sky, monkeypatch, caplog):
    monkeypatch.setattr("adsbtui.analysis.run.run", lambda *_: 1 / 0)
    monkeypatch.setattr("adsbtui.live.sky.Sky.view", lambda *_: [][0])
    async with operating() as operator:
        await operator.sees("The live view failed")
        await operator.press("3", "enter")
        await operator.sees("ZeroDivisionError")
        assert operator.app.is_running
    assert {record.exc_info[0] for record in caplog.records if record.exc_info} == {
        ZeroDivisionError,
        IndexError,
    }


async def test_every_screen_survives_any_size(sky):
    write("Data/2026-01-01/2026-01-01T00.csv", archive_text(mixed_rows()))
    async with operating() as operator:
        await operator.sees("FIN7LA")
        for keys, words in [
            ("enter", "History"),
            ("escape 2", "Recorded"),
            ("left", "Messages a second"),
            ("3", "Period"),
            ("enter", "Findings"),
            ("left", "Overall"),
            ("left", "Type code"),
            ("left", "Share passing"),
            ("left", "zoom"),
            ("tab", "No suspected interference"),
            ("tab", "No range"),
            ("left", "Failing"),
            ("enter", "Callsign Start"),
            ("enter", "Flight 1"),
            ("escape escape tab", "Country"),
            ("tab", "cannot be true"),
            ("left tab", "Usable"),
            ("tab", "by profile and criterion"),
            ("?", "Everywhere"),
        ]:
            await operator.press(*keys.split())
            for size in ((1, 1), (12, 5), (40, 12), (250, 70), (80, 24)):
                await operator.pilot.resize_terminal(*size)
            await operator.sees(words)
