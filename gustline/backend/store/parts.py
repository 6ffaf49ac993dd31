"""A job's request, result and report: found in Redis or in the archive, and checked against their hashes."""

import gzip
import hashlib
import json
import zlib
from collections.abc import Mapping, Sequence
from typing import Literal, NamedTuple, Protocol

from gustline.backend.archive import ArchiveUnavailable, DamagedFile, checked
from gustline.backend.store.connection import Client, reaches_redis
from gustline.backend.store.scripts import PREFIX, load_script

PartName = Literal["request", "result", "report"]
PARTS: tuple[PartName, ...] = ("request", "result", "report")

# `prelude_archive.lua` has the same two tables. A result's hash is that of its compressed bytes.
_HASH_FIELDS = {"request": b"fingerprint", "result": b"result_sha256", "report": b"report_sha256"}
_ENDINGS = {"request": "json", "result": "json.gz", "report": "pdf"}
_GZIP = b"\x1f\x8b"


class Source(Protocol):
    """Where archived files are read from."""

    def get(self, name: str, sha256: str) -> bytes: ...


class StoredJob(NamedTuple):
    """A job as it stood at one moment. `record` is empty if it is gone, and `parts` has only sound ones, as stored."""

    record: dict[bytes, bytes]
    parts: dict[PartName, bytes]
    damage: dict[PartName, DamagedFile]


def file_name(job_id: str, part: PartName, sha256: str) -> str:
    return f"jobs/{job_id[:2]}/{job_id}/{sha256}.{_ENDINGS[part]}"


def sha256_of(record: Mapping[bytes, bytes], part: PartName) -> str:
    """Empty if the job has no such part, or it is a result that was stored in format 1."""
    return record.get(_HASH_FIELDS[part], b"").decode(errors="replace")


def archived_parts(record: Mapping[bytes, bytes]) -> list[PartName]:
    return [part for part in PARTS if part.encode() in record.get(b"archived", b"")]


def uncompressed(part: bytes) -> bytes:
    return gzip.decompress(part) if part.startswith(_GZIP) else part


class Parts:
    """Every method raises ArchiveUnavailable if it needs a file from an archive that is away."""

    def __init__(self, client: Client, archive: Source | None = None) -> None:
        self._redis = client
        self._archive = archive
        self._read_parts = load_script(client, "read_parts")
        self._recall = load_script(client, "recall_part")

    @reaches_redis
    def each(self, job_ids: Sequence[str], part: PartName) -> list[bytes | DamagedFile | None]:
        """One part of each job, as it is stored; or its damage; or None if the job has no such part."""
        found: list[bytes | DamagedFile | None] = []
        for job_id, (sha256, is_archived, content) in zip(
            job_ids, self._read_parts(args=[part, *job_ids]), strict=True
        ):
            try:
                found.append(self._sound(job_id, part, sha256.decode(errors="replace"), content, is_archived))
            except DamagedFile:
                again = self.read(job_id, [part])  # it may have been deleted meanwhile
                found.append(again.damage.get(part) or again.parts.get(part))
        return found

    def stored(self, job_id: str, *, with_archived: bool = True) -> StoredJob:
        """A job with all its parts. Raises DamagedFile."""
        job = self.read(job_id, with_archived=with_archived)
        for damage in job.damage.values():
            raise damage
        return job

    @reaches_redis
    def read(self, job_id: str, parts: Sequence[PartName] = PARTS, *, with_archived: bool = True) -> StoredJob:
        key = f"{PREFIX}job:{job_id}"
        while True:
            record, contents = self._redis.pipeline().hgetall(key).mget([f"{key}:{part}" for part in parts]).execute()
            job = StoredJob(record, {}, {})
            archived = archived_parts(record)
            for part, content in zip(parts, contents, strict=True):
                if part in archived and not with_archived:
                    continue
                try:
                    sound = self._sound(job_id, part, sha256_of(record, part), content, part in archived)
                except DamagedFile as damage:
                    job.damage[part] = damage
                    continue
                if sound is not None:
                    job.parts[part] = sound
            # A file that has left the archive is no damage if the job has stopped naming it meanwhile.
            if not job.damage or self._redis.hget(key, "archived") == record.get(b"archived"):
                return job

    def recall(self, job_id: str, transaction: Client) -> None:
        """Adds to a transaction what brings a job's parts back into Redis. Raises DamagedFile."""
        # Those that are in Redis too, since they may be moved before the transaction runs.
        for part, content in self.stored(job_id).parts.items():
            self._recall(args=[job_id, part, hashlib.sha256(content).hexdigest(), content], client=transaction)

    def _sound(
        self, job_id: str, part: PartName, sha256: str, content: bytes | None, is_archived: bool
    ) -> bytes | None:
        if not sha256:
            return None if content is None else _checked_without_hash(content, f"jobs/{job_id}/{part}.{_ENDINGS[part]}")
        name = file_name(job_id, part, sha256)
        if content is not None:
            return checked(content, sha256, name, "the store")
        if not is_archived:
            raise DamagedFile(name, "is missing from the store")
        if self._archive is None:
            raise ArchiveUnavailable("This store has files in an archive, and GUSTLINE_ARCHIVE is not set.")
        return self._archive.get(name, sha256)


def _checked_without_hash(content: bytes, name: str) -> bytes:
    """Format 1 kept no hash of a result, but gzip has a checksum of its own."""
    try:
        if content.startswith(_GZIP):
            gzip.decompress(content)
        else:
            json.loads(content)
    except (OSError, EOFError, ValueError, zlib.error):
        raise DamagedFile(name, "in the store is damaged: it cannot be unpacked") from None
    return content
