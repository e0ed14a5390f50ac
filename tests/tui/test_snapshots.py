"""Every screen at two sizes, as text. After a change, look at them, then run `pytest --snapshot-update`."""

import pytest
from rich.color import ColorType
from syrupy.extensions.single_file import SingleFileSnapshotExtension, WriteMode

from scripts.scenes import SCENES, play, scene_app, screen_lines, screen_strips, write_archive


class Screen(SingleFileSnapshotExtension):
    _write_mode = WriteMode.TEXT
    file_extension = "txt"


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    write_archive(folder := tmp_path_factory.mktemp("scenes"))
    return folder


@pytest.mark.parametrize("size", [(80, 24), (120, 40)], ids=["80x24", "120x40"])
@pytest.mark.parametrize("name", SCENES)
async def test_screen(name, size, folder, snapshot, monkeypatch):
    monkeypatch.chdir(folder)
    async with scene_app(name).run_test(size=size) as pilot:
        await play(name)(pilot)
        text = "".join(f"{line.rstrip()}\n" for line in screen_lines(pilot))
        colours = {
            c
            for strip in screen_strips(pilot)
            for s in strip
            if s.style
            for c in (s.style.color, s.style.bgcolor)
            if c
        }
    # Only the terminal's own colours, which suit its background, light or dark.
    assert [
        colour for colour in colours if colour.type not in (ColorType.DEFAULT, ColorType.STANDARD)
    ] == []
    assert text == snapshot(extension_class=Screen)
