"""Watches the parts of `gustline serve`: restarts any that dies, replaces a worker that hangs, and minds the disk."""

import time

from gustline.backend.settings import Settings
from gustline.backend.store.connection import StoreUnavailable, connect
from gustline.backend.store.installation import Installation, worker_name
from service.cli.children import Child
from service.cli.embedded import EmbeddedStore, full_disk_notice
from service.cli.exits import BAD_SETTINGS
from service.cli.options import say

_SECONDS_BETWEEN_CHECKS = 1
_SILENT_SECONDS = 15  # after the store has given the worker up for dead
_STARTING_SECONDS = 120


class Supervisor:
    def __init__(self, settings: Settings, store: EmbeddedStore | None, *, worker: Child, api: Child) -> None:
        self._data_dir = settings.data_dir
        self._store = store
        self._parts = (worker, api)
        self._watchdog = WorkerWatchdog(worker, Installation(connect(settings.redis_url, 1)))
        self._next_check = 0.0
        self._is_disk_low = False

    def look(self) -> bool:
        """Does what is due. False if the service cannot go on."""
        if self._store:
            _keep_store_alive(self._store)
        for part in self._parts:
            code = part.keep_alive()
            if code == BAD_SETTINGS:
                say(f"The {part.name} cannot run as it is set up. Stopping.")
                return False
            if code is not None:
                say(f"The {part.name} stopped (exit code {code}). Restarting it.")
        if time.monotonic() >= self._next_check:
            self._next_check = time.monotonic() + _SECONDS_BETWEEN_CHECKS
            self._watchdog.check(time.monotonic())
            if self._store:
                self._check_disk()
        return True

    def _check_disk(self) -> None:
        notice = full_disk_notice(self._data_dir)
        if notice and not self._is_disk_low:
            say(f"{notice} Submissions are refused until then.")
        if self._is_disk_low and not notice:
            say("The disk has room again.")
        self._is_disk_low = bool(notice)


def _keep_store_alive(store: EmbeddedStore) -> None:
    """Raises SettingError if its file is damaged."""
    code = store.server.keep_alive()
    if code is None:
        store.files.advance_mark(store.client)
    elif reason := store.why_it_cannot_write():
        say(f"The store stopped (exit code {code}). {reason} Restarting it.")
    else:
        if code > 0:  # it stopped by itself, and was not killed
            store.check_files()
        say(f"The store stopped (exit code {code}). Restarting it.")


class WorkerWatchdog:
    """Kills a worker whose heartbeat has stopped. Time in which the store could not take a beat does not count."""

    def __init__(self, worker: Child, installation: Installation) -> None:
        self._worker = worker
        self._installation = installation
        self._pid = 0
        self._patience = _STARTING_SECONDS
        self._silent_since = 0.0

    def check(self, now: float) -> None:
        process = self._worker.process
        if process.pid != self._pid or process.returncode is not None:
            self._pid = process.pid
            self._patience = _STARTING_SECONDS
            self._silent_since = now
        try:
            if worker_name(process.pid) in self._installation.live_workers():
                self._patience = _SILENT_SECONDS
                self._silent_since = now
            elif self._installation.memory().is_overfull:
                self._silent_since = now
        except StoreUnavailable:
            self._silent_since = now
        if now - self._silent_since > self._patience:
            say("The worker has hung: it sends no heartbeat. Killing it.")
            self._worker.kill()
