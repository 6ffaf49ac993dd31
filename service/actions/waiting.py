"""Holding an answer until a job or a batch has come far enough."""

import time
from collections.abc import Callable

from gustline.backend.store.connection import StoreUnavailable
from gustline.backend.store.records import Job, Record
from service.actions.jobs import find_job
from service.core.context import context

MAX_WAIT_SECONDS = 30
_POLL_SECONDS = 0.05
_SECONDS_TO_ASK_AGAIN = 3  # for which a report stays urgent, for a client that polls and does not wait


def wait_for(record: Record, find: Callable[[str], Record], seconds: int, until: str = "ended") -> Record | None:
    """The record once it has "ended" or is "calculated", or after these seconds. None if too many are waiting."""
    if not context().waiting_room.acquire(blocking=False):
        return None
    try:
        deadline = time.monotonic() + seconds
        while record.is_open and time.monotonic() < deadline:
            if until == "calculated" and record.is_calculated:
                break
            time.sleep(_POLL_SECONDS)
            try:
                record = find(record.id)
            except StoreUnavailable:
                break  # it is stored, and the client must still learn its id
        return record
    finally:
        context().waiting_room.release()


def ask_for_report(job: Job, seconds: int) -> Job | None:
    """Moves a waiting row to the front of its batch, and waits for the job's report as `wait_for` does."""
    if not job.is_open or not job.letterhead:
        return job
    if job.batch:
        context().batches.ask_for_report(job.id, seconds + _SECONDS_TO_ASK_AGAIN)
    return wait_for(job, find_job, seconds)
