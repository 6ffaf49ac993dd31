"""Job records with their requests, results and reports."""

import hashlib
import json
import uuid
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import replace
from typing import Any, NamedTuple

from isal import igzip

from gustline.backend.archive import Archive, DamagedFile
from gustline.backend.store.audit import audit_entry
from gustline.backend.store.connection import Client, now, reaches_redis, unpack
from gustline.backend.store.parts import PartName, Parts, uncompressed
from gustline.backend.store.queue import INTERACTIVE, JOB_MESSAGES
from gustline.backend.store.records import (
    IDEMPOTENCY_SECONDS,
    Job,
    NotRevisable,
    QueueFull,
    Record,
    Revision,
    Status,
    Terms,
    decode_record,
    encode_record,
    is_newer,
    names_and_values,
    newer_job_marker,
    project_fields,
    record_key,
)
from gustline.backend.store.revisions import with_revisions
from gustline.backend.store.room import require_room_for
from gustline.backend.store.scripts import PREFIX, load_script
from gustline.backend.store.search_index import entry_of
from gustline.backend.store.work_lists import move_late_work
from gustline.core.json_text import fingerprint

LEASE_SECONDS = 10
_LOST_AFTER_SECONDS = 5
_PAGE = 200


class Ending(NamedTuple):
    """How a job ended, with what it made."""

    job_id: str
    status: Status
    seconds: float = 0
    result: bytes = b""
    report: bytes = b""
    figures: Mapping[str, Any] | None = None
    error: Mapping[str, Any] | None = None


class Numbers(NamedTuple):
    """What a job has made before its report."""

    job_id: str
    result: bytes
    figures: Mapping[str, Any]


def read_records(client: Client, kind: type[Record], ids: Iterable[str]) -> list[Record | None]:
    """The record for each id. None where there is none, or it is of a later format, so that a list skips it."""
    return [_decoded(client, kind, stored) for stored in _read_hashes(client, kind, ids)]


def _decoded(client: Client, kind: type[Record], stored: Mapping[bytes, bytes]) -> Record | None:
    if not stored or is_newer(stored):
        return None
    return decode_record(kind, with_revisions(client, stored))


def _read_hashes(client: Client, kind: type[Record], ids: Iterable[str]) -> list[dict[bytes, bytes]]:
    pipeline = client.pipeline(transaction=False)
    for record_id in ids:
        # An id with other characters, such as "<id>:request", could name one of a record's own keys.
        safe_id = record_id if record_id.isalnum() else ""
        pipeline.hgetall(record_key(kind, safe_id))
    return list(pipeline.execute())


def read_newest(
    client: Client, index: str, kind: type[Record], wanted: Callable[[Record], bool], limit: int, before: int | None
) -> tuple[list[Record], int | None]:
    """A page of records, and the `before` of the next. Only the last page is short."""
    found: list[Record] = []
    size = limit + 1
    while True:
        top = "+inf" if before is None else f"({before}"
        entries = client.zrevrangebyscore(PREFIX + index, top, "-inf", start=0, num=size, withscores=True)
        records = read_records(client, kind, (record_id.decode() for record_id, _ in entries))
        for (_, sequence), record in zip(entries, records, strict=True):
            if record and wanted(record):
                if len(found) == limit:
                    return found, before
                found.append(record)
            before = int(sequence)
        if len(entries) < size:
            return found, None
        size = _PAGE


def _compressed(result: bytes) -> bytes:
    if not result:
        return b""
    return igzip.compress(result, compresslevel=1, mtime=0)


def _ending_arguments(ending: Ending) -> list[Any]:
    fields = {}
    error_kind = ""
    if ending.figures:
        fields["figures"] = json.dumps(ending.figures)
    if ending.error:
        fields["error"] = json.dumps(ending.error)
        error_kind = ending.error["type"].rpartition(":")[2]
    result = _compressed(ending.result)
    if result:
        fields["result_sha256"] = hashlib.sha256(result).hexdigest()
    if ending.report:
        fields["report_sha256"] = hashlib.sha256(ending.report).hexdigest()
    return [
        ending.job_id,
        ending.status,
        now(),
        ending.seconds,
        error_kind,
        result,
        ending.report,
        json.dumps(names_and_values(fields)),
    ]


class JobStore:
    def __init__(self, client: Client, archive: Archive | None = None) -> None:
        self._redis = client
        self._parts = Parts(client, archive)
        self._create = load_script(client, "create_job")
        self._claim = load_script(client, "claim_job")
        self._renew = load_script(client, "renew_leases")
        self._save_result = load_script(client, "save_result")
        self._end = load_script(client, "end_job")
        self._delete = load_script(client, "delete_job")
        self._sweep = load_script(client, "sweep")

    @reaches_redis
    def create(
        self, request: bytes, standard: str, project: Mapping[str, str], terms: Terms, revision: Revision | None = None
    ) -> tuple[Job, bool]:
        """The stored job, and whether it is new. An idempotency key that this client has used gives its earlier job."""
        require_room_for(self._redis, 1, reports=True, spare_disk=terms.spare_disk)
        job = Job(
            id=uuid.uuid4().hex,
            status="queued",
            queue=INTERACTIVE,
            standard=standard,
            fingerprint=fingerprint(request),
            letterhead=terms.keep_letterhead(self._redis),
            callback_url=terms.callback_url,
            revision=revision,
            **project_fields(project),
            **terms.shared_fields(),
        )
        revised_id = revision["supersedes"] if revision else ""
        arguments = [
            job.id,
            request,
            job.queue,
            terms.queue_limit,
            terms.keep_seconds,
            terms.idempotency_digest(),
            IDEMPOTENCY_SECONDS,
            audit_entry(terms.submitted_by, "job submitted", job.id, fingerprint=job.fingerprint),
            revised_id,
            audit_entry(terms.submitted_by, "revision submitted", revised_id, revision=job.id),
            entry_of(job).line(),
            *names_and_values(encode_record(job)),
        ]
        # The loop goes round only if the earlier job is deleted at this very moment.
        while True:
            job_id = self._create(args=arguments)
            if job_id is None:
                raise QueueFull(f"{terms.queue_limit} jobs are waiting, which is the limit.")
            if isinstance(job_id, list):
                raise NotRevisable(job_id[0].decode() if job_id else None)
            if job_id.decode() == job.id:
                return replace(job, revises=revised_id or None), True
            if earlier := self.get(job_id.decode()):
                return earlier, False

    @reaches_redis
    def earlier(self, terms: Terms) -> Job | None:
        """The job that this client sent with the same idempotency key."""
        if not terms.idempotency_key:
            return None
        job_id = self._redis.get(f"{PREFIX}idempotency:{terms.idempotency_digest()}")
        return self.get(job_id.decode()) if job_id else None

    @reaches_redis
    def letterhead(self, job: Job) -> dict[str, Any]:
        return unpack(self._redis.get(f"{PREFIX}letterhead:{job.letterhead}"))

    @reaches_redis
    def get(self, job_id: str) -> Job | None:
        stored = self._redis.hgetall(f"{PREFIX}job:{job_id}") if job_id.isalnum() else None
        return decode_record(Job, with_revisions(self._redis, stored)) if stored else None

    @reaches_redis
    def get_many(self, job_ids: Iterable[str]) -> list[Job | None]:
        return read_records(self._redis, Job, job_ids)

    @reaches_redis
    def get_or_mark(self, job_ids: Iterable[str]) -> list[Job | None]:
        """As `get_many`, with a marker for a job of a later format, where a gap would be taken for a lost job."""
        return [
            newer_job_marker(stored) if is_newer(stored) else _decoded(self._redis, Job, stored)
            for stored in _read_hashes(self._redis, Job, job_ids)
        ]

    def part(self, job_id: str, name: PartName) -> bytes | None:
        return self.parts([job_id], name)[0]

    def parts_or_damage(self, job_ids: Sequence[str], name: PartName) -> list[bytes | DamagedFile | None]:
        """As `parts`, but a damaged part's error stands in its place, so that the others can still be used."""
        return [uncompressed(part) if isinstance(part, bytes) else part for part in self._parts.each(job_ids, name)]

    def parts(self, job_ids: Sequence[str], name: PartName) -> list[bytes | None]:
        """One part of each job, or None where it has none. Raises DamagedFile or ArchiveUnavailable."""
        found = []
        for part in self.parts_or_damage(job_ids, name):
            if isinstance(part, DamagedFile):
                raise part
            found.append(part)
        return found

    @reaches_redis
    def claim(self, job_id: str) -> Job | None:
        """Start an attempt, under a lease that the worker must renew. None if the job is not waiting."""
        return self.get(job_id) if self._claim(args=[job_id, LEASE_SECONDS, now()]) else None

    @reaches_redis
    def has_message(self) -> bool:
        """Whether a single job's message is waiting for a free worker."""
        return bool(self._redis.exists(JOB_MESSAGES))

    @reaches_redis
    def renew(self, *job_ids: str) -> None:
        """Renews the leases of running jobs."""
        self._renew(args=[LEASE_SECONDS, *job_ids])

    def save_result(self, job_id: str, result: bytes, figures: Mapping[str, Any] | None = None) -> bool:
        """False if the job has ended meanwhile."""
        return self.save_results(Numbers(job_id, result, figures or {}))[0]

    @reaches_redis
    def save_results(self, *numbers: Numbers) -> list[bool]:
        """Stores results with one write to disk. A batch's row then waits for its report."""
        arguments: list[Any] = []
        for job_id, result, figures in numbers:
            stored = _compressed(result)
            arguments += [job_id, stored, hashlib.sha256(stored).hexdigest(), json.dumps(figures)]
        return [bool(is_open) for is_open in self._save_result(args=arguments)]

    def cancel(self, job_id: str) -> bool:
        """False if the job has ended already."""
        return self.end(Ending(job_id, "cancelled"))[0]

    @reaches_redis
    def end(self, *endings: Ending) -> list[bool]:
        """Ends jobs in one exchange, and so with one write to disk. Gives False for a job that had ended already."""
        arguments = [argument for ending in endings for argument in _ending_arguments(ending)]
        return [bool(has_ended) for has_ended in self._end(args=arguments)]

    @reaches_redis
    def delete(self, job_id: str, by: str = "") -> bool:
        """False if it is sealed, or gone. With `by`, the deletion is logged in the same step."""
        logged = [audit_entry(by, "job deleted", job_id)] if by else []
        return bool(self._delete(args=[job_id, *logged]))

    @reaches_redis
    def sweep(self) -> list[str]:
        """Jobs whose worker is lost wait again. Returns the single jobs that need a message, for the caller to send."""
        move_late_work(self._redis)
        return [job_id.decode() for job_id in self._sweep(args=[JOB_MESSAGES, _LOST_AFTER_SECONDS])]
