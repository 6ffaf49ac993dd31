"""A child process that can be restarted. It ends when its parent does, and leaves no children of its own behind."""

import ctypes
import os
import signal
import subprocess
import sys
import time
from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress

_PR_SET_PDEATHSIG = 1
_STEADY_SECONDS = 30
_SHORTEST_PAUSE_SECONDS = 0.25
_LONGEST_PAUSE_SECONDS = 10


def _stop_with_parent() -> None:
    if sys.platform == "linux":
        ctypes.CDLL(None).prctl(_PR_SET_PDEATHSIG, signal.SIGTERM)


class Child:
    def __init__(
        self,
        name: str,
        command: Sequence[str],
        *,
        environment: Mapping[str, str] | None = None,
        keep_open: Sequence[int] = (),
        stop_seconds: float = 30,
        before_start: Callable[[], None] | None = None,
    ) -> None:
        self.name = name
        self._command = command
        self._environment = environment
        self._keep_open = keep_open
        self._stop_seconds = stop_seconds
        self._before_start = before_start
        self._pause = 0.0
        self._restart_at: float | None = None
        self._start()

    def _start(self) -> None:
        if self._before_start:
            self._before_start()
        # Its own session keeps Ctrl-C from it, so that the parts can be stopped in order.
        self.process = subprocess.Popen(
            self._command,
            env=self._environment,
            stdin=subprocess.DEVNULL,
            pass_fds=self._keep_open,
            start_new_session=True,
            preexec_fn=_stop_with_parent,
        )
        self._started_at = time.monotonic()
        self._restart_at = None

    def keep_alive(self) -> int | None:
        """Restart it if it has died, pausing longer while it keeps dying. Returns its exit code once for each death."""
        now = time.monotonic()
        if self._restart_at is not None:
            if now >= self._restart_at:
                self._start()
            return None
        code = self.process.poll()
        if code is not None:
            self.kill()
            was_steady = now - self._started_at > _STEADY_SECONDS
            if was_steady:
                self._pause = _SHORTEST_PAUSE_SECONDS
            else:
                self._pause = min(max(2 * self._pause, _SHORTEST_PAUSE_SECONDS), _LONGEST_PAUSE_SECONDS)
            self._restart_at = now + self._pause
        return code

    def stop(self) -> None:
        if self._restart_at is None:
            self.process.terminate()
            with suppress(subprocess.TimeoutExpired):
                self.process.wait(self._stop_seconds)
            self.kill()
            self.process.wait()

    def kill(self) -> None:
        """Kills it, with any children that it has or has left."""
        with suppress(ProcessLookupError, PermissionError):
            os.killpg(self.process.pid, signal.SIGKILL)
