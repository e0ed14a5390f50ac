"""The top of the Health page: the recorder, each receiver and the disk, as they are now."""

import shutil
from pathlib import Path
from typing import NamedTuple

from rich.text import Text

from adsbtui.basics.text import printable, size
from adsbtui.basics.times import duration
from adsbtui.feeds.status import ReceiverStatus
from adsbtui.live.watcher import Situation
from adsbtui.recorder.health import Health, disk_words
from adsbtui.report.model import percent
from adsbtui.tui.live.panels import state_text, trouble_words
from adsbtui.tui.styles import DOUBTFUL, FAINT, STATE_STYLES, plain, sparkline

_NARROW_SPARKLINE = 12
_WIDE_SPARKLINE = 60
_WIDE = 140
"""From this width on, there is room for a whole minute of rates and for the disk's meter."""
_METER_WIDTH = 20


class Space(NamedTuple):
    """The room on the data folder's disk, in bytes."""

    used: int
    free: int


def space_of(folder: Path) -> Space | None:
    if not folder.is_dir():
        return None
    usage = shutil.disk_usage(folder)
    return Space(usage.used, usage.free)


def _receiver_heading(receiver: ReceiverStatus) -> Text:
    if receiver.state == "receiving":
        state = f"for {duration(receiver.state_s)}"
    else:
        state = trouble_words(receiver)
    feed = f" ({receiver.format})" if receiver.format else ""
    line = plain(receiver.name, "bold").append(" ").append_text(state_text(receiver))
    return line.append(printable(f" {state}; {receiver.address}{feed}"))


def _receiver_figures(receiver: ReceiverStatus, sparkline_width: int) -> Text:
    figures = []
    heard = receiver.messages + receiver.parity_failures
    if heard:
        figures.append(f"parity failures {percent(receiver.parity_failures / heard, 1)}")
    if receiver.signal_dbfs is not None:
        figures.append(f"{receiver.signal_dbfs:.0f} dBFS")
    if receiver.last_message_s is None:
        figures.append("no message yet")
    else:
        figures.append(f"last {duration(receiver.last_message_s)} ago")
    if receiver.clock_offset_s is not None:
        figures.append(f"GPS time {receiver.clock_offset_s:+.1f} s")
    if receiver.mlat:
        figures.append(f"{receiver.mlat:,} MLAT left out")
    bars = sparkline(receiver.rates[-sparkline_width:])
    return Text.assemble(f"  {receiver.rate:,.0f}/s ", (bars, "cyan"), " ", ", ".join(figures))


def _disk_figures(health: Health, space: Space | None) -> str:
    if health.disk and health.writer:
        archive = f"archive {size(health.disk.archive_bytes)}"
        if health.disk.bytes_per_day:
            archive += f", +{size(health.disk.bytes_per_day)} a day"
        return f"{disk_words(health.disk)}; {archive}; {health.writer.dropped:,} dropped"
    if space is None:
        return "no data folder yet"
    return f"{size(space.free)} free"


def _meter(space: Space, is_low: bool) -> Text:
    share = space.used / max(space.used + space.free, 1)
    filled = round(share * _METER_WIDTH)
    return Text.assemble(
        ("▇" * filled, DOUBTFUL if is_low else "cyan"),
        ("▁" * (_METER_WIDTH - filled), FAINT),
        f" {percent(share, 0)} used; ",
    )


def overview(situation: Situation, space: Space | None, width: int) -> Text:
    """`space` gives the free room only where no recorder reports it."""
    health = situation.health
    is_wide = width >= _WIDE
    lines = [Text.assemble((health.state.upper(), STATE_STYLES[health.state]), " ", health.summary)]
    for receiver in situation.receivers:
        lines.append(_receiver_heading(receiver))
        lines.append(_receiver_figures(receiver, _WIDE_SPARKLINE if is_wide else _NARROW_SPARKLINE))
    disk = Text.assemble(("Disk", "bold"), " ")
    if space and is_wide:
        disk.append_text(_meter(space, is_low=bool(health.disk and health.disk.low)))
    lines.append(disk.append(_disk_figures(health, space)))
    return Text("\n").join(lines)
