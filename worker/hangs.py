"""Ends the worker's processes that hang. Celery's own limits begin only once a process has accepted a task."""

import faulthandler
import logging
import os
import signal
from contextlib import suppress
from typing import Any

_ACCEPT_SECONDS = 10
_MAIN_LOOP_SECONDS = 120

_log = logging.getLogger(__name__)


class HungProcesses:
    """Kills a process of the pool that does not accept its task. Celery then gives the task to another."""

    def __init__(self) -> None:
        self._waiting_since: dict[tuple[int, int], float] = {}

    def kill_any(self, pool: Any, now: float) -> None:
        waiting_since = {}
        # Celery has no public way to ask which process a task was handed to.
        for number, task in list(pool._pool._cache.items()):
            process = task._write_to
            if process and not task.accepted() and process.is_alive():
                waiting_since[number, process.pid] = self._waiting_since.get((number, process.pid), now)
        self._waiting_since = waiting_since
        for (_, pid), since in waiting_since.items():
            if now - since > _ACCEPT_SECONDS:
                _log.warning("Process %d has hung: it takes no job. It is replaced", pid)
                with suppress(ProcessLookupError):
                    os.kill(pid, signal.SIGKILL)


def wind_alarm() -> None:
    """Ends this process, with a trace of where it hung, unless this is called again soon."""
    faulthandler.register(signal.SIGALRM, chain=True)
    signal.alarm(_MAIN_LOOP_SECONDS)


def stop_alarm() -> None:
    signal.alarm(0)
