"""Batches. Each row is a job; the batch keeps their order and their counts, and takes turns with other batches."""

import time
import uuid
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import suppress
from typing import Any, NamedTuple

from gustline.backend.archive import Archive
from gustline.backend.store.audit import audit_entry
from gustline.backend.store.connection import Client, StoreUnavailable, now, reaches_redis
from gustline.backend.store.moving import UNARCHIVED
from gustline.backend.store.parts import Parts
from gustline.backend.store.queue import TURN_MESSAGES
from gustline.backend.store.records import (
    IDEMPOTENCY_SECONDS,
    Batch,
    Job,
    QueueFull,
    Terms,
    decode_record,
    encode_record,
    names_and_values,
    project_fields,
)
from gustline.backend.store.room import require_room_for
from gustline.backend.store.scripts import PREFIX, load_script
from gustline.backend.store.search_index import SearchIndex
from gustline.backend.store.store import LEASE_SECONDS, Ending, JobStore, read_newest, read_records
from gustline.backend.store.work_lists import TURNS, waiting_rows_key
from gustline.core.json_text import compact_json, fingerprint

_PAGE = 200
_ROWS_A_TURN = 40
_MOST_RUNS_BEFORE_A_REPORT = 50
_STAGING_SECONDS = 600


class NewRow(NamedTuple):
    number: int
    request: bytes
    standard: str
    project: Mapping[str, str]
    variant: str = ""
    error: dict[str, Any] | None = None  # of a row that could not be read


class NewBatch(NamedTuple):
    name: str
    fingerprint: str
    reports: bool
    rows: Sequence[NewRow]
    columns: dict[str, list[str]]
    notes: list[str]


class BatchStore:
    def __init__(self, client: Client, archive: Archive | None = None) -> None:
        self._redis = client
        self._parts = Parts(client, archive)
        self._jobs = JobStore(client)
        self._index = SearchIndex(client)
        self._check = load_script(client, "check_batch")
        self._begin = load_script(client, "begin_batch")
        self._store_rows = load_script(client, "store_rows")
        self._accept = load_script(client, "accept_batch")
        self._claim_turn = load_script(client, "claim_turn")
        self._hand_back = load_script(client, "hand_back")
        self._ask_for_report = load_script(client, "ask_for_report")
        self._stop = load_script(client, "stop_batch")
        self._retry = load_script(client, "retry_rows")
        self._discard = load_script(client, "discard_batch")
        self._clear = load_script(client, "clear_some")

    @reaches_redis
    def create(self, new: NewBatch, terms: Terms) -> tuple[Batch, bool]:
        """The stored batch, and whether it is new. It is stored whole or not at all."""
        waiting = len([row for row in new.rows if not row.error])
        admission = [waiting, terms.queue_limit, terms.idempotency_digest("batch-")]
        if objection := self._check(args=admission):
            return self._earlier_or_raise(objection.decode(), waiting, terms), False
        require_room_for(self._redis, waiting, reports=new.reports, spare_disk=terms.spare_disk)

        shared = terms.shared_fields()
        batch = Batch(
            id=uuid.uuid4().hex,
            status="queued",
            name=new.name,
            fingerprint=new.fingerprint,
            reports=new.reports,
            columns=new.columns,
            notes=new.notes,
            total=len(new.rows),
            queued=waiting,
            running=0,
            succeeded=0,
            failed=len(new.rows) - waiting,
            cancelled=0,
            callback_url=terms.callback_url,
            **shared,
        )
        self._begin(args=[batch.id, _STAGING_SECONDS])
        try:
            letterhead = terms.keep_letterhead(self._redis) if new.reports else ""
            self._stage(batch.id, new.rows, letterhead, shared)
        except StoreUnavailable:
            with suppress(StoreUnavailable):
                self.delete(batch.id)
            raise
        logged = audit_entry(
            terms.submitted_by, "batch submitted", batch.id, rows=batch.total, fingerprint=batch.fingerprint
        )
        fields = names_and_values(encode_record(batch))
        answer = self._accept(
            args=[batch.id, *admission, IDEMPOTENCY_SECONDS, terms.keep_seconds, now(), logged, *fields]
        )
        if answer.decode() != batch.id:
            self.delete(batch.id)
            return self._earlier_or_raise(answer.decode(), waiting, terms), False
        with suppress(StoreUnavailable):  # it is accepted, and the client must learn its id
            batch = self.get(batch.id) or batch
        return batch, True

    def _earlier_or_raise(self, objection: str, rows: int, terms: Terms) -> Batch:
        """A script's objection is the id of an earlier batch, "full" or "late". Only the first gives a batch."""
        if objection == "full":
            raise QueueFull(f"With these {rows} rows, more than the limit of {terms.queue_limit} would be waiting.")
        if earlier := self.get(objection):
            return earlier
        raise StoreUnavailable("the batch could not be stored in time")

    @reaches_redis
    def _stage(self, batch_id: str, rows: Sequence[NewRow], letterhead: str, shared: Mapping[str, Any]) -> None:
        """Stores the rows a page at a time. None of them runs until the batch is accepted."""
        for first in range(0, len(rows), _PAGE):
            pipeline = self._redis.pipeline()
            page = rows[first : first + _PAGE]
            jobs = [_job(row, batch_id, letterhead, shared) for row in page]
            pipeline.rpush(f"{PREFIX}batch:{batch_id}:jobs", *(job.id for job in jobs))
            # A record goes as one argument, because redis-py is slow at packing many.
            arguments: list[str | bytes] = []
            for job, row in zip(jobs, page, strict=True):
                arguments += [job.id, row.request, compact_json(names_and_values(encode_record(job)))]
            self._store_rows(args=arguments, client=pipeline)
            if waiting := {job.id: job.row for job in jobs if job.is_open}:
                pipeline.zadd(waiting_rows_key(batch_id), waiting)
            if refused := {job.id: time.time() for job in jobs if not job.is_open}:
                pipeline.zadd(UNARCHIVED, refused)
            pipeline.execute()
            self._index.add(jobs)

    @reaches_redis
    def get(self, batch_id: str) -> Batch | None:
        stored = self._redis.hgetall(f"{PREFIX}batch:{batch_id}") if batch_id.isalnum() else {}
        return decode_record(Batch, stored) if b"accepted" in stored else None

    @reaches_redis
    def newest(self, wanted: Callable[[Batch], bool], limit: int, before: int | None) -> tuple[list[Batch], int | None]:
        return read_newest(self._redis, "batches", Batch, wanted, limit, before)

    @reaches_redis
    def waiting(self) -> list[Batch]:
        """The batches that have a row waiting."""
        ids = (batch_id.decode() for batch_id in self._redis.zrange(TURNS, 0, -1))
        return [batch for batch in read_records(self._redis, Batch, ids) if batch]

    def jobs(self, batch: Batch, start: int = 0) -> Iterator[Job]:
        """The batch's jobs in the order of its rows, read a page at a time."""
        for first in range(start, batch.total, _PAGE):
            page = self._page(batch.id, first)
            if len(page) < min(_PAGE, batch.total - first):
                raise StoreUnavailable("the batch was deleted while it was being read")
            yield from page

    @reaches_redis
    def _page(self, batch_id: str, first: int) -> list[Job]:
        ids = self._redis.lrange(f"{PREFIX}batch:{batch_id}:jobs", first, first + _PAGE - 1)
        return [job for job in self._jobs.get_or_mark(job_id.decode() for job_id in ids) if job]

    @reaches_redis
    def claim_turn(self) -> list[Job]:
        """Starts on rows of one batch to calculate, or on one to render, under leases that the worker must renew."""
        ids = self._claim_turn(args=[LEASE_SECONDS, now(), _ROWS_A_TURN, _MOST_RUNS_BEFORE_A_REPORT])
        return [job for job in self._jobs.get_many(job_id.decode() for job_id in ids) if job]

    @reaches_redis
    def hand_back(self, *job_ids: str) -> None:
        """Makes claimed rows wait again, with no attempt lost."""
        self._hand_back(args=job_ids)

    @reaches_redis
    def ask_for_report(self, job_id: str, seconds: float) -> None:
        """Moves an open row to the front of its batch. For these seconds, it also goes before other batches' rows."""
        self._ask_for_report(args=[job_id, seconds])

    @reaches_redis
    def needs_message(self) -> bool:
        """Whether rows are waiting with no message in the queue to call a free worker to them."""
        has_rows, messages = self._redis.pipeline(transaction=False).exists(TURNS).llen(TURN_MESSAGES).execute()
        return bool(has_rows and not messages)

    @reaches_redis
    def cancel(self, batch: Batch) -> None:
        """Cancels the open rows. Only rows that have ended keep their results."""
        if not self._stop(args=[batch.id]):
            return
        for first in range(0, batch.total, _PAGE):
            endings = [Ending(job.id, "cancelled") for job in self._page(batch.id, first) if job.is_open]
            self._jobs.end(*endings)

    @reaches_redis
    def retry(self, batch: Batch) -> int:
        """Makes the rows that are worth retrying wait again, and returns how many they are."""
        ids = [job.id for job in self.jobs(batch) if job.is_worth_retrying]
        retried = 0
        for first in range(0, len(ids), _PAGE):
            page = ids[first : first + _PAGE]
            transaction = self._redis.pipeline()
            for job_id in page:
                self._parts.recall(job_id, transaction)
            self._retry(args=[batch.id, *page], client=transaction)
            retried += transaction.execute()[-1]
        return retried

    @reaches_redis
    def delete(self, batch_id: str, by: str = "") -> bool:
        """False if it has a sealed report. With `by`, the deletion is logged in the same step."""
        logged = [audit_entry(by, "batch deleted", batch_id)] if by else []
        is_discarded = bool(self._discard(args=[batch_id, *logged]))
        while self.clear_some():
            pass
        return is_discarded

    @reaches_redis
    def clear_some(self) -> bool:
        """Removes some of what has expired, was deleted or was never stored whole. False if there is nothing."""
        return bool(self._clear(args=[_PAGE, audit_entry("retention", ""), time.time()]))


def _job(row: NewRow, batch_id: str, letterhead: str, shared: Mapping[str, Any]) -> Job:
    return Job(
        id=uuid.uuid4().hex,
        status="failed" if row.error else "queued",
        queue=f"batch:{batch_id}",
        standard=row.standard,
        fingerprint=fingerprint(row.request),
        letterhead=letterhead,
        batch=batch_id,
        row=row.number,
        variant=row.variant,
        error=row.error,
        finished_at=shared["created_at"] if row.error else None,
        **project_fields(row.project),
        **shared,
    )
