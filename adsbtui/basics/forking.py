"""When this process may be forked.

A child has only the thread that forked it. A lock that any other thread held stays locked for ever.
"""

import os
import threading


class BystanderThread(threading.Thread):
    """A thread that takes no lock but that of `sys.stderr`, which a forked worker replaces.

    It must last until the fork. The kernel lists a thread for a moment after Python has forgotten
    it, and `can_fork` then takes it for a stranger.
    """


def can_fork() -> bool:
    try:
        # Unlike Python's own list, this has the threads of compiled libraries too.
        running = {int(name) for name in os.listdir("/proc/self/task")}
    except OSError:
        return False
    harmless = {
        thread.native_id for thread in threading.enumerate() if isinstance(thread, BystanderThread)
    }
    return running - harmless == {threading.get_native_id()}
