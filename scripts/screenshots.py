"""`make screenshots`: draws the pictures of the README and the docs.

Given a folder, it draws every scene there instead, at two sizes.
"""

import asyncio
import contextlib
import re
import sys
import tempfile
from pathlib import Path

from scripts.scenes import SCENES, play, scene_app, write_archive

PICTURES = ("live", "health", "interference")
SIZE = (100, 28)
REVIEW_SIZES = ((80, 24), (120, 40))
IMAGES = Path(__file__).parents[1] / "docs" / "images"


async def picture(name: str, size: tuple[int, int]) -> str:
    app = scene_app(name)
    async with app.run_test(size=size) as pilot:
        await play(pilot, name)
        svg = app.export_screenshot(simplify=True)
    # Without the web font, so that the picture loads nothing.
    svg = re.sub(r"@font-face \{.*?\}", "", svg, flags=re.DOTALL)
    return svg.replace("Fira Code, monospace", "DejaVu Sans Mono, Menlo, Consolas, monospace")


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
