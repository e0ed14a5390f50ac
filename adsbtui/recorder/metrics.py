"""Health in Prometheus's text format."""

import time
from collections.abc import Iterable, Iterator
from typing import get_args

from prometheus_client import CollectorRegistry, generate_latest
from prometheus_client.metrics_core import CounterMetricFamily, GaugeMetricFamily, Metric
from prometheus_client.registry import Collector

from adsbtui.feeds.status import LinkState
from adsbtui.recorder.health import STATES, Health

_UNKNOWN = 3

# The metric's name after `adsbtui_`, the field that it shows, and its help. Names in `_total` are counters.
_OF_RECEIVER = (
    ("receiver_connected", "connected", "Whether the link is up"),
    ("receiver_messages_per_second", "rate", "ADS-B messages a second"),
    ("receiver_messages_total", "messages", "ADS-B messages whose parity holds"),
    ("receiver_parity_failures_total", "parity_failures", "ADS-B messages whose parity fails"),
    ("receiver_last_message_age_seconds", "last_message_s", "Time since the last ADS-B message"),
    ("receiver_signal_dbfs", "signal_dbfs", "Mean signal level"),
    ("receiver_clock_offset_seconds", "clock_offset_s", "GPS time less this machine's time"),
)
_OF_WRITER = (
    ("written_messages_total", "written", "Messages written to the archive"),
    (
        "dropped_messages_total",
        "dropped",
        "Messages dropped because the disk refused them for too long",
    ),
    ("buffered_messages", "buffered", "Messages waiting for the disk"),
    ("last_write_age_seconds", "last_write_s", "Time since the last write"),
)
_OF_DISK = (
    ("disk_free_bytes", "free_bytes", "Free space on the data folder's disk"),
    ("disk_days_left", "days_left", "Forecast of the days until that disk is full"),
    ("archive_bytes", "archive_bytes", "Size of the archive"),
)


def _family(
    name: str, words: str, labels: list[str], samples: Iterable[tuple[list[str], float | None]]
) -> Metric:
    kind = CounterMetricFamily if name.endswith("_total") else GaugeMetricFamily
    family = kind(f"adsbtui_{name}", words, labels=labels)
    for label_values, value in samples:
        if value is not None:
            family.add_metric(label_values, float(value))
    return family


class _HealthCollector(Collector):
    def __init__(self, health: Health | None) -> None:
        self._health = health

    def collect(self) -> Iterator[Metric]:
        health = self._health
        level = STATES.index(health.state) if health else _UNKNOWN
        yield _family("health", "0 ok, 1 warning, 2 critical, 3 unknown", [], [([], level)])
        made = time.time()
        yield _family("status_timestamp_seconds", "When these metrics were made", [], [([], made)])
        if health is None:
            return
        yield _family(
            "recording", "Whether a recorder is running and answering", [], [([], health.recording)]
        )
        states = (
            ([r.name, state], r.state == state)
            for r in health.receivers
            for state in get_args(LinkState)
        )
        yield _family(
            "receiver_state", "1 for the state that the link is in", ["receiver", "state"], states
        )
        for name, field, words in _OF_RECEIVER:
            yield _family(
                name, words, ["receiver"], (([r.name], getattr(r, field)) for r in health.receivers)
            )
        for part, metrics in ((health.writer, _OF_WRITER), (health.disk, _OF_DISK)):
            for name, field, words in metrics if part else ():
                yield _family(name, words, [], [([], getattr(part, field))])


def prometheus_text(health: Health | None) -> str:
    """`health` is None if it could not be found out."""
    registry = CollectorRegistry()
    registry.register(_HealthCollector(health))
    return generate_latest(registry).decode()
