"""A backup of any format, plain or encrypted, as a run of checked members."""

import hashlib
import json
import re
from collections.abc import Iterator, Sequence
from contextlib import nullcontext
from typing import IO, Any, NamedTuple

from gustline.backend.store.backup import format_1
from gustline.backend.store.backup.encryption import AGE_START, decrypted
from gustline.backend.store.backup.layout import (
    HEADER,
    MANIFEST,
    PART_FILES,
    RECORD_FILE,
    BadBackup,
    Member,
    hash_as_bytes,
)
from gustline.backend.store.backup.saving import digest_line
from gustline.backend.store.backup.zip_stream import first_name, unzipped
from gustline.backend.store.connection import check_format
from gustline.backend.store.parts import PartName

START_BYTES = 4096
_JOB_MEMBER = re.compile(r"jobs/(?P<id>[0-9a-z]+)(\.(?P<copy>[0-9]+))?/(?P<file>[a-z.]+)")
_PARTS_BY_FILE = {file: part for part, file in PART_FILES.items()}


class SavedJob(NamedTuple):
    id: str
    copy: int
    record: dict[bytes, bytes]
    parts: dict[PartName, bytes]


class Survey(NamedTuple):
    """What a first reading of the whole file has found."""

    header: dict[str, Any]
    manifest: dict[str, Any]
    record_bytes: int
    file_bytes: int
    needs_archive: bool  # it names files that it does not hold


def file_id(start: bytes) -> str:
    """Tells one backup from another by its start, which has something random in it whether encrypted or not."""
    return hashlib.sha256(start[:START_BYTES]).hexdigest()


class BackupFile:
    """Its readers raise BadBackup and NewerFormat, perhaps only at the end, so `survey` comes before any use."""

    def __init__(self, source: IO[bytes], identities: Sequence[Any] = (), *, accepts_damage: bool = False) -> None:
        """With `accepts_damage`, a job's file that is damaged in the backup is passed over."""
        self._source = source
        self._identities = identities
        self._accepts_damage = accepts_damage
        self.start = source.read(START_BYTES)
        self.is_encrypted = self.start.startswith(AGE_START)

    def survey(self) -> Survey:
        documents = {}
        record_bytes = 0
        file_bytes = 0
        has_summaries = False
        has_archived_jobs = False
        for item in self.items():
            if isinstance(item, SavedJob):
                record_bytes += sum(map(len, item.record.values()))
                file_bytes += sum(map(len, item.parts.values()))
                has_archived_jobs |= b"archived" in item.record
            elif item.name in (HEADER, MANIFEST):
                documents[item.name] = json.loads(item.content)
            elif item.name.startswith("audit/") and item.name.endswith(".json"):
                has_summaries = True
        needs_archive = has_summaries or (has_archived_jobs and not documents[HEADER]["is_whole"])
        return Survey(documents[HEADER], documents[MANIFEST], record_bytes, file_bytes, needs_archive)

    def items(self) -> Iterator[SavedJob | Member]:
        """The members, with each job's put together."""
        parts: dict[PartName, bytes] = {}
        for member in self._members():
            named = _JOB_MEMBER.fullmatch(member.name)
            if not named:
                yield member
            elif named["file"] == RECORD_FILE:
                yield SavedJob(named["id"], int(named["copy"] or 1), hash_as_bytes(json.loads(member.content)), parts)
                parts = {}
            elif named["file"] in _PARTS_BY_FILE:
                parts[_PARTS_BY_FILE[named["file"]]] = member.content

    def _members(self) -> Iterator[Member]:
        self._source.seek(0)
        if not self.is_encrypted and first_name(self.start) != HEADER:
            yield from format_1.members(self._source)
            return
        with decrypted(self._source, self._identities) if self.is_encrypted else nullcontext(self._source) as plain:
            yield from self._checked(plain)

    def _checked(self, plain: IO[bytes]) -> Iterator[Member]:
        digest = hashlib.sha256()
        is_complete = False
        for number, (name, crc, content) in enumerate(unzipped(plain)):
            if content is None:
                self._require_dispensable(name)
            elif number == 0:
                _check_header(name, content)
            is_complete = name == MANIFEST and _field(content, "digest") == digest.hexdigest()
            digest.update(digest_line(name, crc))
            if content is not None:
                yield Member(name, content)
        if not is_complete:
            raise BadBackup("some of its members are missing or have been changed")

    def _require_dispensable(self, name: str) -> None:
        if name.rpartition("/")[2] not in _PARTS_BY_FILE:
            raise BadBackup(f"{name} is damaged")
        if not self._accepts_damage:
            raise BadBackup(f"{name} is damaged. Give --accept-damage to restore the rest")


def _check_header(name: str, content: bytes) -> None:
    if name != HEADER or not isinstance(_field(content, "format"), int):
        raise BadBackup("it is not a Gustline backup of format 2")
    check_format(_field(content, "format"))


def _field(content: bytes | None, name: str) -> Any:
    try:
        return json.loads(content or b"")[name]
    except (KeyError, TypeError, ValueError):
        return None
