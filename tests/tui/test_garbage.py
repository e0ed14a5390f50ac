"""Full collections wait for a pause between keys."""

import gc
import weakref

import pytest

from adsbtui.tui.garbage import FullCollections
from tests.tui.test_app import operating


class Cycle:
    def __init__(self):
        self.itself = self


@pytest.fixture
def no_automatic_collection():
    gc.disable()
    yield
    gc.enable()


def test_a_full_collection_waits_for_a_pause_and_comes_once_a_minute(no_automatic_collection):
    collections = FullCollections(now=0)
    garbage = weakref.ref(Cycle())
    collections.run_if_due(now=100, last_key=99)
    assert garbage() is not None
    collections.run_if_due(now=103, last_key=99)
    assert garbage() is None

    garbage = weakref.ref(Cycle())
    collections.run_if_due(now=150, last_key=99)
    assert garbage() is not None
    collections.run_if_due(now=163, last_key=99)
    assert garbage() is None


async def test_every_key_counts_even_one_that_a_field_takes(lab):
    lab.configure(lab.port())
    async with operating() as operator:
        await operator.press("3")
        await operator.enter("files", "a")
        before = operator.app.last_key
        await operator.press("b")
        assert operator.app.last_key > before
        assert operator.app.query_one("#files").value == "ab"
