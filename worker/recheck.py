"""Running stored jobs again to see whose loads have risen. It changes no job."""

import json
import logging
import time
from collections.abc import Callable
from contextlib import suppress

from gustline import InvalidRequest
from gustline.backend.archive import ArchiveUnavailable
from gustline.backend.store.connection import Client, NewerFormat, StoreUnavailable, now
from gustline.backend.store.job_walk import JobWalk, RawJob
from gustline.backend.store.lending import Borrower
from gustline.backend.store.parts import uncompressed
from gustline.backend.store.rechecks import Finding, Recheck, Rechecks
from gustline.backend.store.records import STATUSES, Job, decode_record
from gustline.engine.rises import risen_loads

_SLICE_SECONDS = 0.2  # which is as long as a single job waits for it
_WITHOUT_RESULT = {status.encode() for status in STATUSES if status != "succeeded"}

_log = logging.getLogger(__name__)


def recheck_job(raw: RawJob) -> Finding | None:
    """What has become of a job's loads. None if the job has not succeeded, or has been deleted."""
    is_deleted = not (raw.record or raw.request or raw.result)
    if is_deleted or raw.record.get(b"status") in _WITHOUT_RESULT:
        return None
    finding = _described(raw)
    if raw.request is None or raw.result is None:
        return {**finding, "detail": raw.damage or "Its request or its result is missing from the store."}
    try:
        decode_record(Job, raw.record)
        loads = risen_loads(json.loads(raw.request), json.loads(uncompressed(raw.result)))
    except InvalidRequest as refusal:
        return {**finding, "outcome": "refused", "detail": str(refusal)}
    except NewerFormat as error:
        return {**finding, "detail": str(error)}
    except Exception as error:  # whatever is wrong with one job, it is listed and the rest are checked
        _log.warning("Job %s could not be rechecked: %r", raw.id, error, extra={"job_id": raw.id})
        return {**finding, "detail": f"It is damaged, or Gustline failed at it ({type(error).__name__})."}
    if not loads:
        return {**finding, "outcome": "unchanged"}
    has_risen = any(load["kind"] == "risen" for load in loads)
    return {**finding, "outcome": "risen" if has_risen else "not_given", "loads": loads}


def _described(raw: RawJob) -> Finding:
    """The job as an unreadable one, with as much as its record tells of it."""

    def text(name: str) -> str:
        return raw.record.get(name.encode(), b"").decode(errors="replace")

    sealed_by = ""
    with suppress(ValueError, LookupError, TypeError):
        sealed_by = json.loads(text("seal"))["name"]
    return {
        "job_id": raw.id,
        "outcome": "unreadable",
        "detail": "",
        "project_name": text("project_name"),
        "project_number": text("project_number"),
        "standard": text("standard"),
        "created_at": text("created_at"),
        "batch": text("batch") or None,
        "row": int(text("row")) if text("row").isdecimal() else None,
        "sealed": bool(text("seal")),
        "sealed_by": sealed_by,
        "superseded": bool(text("superseded_by")),
        "withdrawn": bool(text("withdrawal")),
        "loads": [],
    }


class Rechecker:
    """Takes the service's recheck forward, a short slice at a time."""

    def __init__(self, client: Client) -> None:
        self._rechecks = Rechecks(client)
        self._walk = JobWalk(client, Borrower(client))

    def take_turn(self, offer_another: Callable[[], None]) -> None:
        """Runs a slice if a recheck is waiting, and then queues a message for the next with `offer_another`."""
        try:
            if recheck := self._rechecks.claim():
                self._run_slice(recheck)
                if self._rechecks.needs_message():
                    offer_another()
        except StoreUnavailable as error:
            _log.warning("The recheck will go on when the store allows: %s", error)
        except ArchiveUnavailable as error:
            # The slice is dropped, and its lease makes the pause before the next try.
            _log.warning("The recheck will go on when the archive can be read: %s", error)

    def _run_slice(self, before: Recheck) -> None:
        deadline = time.monotonic() + _SLICE_SECONDS
        after = before._replace(counts=dict(before.counts))
        findings = []
        for raw, position in self._walk.jobs(before.position, before.last_sequence):
            after = after._replace(position=position, passed=after.passed + 1)
            if finding := recheck_job(raw):
                after.counts[finding["outcome"]] += 1
                if finding["outcome"] != "unchanged":
                    findings.append(finding)
            if time.monotonic() >= deadline:
                break
        else:
            after = after._replace(finished_at=now())
        self._rechecks.advance(before, after, findings)
