"""Whether a new backup may take an earlier file's place.

An encrypted file cannot be read without its key. So the store remembers a summary of each file that it made or was
restored from. A store that is another's, was emptied, or was cut back to before that file does not remember it.
"""

import json
from contextlib import suppress
from datetime import datetime
from pathlib import Path
from typing import NamedTuple

from gustline.backend.archive import Archive, ArchiveUnavailable, DamagedFile
from gustline.backend.store.audit import Audit
from gustline.backend.store.audit_entries import Head
from gustline.backend.store.backup import format_1
from gustline.backend.store.backup.encryption import AGE_START
from gustline.backend.store.backup.layout import HEADER, BadBackup
from gustline.backend.store.backup.reading import START_BYTES, file_id
from gustline.backend.store.backup.zip_stream import first_name
from gustline.backend.store.connection import Client
from gustline.backend.store.scripts import PREFIX, load_script

_FILES = f"{PREFIX}backups:files"
_LAST_SUMMARY = f"{PREFIX}backups:last-summary"
_NOT_OURS = "was not made from this store. It may be another installation's, or this store may have lost records since"


class WouldBeWorse(Exception):
    """The message continues a sentence that begins with the earlier file's name."""


class Summary(NamedTuple):
    jobs: int
    batches: int
    seals: int
    head: Head
    is_whole: bool
    is_encrypted: bool
    damage: list[str]
    damage_count: int

    def has_damage_beyond(self, earlier: "Summary | None") -> bool:
        if earlier is None:
            return self.damage_count > 0
        return self.damage_count > earlier.damage_count or not set(self.damage) <= set(earlier.damage)


def _summary(stored: bytes) -> Summary:
    summary = Summary(*json.loads(stored))
    return summary._replace(head=Head(*summary.head))


def remember_file(client: Client, start: bytes, summary: Summary) -> None:
    """`start` is the first bytes of the file."""
    load_script(client, "set_field")(args=[_FILES, file_id(start), json.dumps(summary)])


def record_last_backup(client: Client, at: str, summary: Summary) -> None:
    load_script(client, "record_backup")(args=[datetime.fromisoformat(at).timestamp(), json.dumps(summary)])


def last_summary(client: Client) -> Summary | None:
    stored = client.get(_LAST_SUMMARY)
    return _summary(stored) if stored else None


def earlier_backup(client: Client, archive: Archive | None, file: Path) -> Summary | None:
    """What the file holds, or None if it is no backup. Raises WouldBeWorse unless this store has come from it."""
    if not file.exists():
        return None
    log = Audit(client, archive)
    with file.open("rb") as source:
        start = source.read(START_BYTES)
        if stored := client.hget(_FILES, file_id(start)):
            earlier = _summary(stored)
            with suppress(ArchiveUnavailable, DamagedFile):  # the backup reports these if they matter to it
                if not log.passes_through(earlier.head):
                    raise WouldBeWorse(f"has an audit log that this store's no longer matches, at {earlier.head}")
            return earlier
        if start.startswith(AGE_START) or first_name(start) == HEADER:
            raise WouldBeWorse(_NOT_OURS)
        try:
            head, jobs = format_1.head_and_jobs(source)
        except BadBackup:
            return None
    if not log.passes_through(head):
        raise WouldBeWorse(_NOT_OURS)
    return Summary(jobs, batches=0, seals=0, head=head, is_whole=True, is_encrypted=False, damage=[], damage_count=0)


def require_same_kind(earlier: Summary, *, is_whole: bool, is_encrypted: bool) -> None:
    if earlier.is_whole and not is_whole:
        raise WouldBeWorse("is a whole backup, and this one would leave the archive out")
    if earlier.is_encrypted and not is_encrypted:
        raise WouldBeWorse("is encrypted, and this backup would not be")


def require_no_loss(earlier: Summary, new: Summary) -> None:
    """Jobs may be deleted, but seals never are, and a store with no job left may have been emptied by mistake."""
    if new.seals < earlier.seals:
        raise WouldBeWorse(f"has {earlier.seals} sealed reports, and this store has {new.seals}")
    if earlier.jobs and not new.jobs:
        raise WouldBeWorse("has jobs, and this store has none")
