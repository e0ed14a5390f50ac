"""The row `border`: what a long border costs, against a box."""

import json
import math
import tempfile
from pathlib import Path

from benchmarks import inputs
from benchmarks.inputs import QUERY, REFERENCE
from benchmarks.measure import fill_page_cache, first_pass, show

_VERTICES = 10_000
_MOST_RATIO = 1.3


def _winding_border() -> list[tuple[float, float]]:
    """About as large as the box of `QUERY`, with bends of several sizes as a country has."""
    ring = []
    for number in range(_VERTICES):
        angle = math.tau * number / _VERTICES
        radius = 1 + sum(math.sin(bends * angle) / bends for bends in (7, 31, 173, 997))
        lon = REFERENCE.lon + 3.5 * radius * math.cos(angle)
        lat = REFERENCE.lat + 1.4 * radius * math.sin(angle)
        ring.append((lon, lat))
    return [*ring, ring[0]]


def border(least: int) -> None:
    folder = inputs.recordings("archive", least)
    fill_page_cache(folder)
    box = first_pass("analyze", folder, *QUERY)
    flag = QUERY.index("--bbox")
    everywhere = QUERY[:flag] + QUERY[flag + 2 :]
    with tempfile.TemporaryDirectory() as scratch:
        file = Path(scratch) / "border.geojson"
        file.write_text(json.dumps({"type": "Polygon", "coordinates": [_winding_border()]}))
        polygon = first_pass("analyze", folder, *everywhere, "--area", file)
    assert json.loads(polygon.stdout)["input"]["counted"]
    ratio = polygon.seconds / box.seconds
    show(
        f"A border of {_VERTICES:,} vertices, against a box",
        f"{ratio:.2f}x the time",
        f"{_MOST_RATIO}x",
        ratio <= _MOST_RATIO,
    )
