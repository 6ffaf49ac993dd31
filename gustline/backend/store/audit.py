"""The audit log. Nothing in Gustline changes or removes an entry.

Scripts append entries in the same step as they act, but Lua has no SHA-256. So the hashes are made here a moment later,
and kept in a second list. Whole parts then leave the front of both lists for the archive, and a third list has a
summary of each. An entry's number is its place in the parts followed by the list.
"""

import json
from collections.abc import Iterator
from itertools import islice
from typing import Any, NamedTuple

from gustline.backend.archive import Archive, ArchiveUnavailable
from gustline.backend.store.audit_entries import (
    EVERYTHING,
    FIRST_HASH,
    PART_SIZE,
    AuditFilter,
    Entry,
    Head,
    Part,
    chained,
    decode_entry,
    unpack_part,
)
from gustline.backend.store.connection import Client, now, pack, reaches_redis
from gustline.backend.store.scripts import PREFIX, load_script

LOG_KEYS = (f"{PREFIX}audit", f"{PREFIX}audit:hashes", f"{PREFIX}audit:parts")


def audit_entry(by: str, action: str, subject: str = "", **details: Any) -> str:
    """An entry as it is stored, for a script that logs in the same step as it acts."""
    return pack({"at": now(), "by": by, "action": action, "subject": subject, "details": details})


class Extent(NamedTuple):
    entries: int
    archived: int
    head: Head  # of the entries that have their hashes


class Audit:
    """Reading an entry that has moved to the archive raises ArchiveUnavailable or DamagedFile if it must."""

    def __init__(self, client: Client, archive: Archive | None = None, keys: tuple[str, ...] = LOG_KEYS) -> None:
        """`keys` are the three lists, which a restore builds under other names."""
        self._redis = client
        self._archive = archive
        self._keys = keys
        self._append = load_script(client, "append_audit")
        self._chain = load_script(client, "chain_audit")
        self._read = load_script(client, "read_audit")

    @reaches_redis
    def log(self, by: str, action: str, subject: str = "", **details: Any) -> None:
        self._append(args=[audit_entry(by, action, subject, **details)])

    @reaches_redis
    def extent(self) -> Extent:
        entries_key, hashes_key, parts_key = self._keys
        pipeline = self._redis.pipeline().llen(entries_key).llen(hashes_key).llen(parts_key)
        entries, hashes, parts, last_hash, last_part = pipeline.lindex(hashes_key, -1).lindex(parts_key, -1).execute()
        head_hash = FIRST_HASH
        if last_hash:
            head_hash = last_hash.decode(errors="replace")
        elif last_part:
            head_hash = Part(*json.loads(last_part)).last_hash
        archived = parts * PART_SIZE
        return Extent(archived + entries, archived, Head(archived + hashes, head_hash))

    def count(self) -> int:
        return self.extent().entries

    def head(self) -> Head:
        """Chains every entry that has been logged, and returns the end of the chain."""
        extent = self.extent()
        wanted = extent.entries
        while extent.head.number < min(wanted, extent.entries):
            self.chain_after(extent.head)
            extent = self.extent()
        return extent.head

    @reaches_redis
    def chain_after(self, head: Head) -> None:
        """Chains a page of entries. It does nothing if another process has done so first."""
        entries = self.stored(head.number, PART_SIZE)
        if entries and not isinstance(entries, Part):
            hashes = [entry["hash"] for entry in chained(head.hash, entries)]
            self._chain(keys=self._keys, args=[PART_SIZE, head.number, head.hash, *hashes])

    @reaches_redis
    def stored(self, after: int, limit: int) -> Part | list[Entry]:
        """The entries after number `after`; or, if the first of them is in the archive, its part."""
        found = self._read(keys=self._keys, args=[PART_SIZE, after, limit])
        if isinstance(found, bytes):
            return Part(*json.loads(found))
        stored_entries, hashes = found
        entries = [decode_entry(number, stored) for number, stored in enumerate(stored_entries, after + 1)]
        for entry, stored_hash in zip(entries, hashes, strict=False):
            entry["hash"] = stored_hash.decode(errors="replace")
        return entries

    def content(self, part: Part) -> bytes:
        if self._archive is None:
            raise ArchiveUnavailable("Old entries of the audit log are in an archive, and GUSTLINE_ARCHIVE is not set.")
        return self._archive.get(part.name, part.sha256)

    def between(self, after: int, last: int, wanted: AuditFilter = EVERYTHING) -> list[Entry]:
        """The matching entries after number `after`, up to number `last`, which must all belong to one part."""
        entries = self.stored(after, last - after)
        if isinstance(entries, Part):
            if not wanted.may_match(entries):
                return []
            before_part = entries.first - 1
            entries = unpack_part(self.content(entries), after - before_part, last - before_part)
        return [entry for entry in entries if wanted.matches(entry)]

    def hash_of(self, number: int) -> str | None:
        """None if there is no such entry, or it is not chained yet."""
        if number == 0:
            return FIRST_HASH
        part = self.stored(number - 1, 1)
        if isinstance(part, Part) and number % PART_SIZE == 0:
            return part.last_hash
        entries = self.between(number - 1, number)
        return entries[0].get("hash") if entries else None

    def passes_through(self, head: Head) -> bool:
        return self.head().number >= head.number and self.hash_of(head.number) == head.hash

    def all(self, after: int = 0, wanted: AuditFilter = EVERYTHING) -> Iterator[Entry]:
        """The matching entries after number `after`, oldest first. Entries are numbered from 1."""
        end = self.head().number
        while after < end:
            last = min(end, after - after % PART_SIZE + PART_SIZE)
            yield from self.between(after, last, wanted)
            after = last

    def page(self, after: int, limit: int, wanted: AuditFilter = EVERYTHING) -> list[Entry]:
        return list(islice(self.all(after, wanted), limit))

    def newest_first(self, last: int, wanted: AuditFilter = EVERYTHING) -> Iterator[Entry]:
        """The matching entries from number `last` back."""
        last = min(last, self.head().number)
        while last > 0:
            after = (last - 1) // PART_SIZE * PART_SIZE
            yield from reversed(self.between(after, last, wanted))
            last = after
