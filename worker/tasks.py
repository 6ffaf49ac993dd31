"""A job, from its stored request to its stored report."""

import gc
import json
import logging
import time
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager, suppress
from functools import cache
from threading import Event, Thread
from typing import Any

from celery.exceptions import SoftTimeLimitExceeded

from gustline import InvalidRequest, __version__, spreadsheets
from gustline.backend.archive import DamagedFile
from gustline.backend.logs import logging_ids
from gustline.backend.settings import SettingError
from gustline.backend.signing.keys import StampKey
from gustline.backend.store.batches import BatchStore
from gustline.backend.store.connection import Client, StoreUnavailable
from gustline.backend.store.installation import Installation
from gustline.backend.store.records import Job
from gustline.backend.store.store import LEASE_SECONDS, Ending, JobStore, Numbers
from gustline.backend.store.table_checks import TableChecks
from gustline.core.errors import problem_type
from gustline.core.json_text import compact_json
from gustline.engine.dispatch import answer
from gustline.engine.table_checks import Checks, with_checks
from report_templates.glyphs import unprintable
from report_templates.letterhead import Letterhead
from worker.report import stamped_report
from worker.time_limit import time_limit

MAX_ATTEMPTS = 5
RUN_SECONDS = 1  # after which a run of rows begins no other, so that slow rows keep no single job waiting

Outcome = Ending | Numbers

_log = logging.getLogger(__name__)


class Runner:
    """Claims jobs from the store, runs them, and stores what each made. Each job has `time_limit` seconds."""

    def __init__(self, client: Client, time_limit: float | None = None) -> None:
        self._jobs = JobStore(client)
        self._batches = BatchStore(client)
        self._installation = Installation(client)
        self._table_checks = TableChecks(client)
        self._time_limit = time_limit

    def run_job(self, job_id: str) -> None:
        with _surviving_the_store():
            if job := self._jobs.claim(job_id):
                self._run([job])

    def take_turns(self, offer_another: Callable[[], None]) -> None:
        """Takes turns for a short while, or until a single job waits. That spares a message for each."""
        deadline = time.monotonic() + RUN_SECONDS
        with _surviving_the_store():
            while self.take_turn(offer_another):
                if time.monotonic() > deadline or self._jobs.has_message():
                    break

    def take_turn(self, offer_another: Callable[[], None]) -> bool:
        """Runs the next rows that the store hands out, from whichever batch is due. False if there are none.

        It queues another message with `offer_another`, so that every free process finds one: first for the rows that
        were waiting, and afterwards for its own, if they wait again.
        """
        with _surviving_the_store():
            if jobs := self._batches.claim_turn():
                if self._batches.needs_message():
                    offer_another()
                self._run(jobs)
                if self._batches.needs_message():
                    offer_another()
                return True
        return False

    def _run(self, jobs: Sequence[Job]) -> None:
        ids = [job.id for job in jobs]
        with _holding_leases(self._jobs, ids):
            requests = self._jobs.parts_or_damage(ids, "request")
            checks = cache(self._table_checks.by_digest)  # read once for a run of rows
            deadline = time.monotonic() + RUN_SECONDS
            outcomes: list[Outcome] = []
            not_begun = []
            for job, request in zip(jobs, requests, strict=True):
                if outcomes and time.monotonic() > deadline:
                    not_begun.append(job.id)
                elif request:  # a job with no request was deleted meanwhile
                    outcomes.append(self._attempt(job, request, checks))
            if numbers := [outcome for outcome in outcomes if isinstance(outcome, Numbers)]:
                self._jobs.save_results(*numbers)
            if endings := [outcome for outcome in outcomes if isinstance(outcome, Ending)]:
                self._jobs.end(*endings)
            if not_begun:
                self._batches.hand_back(*not_begun)

    def _attempt(self, job: Job, request: bytes | DamagedFile, checks: Checks) -> Outcome:
        with logging_ids(request_id=job.request_id, job_id=job.id, batch_id=job.batch):
            start = time.monotonic()
            outcome = self._work_or_fail(job, request, checks)
            if isinstance(outcome, Numbers):
                return outcome
            ending = outcome._replace(seconds=time.monotonic() - start)
            if ending.error:
                ending = ending._replace(error=self._located(ending.error, job))
            is_routine_row = not job.letterhead and not ending.error
            about = {"status": ending.status, "seconds": round(ending.seconds, 3)}
            _log.log(logging.DEBUG if is_routine_row else logging.INFO, "Attempt %d ended", job.attempts, extra=about)
            return ending

    def _located(self, problem: Mapping[str, Any], job: Job) -> Mapping[str, Any]:
        """Adds the row and the columns at fault to the problem of a batch's job."""
        if job.batch and job.row:
            batch = self._batches.get(job.batch)
            if batch:
                return spreadsheets.located(problem, job.row, batch.columns)
        return problem

    def _work_or_fail(self, job: Job, request: bytes | DamagedFile, checks: Checks) -> Outcome:
        if isinstance(request, DamagedFile):
            return Ending(job.id, "failed", error=_problem("damaged-file", str(request)))
        if job.attempts > MAX_ATTEMPTS:
            detail = f"A worker stopped each of the {MAX_ATTEMPTS} times that this job was tried."
            return Ending(job.id, "failed", error=_problem("worker-lost", detail))
        try:
            with time_limit(self._time_limit):
                return self._work(job, request, checks)
        except StoreUnavailable:
            raise
        except InvalidRequest as error:
            problem = error.problem()
        except SettingError as error:
            problem = _problem("installation", str(error))
        except SoftTimeLimitExceeded:
            problem = _problem("time-limit", "It ran past GUSTLINE_TIME_LIMIT. Ask for less detail, or raise that.")
        except Exception:
            _log.exception("The job failed")
            problem = _problem("internal-error", "Gustline failed at this job. The worker's log has the cause.")
        return Ending(job.id, "failed", error=problem)

    def _work(self, job: Job, request: bytes, checks: Checks) -> Outcome:
        if not job.is_calculated:
            with _without_collecting():
                numbers = _calculate(job, request, checks)
            if not job.letterhead:  # it makes no report
                return Ending(job.id, "succeeded", result=numbers.result, figures=numbers.figures)
            if job.batch:
                return numbers
            if not self._jobs.save_result(*numbers):
                return Ending(job.id, "cancelled")
        return self._render(job, request, checks)

    def _render(self, job: Job, request: bytes, checks: Checks) -> Ending:
        """Makes the report from the stored result, so that it shows the numbers that have been given out."""
        ending = Ending(job.id, "succeeded")
        [stored] = self._jobs.parts_or_damage([job.id], "result")
        result = json.loads(stored) if isinstance(stored, bytes) else None  # a damaged one is calculated again
        if result is None or result["engine_version"] != __version__:
            # An upgrade may have corrected a load. The new result is stored with its report, in one step.
            numbers = _calculate(job, request, checks)
            ending = ending._replace(result=numbers.result, figures=numbers.figures)
            result = json.loads(numbers.result)
        letterhead = Letterhead(**self._jobs.letterhead(job))
        report = stamped_report(job.id, request, result, letterhead, shared_stamp_key(self._installation), job.revision)
        return ending._replace(report=report)


def _calculate(job: Job, request: bytes, checks: Checks) -> Numbers:
    check_text = unprintable if job.letterhead else None
    result = with_checks(answer(json.loads(request), check_text=check_text), checks)
    return Numbers(job.id, compact_json(result), spreadsheets.figures(result))


def _problem(kind: str, detail: str) -> dict[str, Any]:
    return {"type": problem_type(kind), "title": "The job failed", "status": 500, "detail": detail}


def shared_stamp_key(installation: Installation) -> bytes:
    """The installation's key. Of several workers that find none, the first to offer one wins."""
    while (key_pem := installation.stamp_key()) is None:
        offered = StampKey.generate()
        installation.install_stamp_key(offered.pem, offered.certificate_pem, replace=False)
    return key_pem


@contextmanager
def _without_collecting() -> Iterator[None]:
    """A calculation's objects are freed as it ends, so looking for garbage among them only costs time."""
    gc.disable()
    try:
        yield
    finally:
        gc.enable()


@contextmanager
def _surviving_the_store() -> Iterator[None]:
    try:
        yield
    except StoreUnavailable as error:
        _log.warning("The work will be tried again when the store is back: %s", error)


@contextmanager
def _holding_leases(store: JobStore, job_ids: Sequence[str]) -> Iterator[None]:
    """Keeps renewing the jobs' leases, so that the sweep does not take them for lost."""
    done = Event()

    def renew() -> None:
        while not done.wait(LEASE_SECONDS / 5):
            with suppress(StoreUnavailable):
                store.renew(*job_ids)

    Thread(target=renew, daemon=True).start()
    try:
        yield
    finally:
        done.set()
