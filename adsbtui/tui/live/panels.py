"""The texts above the live table, and the guide that stands in for it while it is empty."""

from rich.text import Text

from adsbtui.basics.text import counted, printable, size
from adsbtui.basics.times import duration
from adsbtui.config.settings import Settings
from adsbtui.feeds.status import ReceiverStatus
from adsbtui.live.watcher import Situation
from adsbtui.recorder.health import Health, disk_words
from adsbtui.recorder.status import DiskStatus
from adsbtui.tui.styles import BAD, DOUBTFUL, GOOD, STATE_STYLES, keys_line, plain, sparkline

_MOST_LINES = 5
_MOST_NAME_WIDTH = 22
_MOST_SPARKLINE_WIDTH = 30
_MOST_DAYS_LEFT = 999
"""From here on a forecast says little, and the free space is shown instead."""


def state_text(receiver: ReceiverStatus) -> Text:
    return Text(receiver.state.upper(), STATE_STYLES[receiver.state])


def trouble_words(receiver: ReceiverStatus) -> str:
    """What follows the state of a receiver from which no messages are coming."""
    if receiver.state == "connecting":
        return "no data yet" if receiver.connected else f"to {receiver.address}"
    if receiver.state == "quiet":
        return f"{duration(receiver.state_s)}, no aircraft heard"
    retry = f", retry in {duration(receiver.retry_in_s + 0.5)}" if receiver.retry_in_s else ""
    return f"{duration(receiver.state_s)}, {receiver.cause}{retry}"


def _receiver_line(receiver: ReceiverStatus, name_width: int, width: int) -> Text:
    line = plain(receiver.name.ljust(name_width) + " ").append_text(state_text(receiver))
    if receiver.state != "receiving":
        return line.append(" " + printable(trouble_words(receiver)))
    line.append(f" {receiver.rate:4,.0f}/s ")
    in_largest_unit = duration(receiver.state_s).split()[0]
    uptime = f" up {in_largest_unit}"
    room = min(width - len(line) - len(uptime), _MOST_SPARKLINE_WIDTH)
    if room > 0:
        line.append(sparkline(receiver.rates[-room:]), "cyan").append(uptime)
    return line


def receiver_lines(receivers: list[ReceiverStatus], width: int) -> list[Text]:
    """A line for each receiver. Where there are too many, those in trouble come first."""
    shown = receivers
    if len(receivers) > _MOST_LINES:
        troubled_first = sorted(receivers, key=lambda receiver: receiver.state == "receiving")
        shown = troubled_first[: _MOST_LINES - 1]
    name_width = min(max(len(receiver.name) for receiver in shown), _MOST_NAME_WIDTH)
    lines = [_receiver_line(receiver, name_width, width) for receiver in shown]
    if len(shown) < len(receivers):
        lines.append(Text(f"and {len(receivers) - len(shown)} more: see 2 Health"))
    return lines


def recording_word(health: Health) -> Text:
    if health.state == "critical":
        return Text("NOT RECORDING", BAD)
    if health.state == "ok":
        return Text("RECORDING", GOOD)
    return Text("RECORDING (warning)", DOUBTFUL)


def _space_left(disk: DiskStatus) -> str:
    if disk.days_left is not None and disk.days_left < _MOST_DAYS_LEFT:
        return f"{counted(round(disk.days_left), 'day')} left"
    return f"{size(disk.free_bytes or 0)} left"


def recording_lines(health: Health) -> list[Text]:
    """Two lines: whether the recorder is writing, and then how it goes or why not."""
    if not health.recording:
        if health.pid:
            return [recording_word(health), Text("the recorder is hung")]
        return [recording_word(health), keys_line(("r", "starts the recorder"))]
    writer = health.writer
    disk = health.disk
    if health.state == "critical" or not (writer and disk):
        return [recording_word(health), plain(health.reasons[0])]
    if writer.last_write_s is None:
        return [Text.assemble(("ON", GOOD), "  nothing written yet"), Text(disk_words(disk))]
    file_name = (writer.file or "").removesuffix(".csv")
    last_write = Text(f"wrote {duration(writer.last_write_s)} ago, ")
    return [
        Text.assemble(("ON", GOOD), f" {file_name}  {size(writer.file_bytes)}"),
        last_write.append(_space_left(disk), DOUBTFUL if disk.low else ""),
    ]


def _origin_of_addresses(settings: Settings) -> str:
    if settings.given_addresses:
        return "The address was given for this session only."
    if settings.source:
        return f"The addresses are set in {settings.source}."
    return "No config.yaml was found."


def guide(situation: Situation, settings: Settings) -> Text:
    """What was tried, and what to do about it."""
    if any(receiver.connected for receiver in situation.receivers):
        return Text("\nConnected. No aircraft has been heard yet.")
    text = Text("\nNo receiver is sending. Tried:", "bold")
    tried = {receiver.name: receiver.addresses for receiver in settings.receivers}
    for receiver in situation.receivers:
        addresses = ", ".join(tried.get(receiver.name, [receiver.address]))
        attempt = printable(f"  {addresses}: {receiver.cause or 'connecting'}")
        text.append("\n" + attempt, "not bold")
    steps = [
        Text(""),
        keys_line(("a", "types another address. dump1090 and readsb serve port 30005.")),
        keys_line(("3", "analyses recordings; that needs no receiver.")),
        Text(""),
        plain(_origin_of_addresses(settings)),
        Text("`adsbtui init` writes a config; `adsbtui demo` shows simulated traffic."),
    ]
    return Text("\n").join([text, *steps])
