"""The errors that callers are meant to handle."""


class InputError(ValueError):
    """Bad input. The message is one line that names the cause, fit to show as it is."""


class CancelledError(Exception):
    """The caller asked a long job to stop."""


def describe_os_error(error: OSError) -> str:
    """The system's words for a failure, with the path where there is one."""
    cause = error.strerror or str(error)
    return f"{error.filename}: {cause}" if error.filename else cause
