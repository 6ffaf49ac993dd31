"""A live store to a ZIP file, and back. It holds records, not Redis's own dump, so any server version can take it."""

import json
from collections import Counter
from collections.abc import Iterator
from typing import IO, Any, NamedTuple
from zipfile import ZIP_DEFLATED, ZipFile

from gustline.backend.store.connection import FORMAT, Client, check_format, now, reaches_redis
from gustline.backend.store.history import HISTORY_READ, forget_history
from gustline.backend.store.installation import RESTORING
from gustline.backend.store.records import OPEN, STATUSES
from gustline.backend.store.scripts import PREFIX, load_script
from gustline.version import __version__

_PART_FILES = {"request": "request.json", "result": "result.json.gz", "report": "report.pdf"}
# The kinds of key that shared.json leaves out. Each is saved with its job or batch, is rebuilt from the records, or is
# of no use later.
_NOT_SHARED = {
    "job",
    "batch",
    "jobs",
    "batches",
    "work",
    "waiting",
    "running",
    "turns",
    "expiring",
    "callbacks",
    "discarded",
    "workers",
    "restoring",
    "session",
    "visit",
    "guesses",
    "form-secret",
    "history",
    "search",
    "archive",
    "migration",
}


class NotEmpty(Exception):
    """A restore would mix two installations."""


class Contents(NamedTuple):
    jobs: int
    batches: int


@reaches_redis
def back_up(client: Client, file: IO[bytes]) -> Contents:
    """Writes a backup that holds every job accepted before it began, each as it stood at one moment."""
    pipeline = client.pipeline()
    pipeline.zrange(f"{PREFIX}jobs", 0, -1, withscores=True)
    pipeline.zrange(f"{PREFIX}batches", 0, -1, withscores=True)
    single_jobs, batches = pipeline.execute()
    # Each id is saved with its sequence number, which orders the lists.
    saved_jobs: dict[str, float] = {}
    saved_batches: dict[str, float] = {}
    row_count = 0
    with ZipFile(file, "w", ZIP_DEFLATED, compresslevel=1) as archive:
        for job_id, sequence in single_jobs:
            if _save_job(client, archive, job_id.decode()):
                saved_jobs[job_id.decode()] = sequence
        for batch_id, sequence in batches:
            if rows := _save_batch(client, archive, batch_id.decode()):
                saved_batches[batch_id.decode()] = sequence
                row_count += rows
        archive.writestr("shared.json", json.dumps(list(_shared_keys(client))))
        index = {"format": FORMAT, "version": __version__, "at": now(), "jobs": saved_jobs, "batches": saved_batches}
        archive.writestr("backup.json", json.dumps(index))
    return Contents(jobs=len(saved_jobs) + row_count, batches=len(saved_batches))


def _text(value: Any) -> Any:
    """A reply from Redis with its bytes decoded."""
    if isinstance(value, bytes):
        return value.decode()
    if isinstance(value, dict):
        return {name.decode(): member.decode() for name, member in value.items()}
    return [member.decode() for member in value]


def _save_job(client: Client, archive: ZipFile, job_id: str) -> dict[str, str]:
    """Saves a job and returns its record, which is empty if the job has been deleted."""
    key = f"{PREFIX}job:{job_id}"
    record, parts = client.pipeline().hgetall(key).mget([f"{key}:{part}" for part in _PART_FILES]).execute()
    if not record:
        return {}
    archive.writestr(f"jobs/{job_id}/record.json", json.dumps(_text(record)))
    for name, part in zip(_PART_FILES.values(), parts, strict=True):
        if part is not None:
            archive.writestr(f"jobs/{job_id}/{name}", part)
    return dict(_text(record))


def _save_batch(client: Client, archive: ZipFile, batch_id: str) -> int:
    """Saves a batch, with the counts of its rows as they were saved. Returns how many rows, or 0 if it is deleted."""
    key = f"{PREFIX}batch:{batch_id}"
    stored_record, stored_ids = client.pipeline().hgetall(key).lrange(f"{key}:jobs", 0, -1).execute()
    record = _text(stored_record)
    ids = _text(stored_ids)
    rows = [_save_job(client, archive, job_id) for job_id in ids]
    counts = Counter(row.get("status") for row in rows)
    has_lost_rows = None in counts
    if "accepted" not in record or has_lost_rows:
        return 0
    record |= {status: counts[status] for status in STATUSES}
    if sealed := len([row for row in rows if "seal" in row]):
        record |= {"sealed": sealed, "keep": 0}
    if record["status"] not in OPEN and any(counts[status] for status in OPEN):  # it was retried meanwhile
        record = {name: value for name, value in record.items() if name not in ("finished_at", "callback_status")}
        record["status"] = "queued"
    archive.writestr(f"batches/{batch_id}.json", json.dumps({"record": record, "jobs": ids}))
    return len(ids)


def _shared_keys(client: Client) -> Iterator[dict[str, Any]]:
    """The keys that belong to no one job or batch, such as the people, the stamp key and the audit log."""
    readers = {
        "string": client.get,
        "hash": client.hgetall,
        "set": client.smembers,
        "list": lambda key: client.lrange(key, 0, -1),
    }
    keys = {key.decode() for key in client.scan_iter(f"{PREFIX}*", count=1000)}
    for key in sorted(keys):
        if not _is_shared(key):
            continue
        kind = client.type(key).decode()
        if kind == "none":  # it has gone since the scan
            continue
        if value := readers[kind](key):
            yield {"key": key, "type": kind, "value": _text(value), "seconds": client.ttl(key)}


def _is_shared(key: str) -> bool:
    return key.split(":")[1] not in _NOT_SHARED


def opened(file: IO[bytes]) -> ZipFile:
    """Opens a backup, and checks that it is whole and of a known format.

    Raises ValueError, or zipfile's and zlib's errors.
    """
    archive = ZipFile(file)
    if "backup.json" not in archive.namelist():
        raise ValueError("it is not a Gustline backup")
    if damaged := archive.testzip():
        raise ValueError(f"{damaged} is damaged")
    check_format(json.loads(archive.read("backup.json"))["format"])
    return archive


@reaches_redis
def restore(client: Client, archive: ZipFile) -> Contents:
    """Restores a backup into a store that has no jobs.

    A restore that is interrupted can be run again, and until then Gustline will not start.
    """
    index = json.loads(archive.read("backup.json"))
    is_second_try = client.get(RESTORING) == index["at"].encode()
    if not is_second_try and client.exists(f"{PREFIX}jobs", f"{PREFIX}batches", RESTORING):
        raise NotEmpty
    client.set(RESTORING, index["at"])
    for shared in json.loads(archive.read("shared.json")):
        _restore_shared(client, **shared)
    forget_history(client)
    client.delete(HISTORY_READ)
    file_names = set(archive.namelist())
    open_rows = []
    row_count = 0
    for batch_id in index["batches"]:
        for job_id in _restore_batch(client, archive, batch_id):
            status = _restore_job(client, archive, file_names, job_id)
            row_count += 1
            if status in OPEN:
                open_rows.append(job_id)
    for job_id in index["jobs"]:
        _restore_job(client, archive, file_names, job_id)
    _finish_restore(client, index, open_rows)
    return Contents(jobs=row_count + len(index["jobs"]), batches=len(index["batches"]))


def _finish_restore(client: Client, index: dict[str, Any], open_rows: list[str]) -> None:
    """In one step, lists the restored jobs and batches, resumes them, and lets Gustline start."""
    resume = load_script(client, "resume")
    pipeline = client.pipeline()
    for name in ("jobs", "batches"):
        if index[name]:
            pipeline.zadd(PREFIX + name, index[name])
    for job_id in [*index["jobs"], *open_rows]:
        resume(args=[f"{PREFIX}job:{job_id}", now()], client=pipeline)
    for batch_id in index["batches"]:
        resume(args=[f"{PREFIX}batch:{batch_id}", now()], client=pipeline)
    pipeline.delete(RESTORING).execute()


def _restore_batch(client: Client, archive: ZipFile, batch_id: str) -> list[str]:
    """Restores a batch's own record, and returns the ids of its rows."""
    key = f"{PREFIX}batch:{batch_id}"
    batch = json.loads(archive.read(f"batches/{batch_id}.json"))
    pipeline = client.pipeline()
    pipeline.delete(key, f"{key}:jobs")
    pipeline.hset(key, mapping=batch["record"])
    pipeline.rpush(f"{key}:jobs", *batch["jobs"])
    pipeline.execute()
    return list(batch["jobs"])


def _restore_shared(client: Client, key: str, type: str, value: Any, seconds: int) -> None:
    """Keys, certificates and log entries that the store has already are kept beside the backup's."""
    pipeline = client.pipeline()
    if type == "string":
        pipeline.set(key, value)
    elif type == "hash":
        pipeline.hset(key, mapping=value)
    elif type == "set":
        pipeline.sadd(key, *value)
    else:
        known = set(value)
        own = [entry for entry in _text(client.lrange(key, 0, -1)) if entry not in known]
        pipeline.delete(key).rpush(key, *value, *own)
    if seconds > 0:
        pipeline.expire(key, seconds)
    pipeline.execute()


def _restore_job(client: Client, archive: ZipFile, file_names: set[str], job_id: str) -> str:
    """Restores a job, and returns its status."""
    key = f"{PREFIX}job:{job_id}"
    record = json.loads(archive.read(f"jobs/{job_id}/record.json"))
    pipeline = client.pipeline().hset(key, mapping=record)
    for part, name in _PART_FILES.items():
        if f"jobs/{job_id}/{name}" in file_names:
            pipeline.set(f"{key}:{part}", archive.read(f"jobs/{job_id}/{name}"))
    pipeline.execute()
    return str(record["status"])
