"""Moves ended jobs' parts to the archive, and removes the files of jobs that are gone.

A move notes each file's name, writes the file, and only then swaps the bytes in Redis for it. So a kill at any step
loses nothing, and leaves no file that is not noted. The scripts decide what has changed meanwhile, so any number of
processes may do this at once.
"""

import hashlib
import logging
from collections.abc import Sequence
from contextlib import suppress
from datetime import datetime
from typing import NamedTuple

from gustline.backend.archive import Archive
from gustline.backend.store.connection import FORMAT, Client, reaches_redis
from gustline.backend.store.installation import Installation
from gustline.backend.store.job_walk import page_of_ids
from gustline.backend.store.parts import PARTS, PartName, Parts, StoredJob, file_name
from gustline.backend.store.records import OPEN
from gustline.backend.store.scripts import PREFIX, load_script

UNARCHIVED = f"{PREFIX}archive:due"
DOOMED = f"{PREFIX}archive:doomed"
_JOBS_AT_ONCE = 20
_REMOVALS_AT_ONCE = 100
_NOTED_SECONDS = 60  # until a file whose move was interrupted is looked into

_log = logging.getLogger(__name__)


class Backlog(NamedTuple):
    jobs_to_move: int
    files_to_remove: int


@reaches_redis
def backlog(client: Client, after_hours: float) -> Backlog:
    """What is due by its time, whatever the memory."""
    now = _store_time(client)
    return Backlog(client.zcount(UNARCHIVED, "-inf", now - after_hours * 3600), client.zcount(DOOMED, "-inf", now))


def _store_time(client: Client) -> float:
    seconds, microseconds = client.time()
    return float(seconds + microseconds / 1e6)


class Mover:
    def __init__(self, client: Client, archive: Archive) -> None:
        self._redis = client
        self._archive = archive
        self._parts = Parts(client)
        self._doom = load_script(client, "doom_files")
        self._swap = load_script(client, "swap_for_archived")
        self._take_doomed = load_script(client, "take_doomed")
        self._forget_doomed = load_script(client, "forget_doomed")

    @reaches_redis
    def due(self, after_hours: float) -> list[str]:
        """The next jobs to move, oldest first: those that ended this long ago, or any while memory is short."""
        is_urgent = after_hours == 0 or Installation(self._redis).is_short_of_memory()
        ended_by = "+inf" if is_urgent else _store_time(self._redis) - after_hours * 3600
        job_ids = self._redis.zrangebyscore(UNARCHIVED, "-inf", ended_by, start=0, num=_JOBS_AT_ONCE)
        return [job_id.decode() for job_id in job_ids]

    @reaches_redis
    def move(self, job_ids: Sequence[str]) -> None:
        """Moves the parts of those jobs that have ended. A damaged part stays in Redis."""
        contents = {}
        swaps = self._redis.pipeline(transaction=False)
        for job_id in job_ids:
            movable, unmovable = self._sorted_parts(job_id)
            arguments = [job_id, " ".join(unmovable)]
            for part, content in movable.items():
                sha256 = hashlib.sha256(content).hexdigest()
                contents[file_name(job_id, part, sha256)] = content
                arguments += [part, sha256]
            self._swap(args=arguments, client=swaps)
        if contents:
            self._archive.require_present()  # so that an outage notes no names
            self._doom(args=[_NOTED_SECONDS, *contents])
            self._archive.put_all(contents)
        swaps.execute()

    def _sorted_parts(self, job_id: str) -> tuple[dict[PartName, bytes], Sequence[PartName]]:
        """The parts to move, and the names of those that must stay."""
        job = self._parts.read(job_id, with_archived=False)
        if not _has_known_format(job):
            return {}, PARTS
        if _is_open(job):
            return {}, ()
        for damage in job.damage.values():
            _log.error("%s It is not archived.", damage, extra={"job_id": job_id})
        return job.parts, list(job.damage)

    @reaches_redis
    def has_removals(self) -> bool:
        return bool(self._redis.zcount(DOOMED, "-inf", _store_time(self._redis)))

    @reaches_redis
    def remove_some(self) -> None:
        """Deletes some files that no job names. They stay noted until the archive has deleted them."""
        if names_and_scores := self._take_doomed(args=[_REMOVALS_AT_ONCE, _NOTED_SECONDS]):
            self._archive.delete(*(name.decode() for name in names_and_scores[::2]))
            self._forget_doomed(args=names_and_scores)


def _has_known_format(job: StoredJob) -> bool:
    stored = job.record.get(b"format", b"")
    return stored.isdigit() and int(stored) <= FORMAT


def _is_open(job: StoredJob) -> bool:
    return job.record.get(b"status", b"").decode(errors="replace") in OPEN


def list_ended_jobs(client: Client, place: str) -> str | None:
    """The migration's step: gives each ended job's result its hash, and lists the job as one to move."""
    job_ids, next_place = page_of_ids(client, place)
    parts = Parts(client)
    list_for_archive = load_script(client, "list_for_archive")
    pipeline = client.pipeline(transaction=False)
    for job_id in job_ids:
        job = parts.read(job_id, ["result"], with_archived=False)
        if _is_open(job) or not _has_known_format(job):
            continue
        finished_at = job.record.get(b"finished_at", b"")
        ended_seconds = 0.0
        with suppress(ValueError):
            ended_seconds = datetime.fromisoformat(finished_at.decode()).timestamp()
        result_sha256 = hashlib.sha256(job.parts["result"]).hexdigest() if "result" in job.parts else ""
        list_for_archive(args=[job_id, finished_at, ended_seconds, result_sha256], client=pipeline)
    pipeline.execute()
    return next_place
