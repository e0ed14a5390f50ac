"""Every screen at two sizes, as text.

After a change, look at them, then run `pytest --snapshot-update`.
"""

import pytest
from rich.color import ColorType
from syrupy.extensions.single_file import SingleFileSnapshotExtension, WriteMode

from adsbtui.analysis.flights import aircraft_report
from adsbtui.analysis.run import run
from adsbtui.tui.textual_internals import screen_strips
from scripts.scenes import SCENES, play, scene_app, screen_lines, write_archive


class Screen(SingleFileSnapshotExtension):
    _write_mode = WriteMode.TEXT
    file_extension = "txt"


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    folder = tmp_path_factory.mktemp("scenes")
    write_archive(folder)
    return folder


def once_for_each_question(work):
    answers = {}

    def answer(*arguments):
        *question, _progress = arguments
        key = repr(question)
        if key not in answers:
            answers[key] = work(*arguments)
        return answers[key]

    return answer


@pytest.fixture(scope="module", autouse=True)
def shared_analyses():
    """Half of the scenes analyse the same two days, which is most of what they cost."""
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr("adsbtui.analysis.run.run", once_for_each_question(run))
        report = once_for_each_question(aircraft_report)
        patch.setattr("adsbtui.analysis.flights.aircraft_report", report)
        yield


def colour_types(screen):
    colours = set()
    for strip in screen_strips(screen):
        for segment in strip:
            if segment.style:
                colours |= {segment.style.color, segment.style.bgcolor}
    return {colour.type for colour in colours if colour is not None}


@pytest.mark.parametrize("size", [(80, 24), (120, 40)], ids=["80x24", "120x40"])
@pytest.mark.parametrize("name", SCENES)
async def test_screen(name, size, folder, snapshot, monkeypatch):
    monkeypatch.chdir(folder)
    async with scene_app(name).run_test(size=size) as pilot:
        await play(pilot, name)
        text = "".join(f"{line.rstrip()}\n" for line in screen_lines(pilot))
        types = colour_types(pilot.app.screen)
    # Only the terminal's own colours, which suit its background, light or dark.
    assert types <= {ColorType.DEFAULT, ColorType.STANDARD}
    assert text == snapshot(extension_class=Screen)
