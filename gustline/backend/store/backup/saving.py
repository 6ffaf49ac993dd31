"""Reads a live store as the members of a backup, a job or a page at a time."""

import hashlib
import uuid
import zlib
from collections.abc import Iterator
from typing import Any

from gustline.backend.archive import Archive, DamagedFile
from gustline.backend.store.archive_link import ArchiveLink
from gustline.backend.store.audit import Audit
from gustline.backend.store.audit_check import broken_links, lost_end
from gustline.backend.store.audit_entries import FIRST_HASH, PART_SIZE, Head, Part, pack_part, unpack_part
from gustline.backend.store.backup.layout import (
    HEADER,
    MANIFEST,
    PART_FILES,
    RECORD_FILE,
    Findings,
    Member,
    as_text,
    hash_as_text,
    json_member,
)
from gustline.backend.store.backup.shared_keys import shared_members
from gustline.backend.store.connection import FORMAT, Client, now
from gustline.backend.store.history import HISTORY_READ
from gustline.backend.store.job_walk import JobWalk
from gustline.backend.store.parts import Parts
from gustline.backend.store.records import Job, decode_record
from gustline.backend.store.scripts import PREFIX
from gustline.version import __version__

_SEALING = {"report sealed", "report superseded", "seal withdrawn"}
_MOST_ROUNDS = 20
_PAGE = 200


def digest_line(name: str, crc: int) -> bytes:
    """What a member adds to the manifest's digest, which shows that none was lost, renamed or exchanged."""
    return f"{name} {crc}\n".encode()


class Saving:
    """One backup. Its counts and its damage are known once `members` has run out."""

    def __init__(self, client: Client, archive: Archive | None, *, is_whole: bool) -> None:
        self._redis = client
        self._parts = Parts(client, archive)
        self._log = Audit(client, archive)
        self._walk = JobWalk(client)
        self._last_sequence = 0
        self._late_batches: set[str] = set()
        self._last_copies: dict[str, int] = {}  # of the jobs that were saved again
        self.is_whole = is_whole
        self.at = now()
        self.jobs = 0
        self.batches = 0
        self.seals = 0
        self.head = Head(0, FIRST_HASH)
        self.damage = Findings()

    def members(self) -> Iterator[Member]:
        """Raises ArchiveUnavailable, NewerFormat and Redis's errors."""
        log_start = self._log.head().number
        self._last_sequence = self._walk.newest_sequence()
        history_read = int(self._redis.get(HISTORY_READ) or 0)
        digest = hashlib.sha256()
        for member in self._contents(log_start):
            digest.update(digest_line(member.name, zlib.crc32(member.content)))
            yield member
        manifest = {
            "digest": digest.hexdigest(),
            "archive_id": ArchiveLink(self._redis).archive_id(),
            "audit_head": str(self.head),
            "history_read": history_read,
            "last_copies": self._last_copies,
            "damage": self.damage.listed,
        }
        yield json_member(MANIFEST, manifest)

    def _contents(self, log_start: int) -> Iterator[Member]:
        header = {"format": FORMAT, "version": __version__, "at": self.at, "id": uuid.uuid4().hex}
        yield json_member(HEADER, header | {"is_whole": self.is_whole})
        yield from self._single_jobs()
        for batch_id, sequence in self._walk.listed("batches", 0, self._last_sequence):
            yield from self._batch(batch_id, sequence)
        yield from shared_members(self._redis)
        yield from self._sealed_meanwhile(log_start)
        yield from self._audit_log()

    def _single_jobs(self) -> Iterator[Member]:
        listed: dict[str, int] = {}
        for job_id, sequence in self._walk.listed("jobs", 0, self._last_sequence):
            members, record = self._job(job_id)
            yield from members
            if record:
                self.jobs += 1
                self.seals += int("seal" in record)
                listed[job_id] = sequence
            elif self._redis.zscore(f"{PREFIX}jobs", job_id) is not None:
                self.damage.add(f"The record of job {job_id} is missing.")
            if len(listed) == _PAGE:
                yield json_member(f"lists/{next(iter(listed))}.json", listed)
                listed = {}
        if listed:
            yield json_member(f"lists/{next(iter(listed))}.json", listed)

    def _job(self, job_id: str, copy: int = 1) -> tuple[list[Member], dict[str, str]]:
        """A job's members and its record, as they stood at one moment. Both are empty if it is gone."""
        job = self._parts.read(job_id, with_archived=self.is_whole)
        if not job.record:
            return [], {}
        for damage in job.damage.values():
            self.damage.add(str(damage))
        try:
            decode_record(Job, job.record)
        except (KeyError, TypeError, ValueError):
            self.damage.add(f"The record of job {job_id} cannot be read.")
        folder = f"jobs/{job_id}" if copy == 1 else f"jobs/{job_id}.{copy}"
        record = hash_as_text(job.record)
        files = [Member(f"{folder}/{PART_FILES[part]}", content) for part, content in job.parts.items()]
        return [*files, json_member(f"{folder}/{RECORD_FILE}", record)], record

    def _batch(self, batch_id: str, sequence: int) -> Iterator[Member]:
        """The rows, and then the batch. A restore counts the rows again, since they change while they are read."""
        key = f"{PREFIX}batch:{batch_id}"
        stored, stored_ids = self._redis.pipeline().hgetall(key).lrange(f"{key}:jobs", 0, -1).execute()
        row_ids = [as_text(row_id) for row_id in stored_ids]
        missing = []
        seals = 0
        for row_id in row_ids:
            members, record = self._job(row_id)
            yield from members
            seals += int("seal" in record)
            if not record:
                missing.append(row_id)
        is_deleted = self._redis.zscore(f"{PREFIX}batches", batch_id) is None
        if not is_deleted:
            self.batches += 1
            self.jobs += len(row_ids) - len(missing)
            self.seals += seals
            if not (stored and row_ids):
                self.damage.add(f"The record of batch {batch_id} is missing.")
            for row_id in missing:
                self.damage.add(f"The record of job {row_id} is missing.")
        batch: dict[str, Any] = {"record": hash_as_text(stored), "jobs": row_ids, "sequence": sequence}
        yield json_member(f"batches/{batch_id}.json", batch | {"is_deleted": is_deleted})

    def _sealed_meanwhile(self, after: int) -> Iterator[Member]:
        """Saves again each job whose seal has changed since the backup began, so that the log and the jobs agree."""
        for _ in range(_MOST_ROUNDS):
            job_ids = set()
            self.head = self._log.head()
            for entry in self._log.all(after):
                self.head = Head(entry["number"], entry["hash"])
                if entry["action"] in _SEALING:
                    job_ids.add(entry["subject"])
            if not job_ids:
                return
            for job_id in sorted(job_ids):
                yield from self._job_again(job_id)
            after = self.head.number

    def _job_again(self, job_id: str) -> Iterator[Member]:
        """Its revisions are saved too, since they may be new."""
        seen = set()
        while job_id and job_id not in seen:
            seen.add(job_id)
            copy = self._last_copies.get(job_id, 1) + 1
            members, record = self._job(job_id, copy)
            if not record:
                return
            if "batch" in record:
                yield from self._batch_if_late(record["batch"])
            yield from members
            sequence = int(self._redis.zscore(f"{PREFIX}jobs", job_id) or 0)
            if sequence > self._last_sequence and job_id not in self._last_copies:
                self.jobs += 1
                yield json_member(f"lists/{job_id}.json", {job_id: sequence})
            self._last_copies[job_id] = copy
            job_id = record.get("superseded_by", "")

    def _batch_if_late(self, batch_id: str) -> Iterator[Member]:
        sequence = int(self._redis.zscore(f"{PREFIX}batches", batch_id) or 0)
        if sequence > self._last_sequence and batch_id not in self._late_batches:
            self._late_batches.add(batch_id)
            yield from self._batch(batch_id, sequence)

    def _audit_log(self) -> Iterator[Member]:
        """A part that is left out or damaged is saved as its summary, so that later entries keep their numbers."""
        previous_hash = FIRST_HASH
        for after in range(0, self.head.number, PART_SIZE):
            size = min(PART_SIZE, self.head.number - after)
            entries = self._log.stored(after, size)
            if isinstance(entries, Part):
                part = entries
                # The last part may have filled and moved since the log's end was chosen.
                content = self._archived(part) if self.is_whole or size < PART_SIZE else None
                if content is None:
                    yield json_member(f"audit/{part.first}.json", part)
                    previous_hash = part.last_hash
                    continue
                entries = unpack_part(content, 0, size)
            if entries:
                for fault in broken_links(previous_hash, entries):
                    self.damage.add(fault)
                part, content = pack_part(entries)
                yield Member(part.name, content)
                previous_hash = part.last_hash
        for fault in lost_end(self._log):
            self.damage.add(fault)

    def _archived(self, part: Part) -> bytes | None:
        try:
            return self._log.content(part)
        except DamagedFile as damage:
            self.damage.add(str(damage))
            return None
