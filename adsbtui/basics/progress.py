"""How a long job tells its progress, and learns that it should stop."""

from adsbtui.basics.errors import CancelledError


class Progress:
    """Shared between a job and whoever watches it. The watcher reads the fields when it likes."""

    def __init__(self) -> None:
        self.done = 0
        """Bytes of input read."""
        self.total: int | None = None
        """Bytes of input in all; None for a pipe, or until the files are listed."""
        self.messages = 0
        self.cancelled = False

    def cancel(self) -> None:
        self.cancelled = True

    def check(self) -> None:
        """The job calls this often."""
        if self.cancelled:
            raise CancelledError
