"""The errors that callers are meant to handle."""


class InputError(ValueError):
    """Bad input. The message is one line that names the cause, fit to show as it is."""


class SettingError(InputError):
    """A wrong setting. `key` and `index`, its place in a list, lead to its line in the file."""

    def __init__(self, key: str, message: str, index: int | None = None) -> None:
        super().__init__(message)
        self.key = key
        self.index = index


class CancelledError(Exception):
    """The caller asked a long job to stop."""


def describe_os_error(error: OSError) -> str:
    """The system's words for a failure, with the path where there is one."""
    cause = error.strerror or str(error)
    return f"{error.filename}: {cause}" if error.filename else cause
