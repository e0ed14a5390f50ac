"""What became of the messages that were still in memory when a recorder stopped."""

from pathlib import Path
from typing import NamedTuple

from adsbtui.basics.text import counted, printable
from adsbtui.recorder.rescue import Rescue
from adsbtui.recorder.status import Status


class Ending(NamedTuple):
    """How a run of the recorder ended."""

    lost: bool
    """Whether messages were lost, or may have been, to trouble that lasted until the end."""
    remarks: list[str]
    """What the user must be told; nothing after a run in which all was written."""


def ending_of(last: Status, folder: Path) -> Ending:
    """From the last status that the recorder published."""
    writer = last.writer
    if not last.stopped:
        remark = "the recorder ended without a last report"
        if writer.problem:
            remark += f", and {counted(writer.buffered, 'waiting message')} may be lost"
        return Ending(lost=bool(writer.problem), remarks=[remark])
    remarks = []
    if writer.problem and (writer.rescued or writer.lost_at_stop):
        remarks.append(f"could not write: {writer.problem}")
    rescue = Rescue(folder)
    for place, lines in writer.rescued.items():
        if place == printable(str(rescue.away)):
            advice = "the next start moves them into the archive"
        else:
            advice = f"before a reboot, copy the files into {rescue.beside}"
        remarks.append(f"{counted(lines, 'message')} saved in {place}; {advice}")
    if writer.warning:
        remarks.append(writer.warning)
    # A recorder of release 1.0 reports only what was left in its buffer.
    lost = max(writer.lost_at_stop, writer.buffered)
    if lost:
        remarks.append(f"{counted(lost, 'message')} lost")
    if earlier := writer.dropped + writer.buffered - lost:
        remarks.append(f"{counted(earlier, 'message')} dropped earlier in this run")
    return Ending(lost=lost > 0, remarks=remarks)
