"""Health in Prometheus's text format."""

import time
from collections.abc import Iterator
from typing import NamedTuple, get_args

from prometheus_client import CollectorRegistry, generate_latest
from prometheus_client.metrics_core import CounterMetricFamily, GaugeMetricFamily, Metric
from prometheus_client.registry import Collector

from adsbtui.feeds.status import LinkState, ReceiverStatus
from adsbtui.recorder.health import STATES, Health

_UNKNOWN = 3


class _Figure(NamedTuple):
    """A metric that shows one field of a status."""

    name: str
    """After `adsbtui_`. A name that ends in `_total` is a counter."""
    field: str
    help: str


_OF_RECEIVER = (
    _Figure("receiver_connected", "connected", "Whether the link is up"),
    _Figure("receiver_messages_per_second", "rate", "ADS-B messages a second"),
    _Figure("receiver_messages_total", "messages", "ADS-B messages whose parity holds"),
    _Figure(
        "receiver_parity_failures_total", "parity_failures", "ADS-B messages whose parity fails"
    ),
    _Figure(
        "receiver_last_message_age_seconds", "last_message_s", "Time since the last ADS-B message"
    ),
    _Figure("receiver_signal_dbfs", "signal_dbfs", "Mean signal level"),
    _Figure("receiver_clock_offset_seconds", "clock_offset_s", "GPS time less this machine's time"),
)
_OF_WRITER = (
    _Figure("written_messages_total", "written", "Messages written to the archive"),
    _Figure(
        "dropped_messages_total",
        "dropped",
        "Messages dropped because the disk refused them for too long",
    ),
    _Figure("buffered_messages", "buffered", "Messages waiting for the disk"),
    _Figure("last_write_age_seconds", "last_write_s", "Time since the last write"),
)
_OF_DISK = (
    _Figure("disk_free_bytes", "free_bytes", "Free space on the data folder's disk"),
    _Figure("disk_days_left", "days_left", "Forecast of the days until that disk is full"),
    _Figure("archive_bytes", "archive_bytes", "Size of the archive"),
)


def _family(name: str, words: str, labels: list[str]) -> CounterMetricFamily | GaugeMetricFamily:
    kind = CounterMetricFamily if name.endswith("_total") else GaugeMetricFamily
    return kind(f"adsbtui_{name}", words, labels=labels)


def _single(name: str, words: str, value: float | None) -> Metric:
    """A metric without labels. An unknown value has no sample."""
    family = _family(name, words, [])
    if value is not None:
        family.add_metric([], float(value))
    return family


def _receiver_metrics(receivers: list[ReceiverStatus]) -> Iterator[Metric]:
    states = _family("receiver_state", "1 for the state that the link is in", ["receiver", "state"])
    for receiver in receivers:
        for state in get_args(LinkState):
            states.add_metric([receiver.name, state], float(receiver.state == state))
    yield states
    for figure in _OF_RECEIVER:
        family = _family(figure.name, figure.help, ["receiver"])
        for receiver in receivers:
            value = getattr(receiver, figure.field)
            if value is not None:
                family.add_metric([receiver.name], float(value))
        yield family


class _HealthCollector(Collector):
    def __init__(self, health: Health | None) -> None:
        self._health = health

    def collect(self) -> Iterator[Metric]:
        health = self._health
        level = STATES.index(health.state) if health else _UNKNOWN
        yield _single("health", "0 ok, 1 warning, 2 critical, 3 unknown", level)
        yield _single("status_timestamp_seconds", "When these metrics were made", time.time())
        if health is None:
            return
        yield _single("recording", "Whether a recorder is running and answering", health.recording)
        yield from _receiver_metrics(health.receivers)
        if health.writer:
            for figure in _OF_WRITER:
                yield _single(figure.name, figure.help, getattr(health.writer, figure.field))
        if health.disk:
            for figure in _OF_DISK:
                yield _single(figure.name, figure.help, getattr(health.disk, figure.field))


def prometheus_text(health: Health | None) -> str:
    """`health` is None if it could not be found out."""
    registry = CollectorRegistry()
    registry.register(_HealthCollector(health))
    return generate_latest(registry).decode()
