"""A time limit for one job. Celery's own is for a whole message, which may run many rows."""

import signal
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from celery.exceptions import SoftTimeLimitExceeded


@contextmanager
def time_limit(seconds: float | None) -> Iterator[None]:
    """Raises SoftTimeLimitExceeded in the block after this long. It works only in a process's main thread."""
    if seconds is None:
        yield
        return
    earlier_handler = signal.signal(signal.SIGALRM, _interrupt)
    signal.setitimer(signal.ITIMER_REAL, seconds)
    try:
        yield
    finally:
        signal.setitimer(signal.ITIMER_REAL, 0)
        signal.signal(signal.SIGALRM, earlier_handler)


def _interrupt(*_: Any) -> None:
    raise SoftTimeLimitExceeded
