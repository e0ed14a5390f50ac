"""What the tests share."""

import time
from pathlib import Path

ROOT = Path(__file__).parents[2]
DATA = ROOT / "tests" / "data"
RECORDINGS = ROOT.parent / "shared" / "recordings"


def eventually(condition, seconds=60):
    """Waits for a true value, and returns it. The limit only keeps a failing test from hanging."""
    deadline = time.monotonic() + seconds
    while not (value := condition()):
        assert time.monotonic() < deadline, f"never true: {condition.__code__}"
        time.sleep(0.03)
    return value
