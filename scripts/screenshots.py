"""`make screenshots`: draws the pictures of the README and the docs.

Given a folder, it draws every scene there instead, at two sizes.
"""

import asyncio
import contextlib
import sys
import tempfile
from pathlib import Path

from adsbtui.tui.textual_internals import screen_strips
from scripts.scenes import SCENES, play, scene_app, screen_lines, until, write_archive
from scripts.terminal_svg import terminal_svg

PICTURES = {
    "live": "No position",
    "findings": "Failing",
    "event": "Aircraft in each",
    "health": "What happened",
}
"""Each scene, with words of a panel that only a large terminal shows and that may be drawn last."""
SIZE = (140, 40)
REVIEW_SIZES = ((80, 24), (160, 45))
IMAGES = Path(__file__).parents[1] / "docs" / "images"


async def picture(name: str, size: tuple[int, int]) -> str:
    app = scene_app(name)
    async with app.run_test(size=size) as pilot:
        await play(pilot, name)
        if size == SIZE:
            await until(pilot, lambda: PICTURES[name] in "".join(screen_lines(pilot)))
        return terminal_svg(screen_strips(app.screen), columns=size[0])


def main() -> None:
    wanted = {}
    if len(sys.argv) > 1:
        target = Path(sys.argv[1]).absolute()
        for name in SCENES:
            for columns, lines in REVIEW_SIZES:
                wanted[target / f"{columns}-{name}.svg"] = (name, (columns, lines))
    else:
        for name in PICTURES:
            wanted[IMAGES / f"{name}.svg"] = (name, SIZE)
    with tempfile.TemporaryDirectory() as folder, contextlib.chdir(folder):
        write_archive(Path(folder))
        for path, (name, size) in wanted.items():
            path.parent.mkdir(parents=True, exist_ok=True)
            path.write_text(asyncio.run(picture(name, size)))
            print(path)


if __name__ == "__main__":
    main()
