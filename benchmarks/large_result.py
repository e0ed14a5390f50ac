"""A saved result as large as half a year at a busy site gives, made by repeating a small one."""

import json
from itertools import cycle, islice
from pathlib import Path

import adsbtui
from adsbtui.simulator.history import REFERENCE, demo_traffic, write_history
from benchmarks.inputs import START

AIRCRAFT = 50_000
EVENTS = 2_000
_FIRST_SPARE_ADDRESS = 0xF00000


def write_large_result(folder: Path) -> Path:
    """Its recordings are gone, so that opening an aircraft starts no long job."""
    archive = folder / "small"
    write_history(archive, demo_traffic(1, START), START, days=2)
    result = adsbtui.analyze(archive, reference=(REFERENCE.lat, REFERENCE.lon))
    rows = result["aircraft"]
    interference = result["interference"]
    assert rows
    assert interference
    copies = islice(cycle(list(rows)), AIRCRAFT - len(rows))
    for address, row in enumerate(copies, _FIRST_SPARE_ADDRESS):
        rows.append(row | {"address": f"{address:06X}"})
    interference["events"] = list(islice(cycle(interference["events"]), EVENTS))
    result["query"]["paths"] = ["gone"]
    path = folder / "large.json"
    path.write_text(json.dumps(result))
    return path
