"""What comes back from a task that ran in another process."""

import pickle
import traceback
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from adsbtui.basics.errors import InputError
from adsbtui.basics.progress import Progress


@dataclass(frozen=True)
class Outcome:
    """A task's result, or the error that it raised."""

    result: Any = None
    error: Exception | None = None

    def unwrap(self) -> Any:
        if self.error is not None:
            raise self.error
        return self.result


def attempt(function: Callable[[Any, Progress], Any], task: Any, progress: Progress) -> Outcome:
    try:
        return Outcome(result=function(task, progress))
    except MemoryError:
        return Outcome(error=InputError("a worker ran out of memory; try fewer --jobs"))
    except Exception as error:  # noqa: BLE001 (`unwrap` raises it)
        return Outcome(error=_portable(error))


def _portable(error: Exception) -> Exception:
    """The same error if it survives pickling, and otherwise one with the same words."""
    if not isinstance(error, InputError):
        # A traceback does not pickle, and a fault cannot be found without it.
        error.add_note("In a worker:\n" + "".join(traceback.format_exception(error)))
    try:
        pickle.loads(pickle.dumps(error))
    except (pickle.PickleError, TypeError, AttributeError):
        if isinstance(error, InputError):
            return InputError(str(error))
        return RuntimeError("".join(traceback.format_exception_only(error)))
    return error
