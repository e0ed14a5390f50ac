"""When the disk will be full."""

from adsbtui.basics.times import DAY, HOUR, SECOND
from adsbtui.config.recording import RecordingSettings
from adsbtui.recorder.status import DiskStatus

GIGABYTE = 1e9
MEGABYTE = 1e6

_HOURS_AVERAGED = 7 * 24
_BYTES_PER_MESSAGE = 12
"""In a compressed hour."""
_SURE_AFTER_S = 600.0
"""A forecast from less recording than this is shown, but raises no warning."""


def forecast(
    settings: RecordingSettings,
    *,
    free_bytes: int | None,
    archive_bytes: int,
    finished_hours: list[int],
    written: int,
    running_s: float,
) -> DiskStatus:
    """`finished_hours` are the sizes of the compressed hours, oldest first.

    Until there is one, the forecast rests on the messages `written` in `running_s`.
    """
    if finished_hours:
        recent = finished_hours[-_HOURS_AVERAGED:]
        per_day = sum(recent) / len(recent) * (DAY / HOUR)
    else:
        per_day = written * _BYTES_PER_MESSAGE / max(running_s, 1) * (DAY / SECOND)
    disk = DiskStatus(
        free_bytes=free_bytes, archive_bytes=archive_bytes, bytes_per_day=round(per_day) or None
    )
    if free_bytes is None:
        return disk
    disk.low = free_bytes < settings.warn_free_mb * MEGABYTE
    if per_day > 0 and not _retention_fits(settings, per_day, archive_bytes + free_bytes):
        disk.days_left = round(free_bytes / per_day, 1)
        is_sure = bool(finished_hours) or running_s > _SURE_AFTER_S
        if is_sure and disk.days_left < settings.warn_days_left:
            disk.low = True
    return disk


def _retention_fits(settings: RecordingSettings, bytes_per_day: float, room: int) -> bool:
    """Whether old hours will be deleted before the archive has grown to `room` bytes."""
    if settings.keep_days and settings.keep_days * bytes_per_day < room:
        return True
    return bool(settings.keep_gb and settings.keep_gb * GIGABYTE < room)
