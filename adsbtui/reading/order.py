"""Putting messages in time order."""

import numpy as np

from adsbtui.basics.jit import Array, kernel, unsigned
from adsbtui.basics.records import select
from adsbtui.formats.messages import ANONYMOUS_RECEIVERS, OVERLAP_SHIFT

_REPEATS_OF_ONE_RECORDING = 8
_FURTHEST = 10_000
"""Messages that `find_repeats` looks back over at most, which keeps any input from taking quadratic time."""


@kernel
def is_sorted(messages: Array) -> bool:
    steps_back = 0
    for index in range(1, len(messages)):
        steps_back += messages[unsigned(index)]["time"] < messages[unsigned(index - 1)]["time"]
    return steps_back == 0


def in_order(messages: Array) -> Array:
    """Sorted by time. Messages of the same time keep their order."""
    if is_sorted(messages):
        return messages
    return select(messages, np.argsort(messages["time"], kind="stable"))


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
            same &= other["parity"] == message["parity"] and (
                other["receiver"] == message["receiver"] or anonymous
            )
            if same and files[back] != files[index] and repeated[back] < 0:
                repeated[index] = files[back]
                break


@kernel
def label_overlaps(
    messages: Array, files: Array, repeated: Array, overlaps: Array, streaks: Array
) -> None:
    """Writes each message's overlap into its flags. `files` indexes `overlaps` and `streaks`.

    A file that repeats another is the same recording, not a second receiver's. It takes over the
    other's overlap, so that nothing changes where one of the two ends.
    """
    for index in range(len(messages)):
        file = files[index]
        streaks[file] = streaks[file] + 1 if repeated[index] >= 0 else 0
        if streaks[file] >= _REPEATS_OF_ONE_RECORDING:
            overlaps[file] = overlaps[repeated[index]]
        messages[index]["flags"] |= overlaps[file] << OVERLAP_SHIFT
