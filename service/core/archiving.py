"""The API's threads that move files to the archive, remove them from it, and read them for the workers."""

import logging
import time
import uuid
from collections.abc import Callable
from threading import Thread

from gustline.backend.archive import Archive, ArchiveUnavailable, configured_archive
from gustline.backend.settings import Settings
from gustline.backend.store.archive_link import ArchiveLink
from gustline.backend.store.audit_upkeep import move_old_part
from gustline.backend.store.connection import Client, StoreUnavailable, connect
from gustline.backend.store.installation import Installation
from gustline.backend.store.lending import lend_one
from gustline.backend.store.migration import migrate
from gustline.backend.store.moving import Mover

_REDIS_TIMEOUT_SECONDS = 10
_IDLE_SECONDS = 0.5
_RETRY_SECONDS = 5
_REMINDER_SECONDS = 600
_LOOK_SECONDS = 10  # how often an archive that has no work is looked for

_log = logging.getLogger(__name__)


def start_archiving(settings: Settings) -> None:
    client = connect(settings.redis_url, _REDIS_TIMEOUT_SECONDS)
    archive = configured_archive(settings, client)

    def lend() -> bool:
        lend_one(client, archive, _REDIS_TIMEOUT_SECONDS / 2)
        return True

    for work in (Archiver(client, archive, settings).work, lend):
        Thread(target=_repeat, args=[work], daemon=True).start()


def _repeat(work: Callable[[], bool]) -> None:
    while True:
        try:
            while work():
                pass
        except StoreUnavailable:
            pass  # the routes report it, and the work is still due
        except Exception:
            _log.exception("The archive's work failed")
            time.sleep(_LOOK_SECONDS)
        time.sleep(_IDLE_SECONDS)


class Archiver:
    def __init__(self, client: Client, archive: Archive | None, settings: Settings) -> None:
        self._redis = client
        self._archive = archive
        self._settings = settings
        self._link = ArchiveLink(client)
        self._mover = Mover(client, archive) if archive else None
        self._name = uuid.uuid4().hex
        self._next_look = 0.0
        self._next_removal = 0.0
        self._next_reminder = 0.0

    def work(self) -> bool:
        """Does a little of what is due. False if nothing is, or it cannot be done now."""
        if Installation(self._redis).is_half_restored():
            return False
        migrate(self._redis)  # the API may have started while Redis was away
        try:
            return self._move_and_remove()
        except ArchiveUnavailable as error:
            self._report(str(error))
            time.sleep(2 * _IDLE_SECONDS)
            return False

    def _move_and_remove(self) -> bool:
        if not (self._archive and self._mover):
            if self._link.claim():
                raise ArchiveUnavailable("This store has an archive, and GUSTLINE_ARCHIVE is not set.")
            return False
        job_ids = self._mover.due(self._settings.archive_after_hours)
        has_removals = self._mover.has_removals()
        if (job_ids or has_removals) and not self._link.hold_lease(self._name):  # the lease only saves work
            return False
        # Removals come first, since a full disk may need them.
        has_removed = has_removals and self._remove_some(self._mover)
        if job_ids:
            self._mover.move(job_ids)
        has_moved_log = move_old_part(self._redis, self._archive, self._settings)
        has_worked = bool(job_ids or has_removed or has_moved_log)
        are_removals_failing = has_removals and not has_removed
        if not are_removals_failing and (has_worked or time.monotonic() >= self._next_look):
            self._archive.require_present()
            self._link.record_location(self._archive.location)
            self._report("")
            self._next_look = time.monotonic() + _LOOK_SECONDS
        return has_worked

    def _remove_some(self, mover: Mover) -> bool:
        """After a failure it waits a while, so that an archive which refuses deletions still gets its files."""
        if time.monotonic() < self._next_removal:
            return False
        try:
            mover.remove_some()
        except ArchiveUnavailable:
            self._next_removal = time.monotonic() + _RETRY_SECONDS
            raise
        return True

    def _report(self, fault: str) -> None:
        """Logs a fault now and then while it lasts, and its end. The store keeps it for the metrics."""
        is_change = bool(fault) != bool(self._link.fault())
        is_reminder = bool(fault) and time.monotonic() >= self._next_reminder
        if not (is_change or is_reminder):
            return
        self._next_reminder = time.monotonic() + _REMINDER_SECONDS
        self._link.record_fault(fault)
        if fault:
            _log.error("%s New jobs still run, and its work waits.", fault)
        else:
            _log.warning("The archive can be used again")
