"""The picker of files and folders, by keys and by mouse."""

import os
from contextlib import asynccontextmanager
from pathlib import Path

import pytest

from adsbtui.tui.typed_paths import paths_of, text_of
from adsbtui.tui.widgets.picker import Picker
from tests.support.frames import write
from tests.tui.test_app import operating

ODD_NAMES = ["[bold]x", "a b ", "it's", "\x1b[2J\n", os.fsdecode(b"caf\xe9"), "~", "-", "$'\\x41'"]


@pytest.fixture(autouse=True)
def tree(lab):
    lab.configure(lab.port())
    for name in ("day/part10", "day/part2", "day/.hidden", "day/more/my file", "day/part1"):
        write(name, "x")


@asynccontextmanager
async def picking(folder="day", several=True):
    chosen = []
    async with operating() as operator:
        picker = Picker("Pick", chosen.extend, several=several, folder=Path(folder))
        await operator.app.push_screen(picker)
        await operator.until(lambda: "reading" not in "".join(operator.lines()))
        yield operator, chosen


def within(*names):
    return [Path("day", name).absolute() for name in names]


def test_any_name_survives_being_text():
    paths = [Path(name).absolute() for name in ODD_NAMES]
    for path in paths:
        path.touch()
    for some in (paths, paths * 200, *([path] for path in paths)):
        assert text_of(some).isprintable()
        assert [path.absolute() for path in paths_of(text_of(some))] == some


async def test_files_are_marked_across_folders():
    async with picking() as (operator, chosen):
        await operator.sees("1 folder, 3 files, 3 B")
        await operator.press("down", "down", "down", "space", "space", "up", "up", "up", "right")
        await operator.sees("my file")
        await operator.press("down", "down", "space", "left")
        await operator.sees("[x] part2")
        await operator.sees("3 marked")
        await operator.press("enter")
    assert chosen == within("part1", "part2", "more/my file")


@pytest.mark.parametrize(
    ("typed", "names"), [("more/my file", ["more/my file"]), ("part1 day/more", ["part1", "more"])]
)
async def test_typed_paths_are_taken_as_they_are(typed, names):
    async with picking() as (operator, chosen):
        await operator.press(*typed, "enter")
    assert [path.absolute() for path in chosen] == within(*names)


async def test_an_absolute_path_replaces_the_folder_and_tab_completes():
    async with picking("day/more") as (operator, chosen):
        operator.app.focused.insert_text_at_cursor(f"{Path.cwd()}/day/.h")
        await operator.sees(".hidden")
        await operator.press("tab", "enter")
    assert chosen == within(".hidden")


async def test_the_mouse_marks_opens_and_chooses():
    async with picking() as (operator, chosen):
        await operator.pilot.click("EntryTable", offset=(2, 4))
        await operator.sees("[x] part1")
        await operator.pilot.click("EntryTable", offset=(8, 3), times=2)
        await operator.sees("my file")
        await operator.pilot.click("EntryTable", offset=(2, 3))
        await operator.pilot.click("#choose")
    assert chosen == within("part1", "more/my file")


async def test_where_one_file_is_wanted_a_folder_is_only_opened():
    async with picking(several=False) as (operator, chosen):
        await operator.press(*"more", "enter")
        await operator.sees("my file")
        await operator.press("down", "space", "enter")
    assert chosen == within("more/my file")


async def test_an_oddly_named_folder_can_be_entered_and_chosen():
    name = os.fsdecode(b"\x1b[2J[b]\xff")
    write(f"day/{name}/inner", "x")
    async with picking() as (operator, chosen):
        await operator.press("down", "down", "enter")
        await operator.sees("day/?[2J[b]?/")
        await operator.press("i")
        await operator.sees("inner")
        await operator.press("enter")
    assert chosen == within(f"{name}/inner")


async def test_what_cannot_be_read_is_explained_and_not_chosen():
    Path("day/loop").symlink_to("loop")
    async with picking() as (operator, chosen):
        await operator.press(*"loop", "enter")
        await operator.sees("! day/loop cannot be read")
        await operator.press("/")
        await operator.sees("! cannot list this folder: Too many levels")
        await operator.press("x", "enter")
        await operator.sees("! day/loop/x does not exist")
        await operator.press("escape")
        assert len(operator.app.screen_stack) == 1
    assert chosen == []


async def test_a_large_folder_is_narrowed_by_typing():
    for number in range(3000):
        Path(f"day/capture{number}").touch()
    async with picking() as (operator, chosen):
        await operator.sees("3,003 files")
        await operator.press(*"e299")
        await operator.sees("11 files")
        await operator.press("down", "enter")
    assert chosen == within("capture2990")
