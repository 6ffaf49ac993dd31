"""Chaining an earlier release's audit log, and moving old parts of the log to the archive."""

import json

from gustline.backend.archive import Archive
from gustline.backend.settings import Settings
from gustline.backend.store.audit import LOG_KEYS, Audit
from gustline.backend.store.audit_entries import PART_SIZE, Part, pack_part
from gustline.backend.store.connection import Client, now, reaches_redis
from gustline.backend.store.history import History
from gustline.backend.store.scripts import load_script

_MOST_IN_MEMORY = 20 * PART_SIZE  # entries, however recent


def chain_step(client: Client, _place: str) -> str | None:
    """The migration's step. The chain's own end is its place."""
    log = Audit(client)
    extent = log.extent()
    if extent.head.number >= extent.entries:
        return None
    log.chain_after(extent.head)
    return str(extent.head.number)


@reaches_redis
def move_old_part(client: Client, archive: Archive, settings: Settings) -> bool:
    """Moves the oldest part in Redis, if it is whole and due. Returns whether it did."""
    log = Audit(client, archive)
    extent = log.extent()
    in_memory = extent.entries - extent.archived
    if in_memory < PART_SIZE:
        return False
    last = log.between(extent.archived + PART_SIZE - 1, extent.archived + PART_SIZE)[0]
    if in_memory <= _MOST_IN_MEMORY and last["at"] > now(-settings.archive_after_hours * 3600):
        return False
    # The histories are made from entries in Redis, so that signing in never needs the archive.
    History(client, archive).catch_up()
    log.head()
    entries = log.stored(extent.archived, PART_SIZE)
    if isinstance(entries, Part):  # another process has moved it
        return True
    part, content = pack_part(entries)
    archive.put(part.name, content)
    swap = load_script(client, "archive_audit_part")
    swap(keys=LOG_KEYS, args=[PART_SIZE, part.first, part.last_hash, json.dumps(part)])
    return log.extent().archived > extent.archived
