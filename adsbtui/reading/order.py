"""The compiled loops of the merge: putting messages in time order, and finding repeats."""

import numpy as np

from adsbtui.basics.jit import inlined, kernel, unsigned
from adsbtui.basics.records import Ints, select
from adsbtui.formats.messages import ANONYMOUS_RECEIVERS, OVERLAP_SHIFT, Message, Messages
from adsbtui.formats.reports import DETAILS

NOT_REPEATED = -1

_REPEATS_OF_ONE_RECORDING = 8
"""A file that repeats this many of another's messages in a row is the same recording."""
_FURTHEST = 10_000
"""How many messages `find_repeats` looks back at most, so that no input takes quadratic time."""


@kernel
def is_sorted(messages: Messages) -> bool:
    for index in range(1, len(messages)):
        if messages[unsigned(index)]["time"] < messages[unsigned(index - 1)]["time"]:
            return False
    return True


@kernel
def time_range(messages: Messages) -> tuple[int, int]:
    """The earliest and latest time of a batch that is not empty."""
    earliest = messages[0]["time"]
    latest = earliest
    for index in range(len(messages)):
        time = messages[unsigned(index)]["time"]
        earliest = min(earliest, time)
        latest = max(latest, time)
    return earliest, latest


def in_order(messages: Messages) -> Messages:
    """Sorted by time. Messages of the same time keep their order."""
    if is_sorted(messages):
        return messages
    return select(messages, np.argsort(messages["time"], kind="stable"))


@inlined
def _is_same_reception(one: Message, other: Message) -> bool:
    """Whether two messages of the same time are one frame, heard by one receiver."""
    if one["head"] != other["head"] or one["me"] != other["me"] or one["parity"] != other["parity"]:
        return False
    if one["size"] != other["size"]:
        return False
    both_anonymous = max(one["receiver"], other["receiver"]) < ANONYMOUS_RECEIVERS
    return both_anonymous or one["receiver"] == other["receiver"]


@kernel
def find_repeats(messages: Messages, files: Ints, repeated: Ints) -> None:
    """Finds each message that another file has just given, in messages that are sorted.

    `files` has each message's file. `repeated` comes filled with `NOT_REPEATED`, and for each
    repeat gets the file of the original. Details are a repeat exactly if their report is.
    """
    for index in range(len(messages)):
        message = messages[index]
        if message["size"] == DETAILS:
            continue
        for back in range(index - 1, max(index - _FURTHEST, -1), -1):
            other = messages[back]
            if other["time"] != message["time"]:
                break
            could_be_original = files[back] != files[index] and repeated[back] == NOT_REPEATED
            if could_be_original and _is_same_reception(message, other):
                repeated[index] = files[back]
                if messages[index - 1]["size"] == DETAILS:
                    repeated[index - 1] = files[back]
                break


@kernel
def label_overlaps(
    messages: Messages, files: Ints, repeated: Ints, overlaps: Ints, streaks: Ints
) -> None:
    """Writes each message's overlap into its flags. `files` indexes `overlaps` and `streaks`.

    A file that repeats another is the same recording, not a second receiver's. It takes over the
    other's overlap, so that nothing changes where one of the two ends.
    """
    for index in range(len(messages)):
        file = files[index]
        if messages[index]["size"] == DETAILS:
            messages[index]["flags"] |= overlaps[file] << OVERLAP_SHIFT
            continue
        if repeated[index] == NOT_REPEATED:
            streaks[file] = 0
        else:
            streaks[file] += 1
        if streaks[file] >= _REPEATS_OF_ONE_RECORDING:
            overlaps[file] = overlaps[repeated[index]]
        messages[index]["flags"] |= overlaps[file] << OVERLAP_SHIFT
