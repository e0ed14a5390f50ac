"""Every use of a part of Textual that is not public. Check each when Textual is upgraded."""

import codecs
from collections.abc import Callable
from functools import partial

from textual.drivers import linux_driver
from textual.screen import Screen
from textual.strip import Strip


def ignore_undecodable_keys() -> None:
    """Makes Textual drop typed bytes that are not UTF-8.

    Its driver decodes keys strictly and has no setting for that, so one Latin-1 keystroke would end
    the app. This replaces the function from which the driver gets its decoder.
    """

    def lenient_decoder(encoding: str) -> Callable[[], codecs.IncrementalDecoder]:
        return partial(codecs.getincrementaldecoder(encoding), "ignore")

    vars(linux_driver)["getincrementaldecoder"] = lenient_decoder


def screen_strips(screen: Screen[object]) -> list[Strip]:
    """The styled lines that a screen shows, for the tests and the screenshots.

    The only public way to a screen's content is an SVG picture, so this asks its compositor.
    """
    return screen._compositor.render_strips()
