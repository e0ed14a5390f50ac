"""Putting messages in time order."""

from adsbtui.basics.jit import Array, kernel
from adsbtui.formats.detect import DISORDER
from adsbtui.formats.messages import ANONYMOUS_RECEIVERS

_FURTHEST = 10_000
"""Messages that either loop looks back over at most, which keeps any input from taking quadratic time."""


@kernel
def settle(messages: Array, spare: Array, start: int) -> int:
    """Sorts away slight disorder from `start` on. A longer step back is a clock's, and nothing moves across it.

    Returns where the last such step is, or 0. `spare` has room for one message.
    """
    step = 0
    for index in range(max(start, 1), len(messages)):
        time = messages[index]["time"]
        if time >= messages[index - 1]["time"]:
            continue
        if time < messages[index - 1]["time"] - DISORDER:
            step = index
            continue
        spare[0], place = messages[index], index
        while place > max(step, index - _FURTHEST) and messages[place - 1]["time"] > time:
            messages[place] = messages[place - 1]
            place -= 1
        messages[place] = spare[0]
    return step


@kernel
def find_repeats(messages: Array, files: Array, repeated: Array) -> None:
    """For each sorted message, notes the earlier file that holds the very same one; else leaves -1."""
    for index in range(len(messages)):
        message = messages[index]
        for back in range(index - 1, max(index - _FURTHEST, -1), -1):
            other = messages[back]
            if other["time"] != message["time"]:
                break
            same = other["head"] == message["head"] and other["me"] == message["me"]
            anonymous = max(other["receiver"], message["receiver"]) < ANONYMOUS_RECEIVERS
            same &= other["parity"] == message["parity"] and (other["receiver"] == message["receiver"] or anonymous)
            if same and files[back] != files[index] and repeated[back] < 0:
                repeated[index] = files[back]
                break
