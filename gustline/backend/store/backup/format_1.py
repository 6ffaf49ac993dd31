"""A backup of format 1, read as the members that one of format 2 would have."""

import json
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from typing import IO, Any
from zipfile import BadZipFile, ZipFile

from gustline.backend.store.audit import LOG_KEYS
from gustline.backend.store.audit_entries import FIRST_HASH, PART_SIZE, Entry, Head, chained, decode_entry, pack_part
from gustline.backend.store.backup.layout import (
    HEADER,
    MANIFEST,
    PART_FILES,
    RECORD_FILE,
    BadBackup,
    Member,
    json_member,
)
from gustline.backend.store.connection import check_format

_PAGE = 200


@contextmanager
def _opened(source: IO[bytes]) -> Iterator[tuple[ZipFile, dict[str, Any]]]:
    """The file and its index."""
    try:
        with ZipFile(source) as file:
            if HEADER not in file.namelist():
                raise BadBackup("it is not a Gustline backup")
            index = json.loads(file.read(HEADER))
            check_format(index["format"])
            if index["format"] != 1:
                raise BadBackup("it has been unpacked and packed again. Use the file as it was made")
            yield file, index
    except (BadZipFile, zlib.error, EOFError, KeyError, TypeError, ValueError, NotImplementedError) as error:
        raise BadBackup(f"it is damaged, or is not a Gustline backup ({error})") from None


def members(source: IO[bytes]) -> Iterator[Member]:
    with _opened(source) as (file, index):
        names = set(file.namelist())
        yield json_member(HEADER, {"format": 1, "at": index["at"], "is_whole": True})
        listed = list(index["jobs"].items())
        for job_id, _ in listed:
            yield from _job(file, names, job_id)
        for first in range(0, len(listed), _PAGE):
            yield json_member(f"lists/{first}.json", dict(listed[first : first + _PAGE]))
        for batch_id, sequence in index["batches"].items():
            batch = json.loads(file.read(f"batches/{batch_id}.json"))
            for row_id in batch["jobs"]:
                yield from _job(file, names, row_id)
            yield json_member(f"batches/{batch_id}.json", batch | {"sequence": sequence, "is_deleted": False})
        yield Member("shared.json", file.read("shared.json"))
        for entries in _audit_parts(file):
            part, content = pack_part(entries)
            yield Member(part.name, content)
        yield json_member(MANIFEST, {"archive_id": "", "history_read": 0, "last_copies": {}, "damage": []})


def _job(file: ZipFile, names: set[str], job_id: str) -> Iterator[Member]:
    for name in (f"jobs/{job_id}/{part_file}" for part_file in PART_FILES.values()):
        if name in names:
            yield Member(name, file.read(name))
    yield Member(f"jobs/{job_id}/{RECORD_FILE}", file.read(f"jobs/{job_id}/{RECORD_FILE}"))


def _audit_parts(file: ZipFile) -> Iterator[list[Entry]]:
    shared = {piece["key"]: piece["value"] for piece in json.loads(file.read("shared.json"))}
    stored = shared.get(LOG_KEYS[0], [])
    previous_hash = FIRST_HASH
    for after in range(0, len(stored), PART_SIZE):
        numbered = enumerate(stored[after : after + PART_SIZE], after + 1)
        entries = chained(previous_hash, (decode_entry(number, text.encode()) for number, text in numbered))
        previous_hash = entries[-1]["hash"]
        yield entries


def head_and_jobs(source: IO[bytes]) -> tuple[Head, int]:
    """The end of its audit log, and how many single jobs and batches it has."""
    with _opened(source) as (file, index):
        head = Head(0, FIRST_HASH)
        for entries in _audit_parts(file):
            head = Head(entries[-1]["number"], entries[-1]["hash"])
        return head, len(index["jobs"]) + len(index["batches"])
