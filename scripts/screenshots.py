"""`make screenshots`: the pictures of the README and the docs. With a folder as argument: every screen, there."""

import asyncio
import contextlib
import re
import sys
import tempfile
from pathlib import Path

from scripts.scenes import SCENES, play, scene_app, write_archive

PICTURES = ("live", "health", "interference")
SIZE = (100, 28)


async def picture(name: str, size: tuple[int, int]) -> str:
    app = scene_app(name)
    async with app.run_test(size=size) as pilot:
        await play(name)(pilot)
        svg = app.export_screenshot(simplify=True)
    # Without the web font, so that the picture loads nothing.
    svg = re.sub(r"@font-face \{.*?\}", "", svg, flags=re.DOTALL)
    return svg.replace("Fira Code, monospace", "DejaVu Sans Mono, Menlo, Consolas, monospace")


def main() -> None:
    wanted = {
        Path(__file__).parents[1] / "docs" / "images" / f"{name}.svg": (name, SIZE)
        for name in PICTURES
    }
    if len(sys.argv) > 1:
        sizes = (80, 24), (120, 40)
        wanted = {
            Path(sys.argv[1], f"{size[0]}-{name}.svg").absolute(): (name, size)
            for name in SCENES
            for size in sizes
        }
    with tempfile.TemporaryDirectory() as folder, contextlib.chdir(folder):
        write_archive(Path(folder))
        for path, scene in wanted.items():
            path.parent.mkdir(parents=True, exist_ok=True)
            path.write_text(asyncio.run(picture(*scene)))
            print(path)


if __name__ == "__main__":
    main()
