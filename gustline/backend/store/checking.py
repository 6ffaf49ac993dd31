"""Checks a whole store: its records, every job's parts, its archive, its audit log and its index.

It changes no record, and the store may be in use, so a fault that a change could mimic is looked at again.
"""

import json
from collections import Counter
from collections.abc import Callable, Iterator, Mapping
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from functools import partial
from itertools import islice
from typing import Literal, NamedTuple

from gustline.backend.archive import Archive, ArchiveUnavailable
from gustline.backend.store.api_keys import ApiKeys
from gustline.backend.store.audit_check import audit_files, check_audit
from gustline.backend.store.connection import Client, NewerFormat
from gustline.backend.store.engineers import Engineers
from gustline.backend.store.installation import Installation
from gustline.backend.store.job_walk import page_of_ids
from gustline.backend.store.migration import is_migrated
from gustline.backend.store.moving import DOOMED
from gustline.backend.store.parts import PARTS, Parts, StoredJob, archived_parts, file_name, sha256_of
from gustline.backend.store.people import People
from gustline.backend.store.records import STATUSES, Batch, Job, decode_record
from gustline.backend.store.scripts import PREFIX
from gustline.backend.store.search_check import check_index
from gustline.backend.store.sites import Sites

_READERS = 8
_PAGE = 500
_UNREADABLE = (ValueError, LookupError, TypeError, AttributeError, NewerFormat)


class Remark(NamedTuple):
    """A `fault` is damage. A `stray` is in the archive, but no record names it. An `unchecked` thing may be sound."""

    kind: Literal["fault", "stray", "unchecked"]
    text: str


class StoreCheck:
    """`counts` has what has been looked at so far. Redis's own errors pass through."""

    def __init__(self, client: Client, archive: Archive | None) -> None:
        self._redis = client
        self._archive = archive
        self._parts = Parts(client, archive)
        self._away: ArchiveUnavailable | None = None
        self.counts: Counter[str] = Counter()

    def remarks(self) -> Iterator[Remark]:
        checks = [self._shared_records, self._jobs, self._batches, self._unlisted_keys]
        if is_migrated(self._redis):
            checks += [lambda: check_audit(self._redis, self._archive), lambda: iter(check_index(self._redis))]
        else:
            yield Remark("unchecked", "The audit log's chain and the index are made when Gustline next starts.")
        for check in checks:
            yield from self._remarks_of(check, "fault")
        if self._archive:
            yield from self._remarks_of(partial(self._strays, self._archive), "stray")
        if self._away:
            yield Remark("unchecked", f"{self._away} Its files were not all checked.")

    def _remarks_of(self, check: Callable[[], Iterator[str]], kind: Literal["fault", "stray"]) -> Iterator[Remark]:
        try:
            for text in check():
                yield Remark(kind, text)
        except ArchiveUnavailable as error:
            self._away = error

    def _shared_records(self) -> Iterator[str]:
        installation = Installation(self._redis)
        readers: dict[str, Callable[[], object]] = {
            "people": People(self._redis).all,
            "API keys": ApiKeys(self._redis).all,
            "engineers": Engineers(self._redis).all,
            "sites": Sites(self._redis).all,
            "firm": installation.firm,
            "stamp key": installation.stamp_key,
            "stamp certificates": installation.certificates,
        }
        for name, read in readers.items():
            try:
                read()
            except _UNREADABLE:
                yield f"A record of the {name} cannot be read."

    def _jobs(self) -> Iterator[str]:
        place: str | None = ""
        with ThreadPoolExecutor(_READERS) as pool:
            while place is not None:
                job_ids, place = page_of_ids(self._redis, place)
                for job_id, job in zip(job_ids, pool.map(self._read, job_ids), strict=True):
                    yield from self._job_faults(job_id, job)

    def _read(self, job_id: str) -> StoredJob:
        if not self._away:
            try:
                return self._parts.read(job_id)
            except ArchiveUnavailable as error:
                self._away = error
        return self._parts.read(job_id, with_archived=False)

    def _job_faults(self, job_id: str, stored: StoredJob) -> Iterator[str]:
        if not stored.record:
            # A row that has no record is its batch's fault. Any other job has just been deleted.
            if self._redis.zscore(f"{PREFIX}jobs", job_id) is not None:
                yield f"Job {job_id} is listed, but has no record."
            return
        archived = archived_parts(stored.record)
        self.counts["jobs"] += 1
        for part in [*stored.parts, *stored.damage]:
            self.counts["files in the archive" if part in archived else "files in Redis"] += 1
        sealed = " It is a sealed job's." if b"seal" in stored.record else ""
        for damage in stored.damage.values():
            yield f"{damage}{sealed}"
        try:
            job = decode_record(Job, stored.record)
        except _UNREADABLE:
            yield f"The record of job {job_id} cannot be read."
            return
        if job.id != job_id or job.status not in STATUSES:
            yield f"The record of job {job_id} has a wrong id or status."
        if job.status == "succeeded" and "result" not in [*stored.parts, *stored.damage, *archived]:
            yield f"Job {job_id} has succeeded, but has no result."
        if job.seal and not job.report_sha256:
            yield f"Job {job_id} is sealed, but has no report."

    def _batches(self) -> Iterator[str]:
        for batch_id in self._redis.zrange(f"{PREFIX}batches", 0, -1):
            self.counts["batches"] += 1
            yield from self._batch_faults(batch_id.decode())

    def _batch_faults(self, batch_id: str) -> list[str]:
        key = f"{PREFIX}batch:{batch_id}"
        record, job_ids = self._redis.pipeline().hgetall(key).lrange(f"{key}:jobs", 0, -1).execute()
        pipeline = self._redis.pipeline(transaction=False)
        for job_id in job_ids:
            pipeline.hget(f"{PREFIX}job:{job_id.decode()}", "status")
        statuses = pipeline.execute()
        if self._redis.zscore(f"{PREFIX}batches", batch_id) is None:  # it has just been deleted
            return []
        try:
            batch = decode_record(Batch, record)
        except _UNREADABLE:
            return [f"The record of batch {batch_id} cannot be read."]
        found = Counter(status.decode(errors="replace") for status in statuses if status)
        if found.total() != batch.total:
            return [f"Batch {batch_id} has {found.total()} of its {batch.total} rows."]
        is_at_rest = not batch.is_open and self._redis.hgetall(key) == record
        if is_at_rest and found != Counter(batch.counts):
            return [f"The counts of batch {batch_id} are not those of its rows."]
        return []

    def _unlisted_keys(self) -> Iterator[str]:
        """A job that no list leads to would be in no backup."""
        keys = self._redis.scan_iter(f"{PREFIX}job:*", count=_PAGE)
        reported: set[str] = set()
        while page := list(islice(keys, _PAGE)):
            job_ids = sorted({key.decode(errors="replace").split(":")[2] for key in page} - reported)
            pipeline = self._redis.pipeline()
            for job_id in job_ids:
                pipeline.zscore(f"{PREFIX}jobs", job_id).hget(f"{PREFIX}job:{job_id}", "batch")
            replies = pipeline.execute()
            has_rows = {batch_id: self._has_rows(batch_id) for batch_id in set(replies[1::2])}
            for job_id, listed, batch_id in zip(job_ids, replies[::2], replies[1::2], strict=True):
                if listed is None and not has_rows[batch_id] and self._has_keys(job_id):
                    reported.add(job_id)
                    yield f"Job {job_id} is in the store, whole or in part, but in no list or batch."

    def _has_rows(self, batch_id: bytes | None) -> bool:
        return bool(batch_id and self._redis.exists(f"{PREFIX}batch:".encode() + batch_id + b":jobs"))

    def _has_keys(self, job_id: str) -> bool:
        key = f"{PREFIX}job:{job_id}"
        return bool(self._redis.exists(key, *(f"{key}:{part}" for part in PARTS)))

    def _strays(self, archive: Archive) -> Iterator[str]:
        names = archive.names("jobs/")
        while page := list(islice(names, _PAGE)):
            pipeline = self._redis.pipeline()
            for name in page:
                pipeline.hgetall(f"{PREFIX}job:{name.split('/')[-2]}").zscore(DOOMED, _without_draft(name))
            replies = pipeline.execute()
            for name, record, doomed in zip(page, replies[::2], replies[1::2], strict=True):
                # It may have been removed since it was listed.
                if doomed is None and name not in _files_of(record) and name in archive.names(name):
                    yield name
        yield from sorted(set(archive.names("audit/")) - audit_files(self._redis))


def _without_draft(name: str) -> str:
    return name.rsplit(".", 2)[0] if name.endswith(".draft") else name


def _files_of(record: Mapping[bytes, bytes]) -> list[str]:
    """The names that a job's files may have. A sealed job's report may also be there as it was reviewed."""
    job_id = record.get(b"id", b"").decode(errors="replace")
    names = [file_name(job_id, part, sha256_of(record, part)) for part in PARTS]
    with suppress(*_UNREADABLE):
        names.append(file_name(job_id, "report", json.loads(record[b"seal"])["reviewed_sha256"]))
    return names
