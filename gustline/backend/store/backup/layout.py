"""What the writer and the readers of a backup agree on."""

import json
from collections.abc import Mapping
from typing import Any, NamedTuple

from gustline.backend.store.parts import PartName

HEADER = "backup.json"  # the first member
MANIFEST = "manifest.json"  # the last
PART_FILES: dict[PartName, str] = {"request": "request.json", "result": "result.json.gz", "report": "report.pdf"}
RECORD_FILE = "record.json"  # the last of a job's members
_MOST_LISTED = 1000


class BadBackup(Exception):
    """The file cannot be restored. The message continues "cannot restore FILE: "."""


class Member(NamedTuple):
    name: str
    content: bytes


def json_member(name: str, document: Any) -> Member:
    return Member(name, json.dumps(document).encode())


def as_text(stored: bytes) -> str:
    """Bytes from Redis as text for JSON. Even damaged ones come back as they were, through `as_bytes`."""
    return stored.decode(errors="surrogateescape")


def as_bytes(text: str | int) -> bytes:
    return str(text).encode(errors="surrogateescape")


def hash_as_text(stored: Mapping[bytes, bytes]) -> dict[str, str]:
    return {as_text(name): as_text(value) for name, value in stored.items()}


def hash_as_bytes(saved: Mapping[str, str | int]) -> dict[bytes, bytes]:
    return {as_bytes(name): as_bytes(value) for name, value in saved.items()}


class Findings:
    """Sentences for the operator. All are counted, but only so many are kept, since a lost disk would give millions."""

    def __init__(self) -> None:
        self.listed: list[str] = []
        self.count = 0

    def add(self, sentence: str) -> None:
        self.count += 1
        if len(self.listed) < _MOST_LISTED:
            self.listed.append(sentence)

    def __str__(self) -> str:
        unlisted = self.count - len(self.listed)
        return "\n".join([*self.listed, f"There are {unlisted:,} more."] if unlisted else self.listed)
