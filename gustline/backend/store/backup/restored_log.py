"""Builds a backup's audit log beside the store's own, and then puts it in that one's place."""

import json
from bisect import bisect_left

from gustline.backend.archive import Archive, DamagedFile
from gustline.backend.store.audit import LOG_KEYS, Audit
from gustline.backend.store.audit_entries import PART_SIZE, Entry, Head, Part, pack_part, unpack_part
from gustline.backend.store.backup.layout import Member
from gustline.backend.store.connection import Client, pack
from gustline.backend.store.installation import RESTORING
from gustline.backend.store.scripts import load_script

_ENTRIES = f"{RESTORING}:audit"
_HASHES = f"{RESTORING}:hashes"
_PARTS = f"{RESTORING}:parts"
_NEW_KEYS = (_ENTRIES, _HASHES, _PARTS)


class RestoredLog:
    def __init__(self, client: Client, archive: Archive | None) -> None:
        self._redis = client
        self._archive = archive
        self._own = Audit(client, archive)
        self._new = Audit(client, archive, _NEW_KEYS)
        self._replace = load_script(client, "replace_audit")
        self.absent: list[str] = []  # the names of parts
        client.unlink(*_NEW_KEYS)  # of an earlier try

    def add(self, member: Member) -> None:
        if member.name.endswith(".json"):  # only the part's summary
            self._redis.rpush(_PARTS, member.content)
            name = Part(*json.loads(member.content)).name
            if not (self._archive and name in self._archive.names(name)):
                self.absent.append(name)
            return
        entries = unpack_part(member.content)
        if self._archive and len(entries) == PART_SIZE:
            part, content = pack_part(entries)
            self._archive.put(part.name, content)
            self._redis.rpush(_PARTS, json.dumps(part))
        else:
            self._redis.rpush(_ENTRIES, *map(_stored, entries))
            self._redis.rpush(_HASHES, *(entry["hash"] for entry in entries))

    def take_over(self) -> Head:
        """Returns the backup's head. Its entries keep their numbers, and those that only the store had follow them."""
        head = self._new.extent().head
        copied = self._shared_entries()
        while not self._replace(keys=[*LOG_KEYS, *_NEW_KEYS], args=[PART_SIZE, copied]):
            if entries := self._own.page(copied, PART_SIZE):
                self._redis.rpush(_ENTRIES, *map(_stored, entries))
                copied = entries[-1]["number"]
        return head

    def _shared_entries(self) -> int:
        """How many entries both logs begin with. After an interrupted restore, that may be all of the backup's."""

        def differs(number: int) -> bool:
            try:
                return self._own.hash_of(number) != self._new.hash_of(number)
            except DamagedFile:
                return True

        self._own.head()
        shorter = min(self._own.count(), self._new.count())
        return bisect_left(range(1, shorter), True, key=differs) if differs(shorter) else shorter


def _stored(entry: Entry) -> str:
    return pack({name: value for name, value in entry.items() if name not in ("number", "hash")})
