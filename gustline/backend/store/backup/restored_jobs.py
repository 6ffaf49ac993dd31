"""Writes a backup's jobs and batches into the store, with ended jobs' files going straight to the archive."""

import hashlib
from collections import Counter
from collections.abc import Iterator, Sequence
from typing import Any

from gustline.backend.archive import Archive
from gustline.backend.store.backup.layout import Findings, hash_as_bytes
from gustline.backend.store.backup.reading import SavedJob
from gustline.backend.store.connection import FORMAT, Client, now
from gustline.backend.store.job_walk import JobWalk
from gustline.backend.store.parts import PARTS, PartName, archived_parts, file_name, sha256_of
from gustline.backend.store.records import OPEN, STATUSES
from gustline.backend.store.scripts import PREFIX, load_script
from gustline.backend.store.search_build import project_fields_in

_JOBS_AT_ONCE = 20
_PAGE = 200


class RestoredJobs:
    def __init__(self, client: Client, archive: Archive | None, *, is_whole: bool) -> None:
        self._redis = client
        self._archive = archive
        self._is_whole = is_whole
        self._writes = client.pipeline(transaction=False)
        self._files: dict[str, bytes] = {}
        self._unwritten = 0
        self.missing = Findings()
        self.sealed_since = Findings()

    def add(self, job: SavedJob) -> None:
        record = dict(job.record)
        left_out = [] if self._is_whole else archived_parts(record)
        parts = self._sound_parts(job, left_out)
        if left_out:
            self._look_in_archive(job, left_out)
        # The migration adds these two from the files, but only while those are in Redis.
        if "result" in parts:
            record.setdefault(b"result_sha256", hashlib.sha256(parts["result"]).hexdigest().encode())
        if "request" in parts:
            record = hash_as_bytes(project_fields_in(parts["request"])) | record

        key = f"{PREFIX}job:{job.id}"
        self._writes.delete(key, *(f"{key}:{part}" for part in PARTS))
        has_ended = record.get(b"status", b"").decode(errors="replace") not in OPEN
        archived = set(left_out)
        for part, content in parts.items():
            if self._archive and has_ended:
                self._files[file_name(job.id, part, sha256_of(record, part))] = content
                archived.add(part)
            else:
                self._writes.set(f"{key}:{part}", content)
        record.pop(b"archived", None)
        if archived:
            record |= hash_as_bytes({"format": FORMAT, "archived": " ".join(sorted(archived, key=PARTS.index))})
        self._writes.hset(key, mapping=record)
        self._unwritten += 1
        if self._unwritten == _JOBS_AT_ONCE:
            self.flush()

    def flush(self) -> None:
        """The files are written first, so that no record names one that is not there."""
        if self._archive and self._files:
            self._archive.put_all(self._files)
        self._writes.execute()
        self._files = {}
        self._unwritten = 0

    def _sound_parts(self, job: SavedJob, left_out: Sequence[PartName]) -> dict[PartName, bytes]:
        sound = {}
        for part in PARTS:
            sha256 = sha256_of(job.record, part)
            if part in job.parts and sha256 in ("", hashlib.sha256(job.parts[part]).hexdigest()):
                sound[part] = job.parts[part]
            elif sha256 and part not in left_out:
                self.missing.add(f"The backup has no sound copy of {file_name(job.id, part, sha256)}.")
        return sound

    def _look_in_archive(self, job: SavedJob, left_out: Sequence[PartName]) -> None:
        """The archive may be older or newer than the backup. Only names are compared; check-store reads the files."""
        named = {part: file_name(job.id, part, sha256_of(job.record, part)) for part in PARTS}
        folder = named["request"].rpartition("/")[0]
        found = set(self._archive.names(f"{folder}/")) if self._archive else set()
        if not found and b"seal" not in job.record:
            self.missing.add(f"The archive has no file of job {job.id}, which may have been deleted after the backup.")
            return
        for part in left_out:
            if named[part] not in found:
                self.missing.add(f"The file {named[part]} is missing from the archive.")
        if b"seal" not in job.record:
            for name in sorted(found - {named["report"]}):
                if name.endswith(".pdf"):
                    self.sealed_since.add(f"Job {job.id} was sealed after the backup. The sealed report is {name}.")

    def add_batch(self, batch_id: str, batch: dict[str, Any]) -> None:
        key = f"{PREFIX}batch:{batch_id}"
        self._writes.delete(key, f"{key}:jobs")
        if batch["jobs"]:
            self._writes.rpush(f"{key}:jobs", *batch["jobs"])
        if batch["record"] and not batch["is_deleted"]:
            self._writes.hset(key, mapping=hash_as_bytes(batch["record"]))
            self._writes.zadd(f"{PREFIX}batches", {batch_id: batch["sequence"]})
        self.flush()

    def add_to_list(self, sequences: dict[str, int]) -> None:
        self._writes.zadd(f"{PREFIX}jobs", sequences)
        self.flush()


def resume_all(client: Client) -> None:
    """Makes the restored jobs and batches wait, expire and call back, by pages, so that Redis is not held up."""
    walk = JobWalk(client)
    last = walk.newest_sequence()
    client.set(f"{PREFIX}sequence", max(last, int(client.get(f"{PREFIX}sequence") or 0)))
    _resume(client, (f"{PREFIX}job:{job_id}" for job_id, _ in walk.listed("jobs", 0, last)))
    for batch_id, _ in walk.listed("batches", 0, last):
        key = f"{PREFIX}batch:{batch_id}"
        _resume(client, iter([*_count_rows(client, key), key]))


def _resume(client: Client, keys: Iterator[str]) -> None:
    resume = load_script(client, "resume")
    pipeline = client.pipeline(transaction=False)
    for key in keys:
        resume(args=[key, now()], client=pipeline)
        if len(pipeline) == _PAGE:
            pipeline.execute()
    pipeline.execute()


def _count_rows(client: Client, key: str) -> list[str]:
    """Makes a batch's record agree with its rows as they were saved, and returns the keys of the open ones."""
    row_keys = [f"{PREFIX}job:{row_id.decode()}" for row_id in client.lrange(f"{key}:jobs", 0, -1)]
    counts: Counter[str] = Counter()
    open_keys = []
    for first in range(0, len(row_keys), _PAGE):
        page = row_keys[first : first + _PAGE]
        pipeline = client.pipeline(transaction=False)
        for row_key in page:
            pipeline.hmget(row_key, "status", "seal")
        for row_key, (stored_status, seal) in zip(page, pipeline.execute(), strict=True):
            status = (stored_status or b"").decode(errors="replace")
            counts[status] += 1
            if seal:
                counts["sealed"] += 1
            if status in OPEN:
                open_keys.append(row_key)

    pipeline = client.pipeline().hset(key, mapping={status: counts[status] for status in STATUSES})
    if counts["sealed"]:
        pipeline.hset(key, mapping={"sealed": counts["sealed"], "keep": 0}).hdel(key, "expires_at")
    if open_keys and client.hexists(key, "finished_at"):  # it was retried while it was being saved
        pipeline.hset(key, "status", "queued").hdel(key, "finished_at", "callback_status")
    pipeline.execute()
    return open_keys
