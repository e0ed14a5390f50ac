"""The texts above the live table, and the guide that stands in for it while it is empty."""

from rich.text import Text

from adsbtui.basics.text import counted, printable, size
from adsbtui.basics.times import duration
from adsbtui.config.settings import Settings
from adsbtui.feeds.status import ReceiverStatus
from adsbtui.live.watcher import Situation
from adsbtui.recorder.health import Health, disk_words
from adsbtui.tui.styles import BAD, DOUBTFUL, GOOD, STATE_STYLES, keys_line, plain, sparkline

MOST_RECEIVERS = 5
_NAME_WIDTH = 22


def state_text(receiver: ReceiverStatus) -> Text:
    return Text(receiver.state.upper(), STATE_STYLES[receiver.state])


def trouble_words(receiver: ReceiverStatus) -> str:
    if receiver.state == "connecting":
        return "no data yet" if receiver.connected else f"to {receiver.address}"
    if receiver.state == "quiet":
        return f"{duration(receiver.state_s)}, no aircraft heard"
    retry = f", retry in {duration(receiver.retry_in_s + 0.5)}" if receiver.retry_in_s else ""
    return f"{duration(receiver.state_s)}, {receiver.cause}{retry}"


def receiver_lines(receivers: list[ReceiverStatus], width: int) -> list[Text]:
    """Where there are too many, those in trouble come first."""
    shown = receivers
    if len(receivers) > MOST_RECEIVERS:
        shown = sorted(receivers, key=lambda receiver: receiver.state == "receiving")[
            : MOST_RECEIVERS - 1
        ]
    lines, name_width = [], min(max(len(receiver.name) for receiver in shown), _NAME_WIDTH)
    for receiver in shown:
        line = plain(receiver.name.ljust(name_width) + " ").append_text(state_text(receiver))
        if receiver.state == "receiving":
            line.append(f" {receiver.rate:4,.0f}/s ")
            uptime = f" up {duration(receiver.state_s).split()[0]}"
            if (room := min(width - len(line) - len(uptime), 30)) > 0:
                line.append(sparkline(receiver.rates[-room:]), "cyan").append(uptime)
        else:
            line.append(" " + printable(trouble_words(receiver)))
        lines.append(line)
    return lines + [Text(f"and {len(receivers) - len(shown)} more: see 2 Health")] * (
        len(shown) < len(receivers)
    )


def recording_word(health: Health) -> Text:
    if health.state == "critical":
        return Text("NOT RECORDING", BAD)
    return (
        Text("RECORDING", GOOD) if health.state == "ok" else Text("RECORDING (warning)", DOUBTFUL)
    )


def recording_lines(health: Health) -> list[Text]:
    writer, disk = health.writer, health.disk
    if not health.recording:
        return [
            recording_word(health),
            Text("the recorder is hung") if health.pid else keys_line(("r", "starts the recorder")),
        ]
    if health.state == "critical" or not (writer and disk):
        return [recording_word(health), plain(health.reasons[0])]
    if writer.last_write_s is None:
        return [Text.assemble(("ON", GOOD), "  nothing written yet"), Text(disk_words(disk))]
    days = disk.days_left
    left = (
        counted(round(days), "day")
        if days is not None and days < 999
        else size(disk.free_bytes or 0)
    )
    return [
        Text.assemble(
            ("ON", GOOD), f" {(writer.file or '').removesuffix('.csv')}  {size(writer.file_bytes)}"
        ),
        Text.assemble(
            f"wrote {duration(writer.last_write_s)} ago, ", (f"{left} left", DOUBTFUL * disk.low)
        ),
    ]


def guide(situation: Situation, settings: Settings) -> Text:
    """What was tried, and what to do about it."""
    if any(receiver.connected for receiver in situation.receivers):
        return Text("\nConnected. No aircraft has been heard yet.")
    text = Text("\nNo receiver is sending. Tried:\n", "bold")
    tried = {receiver.name: receiver.addresses for receiver in settings.receivers}
    for receiver in situation.receivers:
        addresses = ", ".join(tried.get(receiver.name, [receiver.address]))
        text.append(
            printable(f"  {addresses}: {receiver.cause or 'connecting'}") + "\n", "not bold"
        )
    origin = (
        f"The addresses are set in {settings.source}."
        if settings.source
        else "No config.yaml was found."
    )
    steps = [
        Text(""),
        keys_line(("a", "types another address. dump1090 and readsb serve port 30005.")),
        keys_line(("3", "analyses recordings; that needs no receiver.")),
        Text(""),
        plain(
            "The address was given for this session only." if settings.given_addresses else origin
        ),
        Text("`adsbtui init` writes a config; `adsbtui demo` shows simulated traffic."),
    ]
    return Text("\n").join([text[:-1], *steps])
