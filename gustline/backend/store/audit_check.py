"""Checks the audit log against its chain of hashes, and against a head that was kept elsewhere."""

from collections.abc import Iterator, Sequence

from gustline.backend.archive import Archive, DamagedFile
from gustline.backend.store.audit import Audit
from gustline.backend.store.audit_entries import FIRST_HASH, PART_SIZE, Entry, Head, Part, entry_hash, unpack_part
from gustline.backend.store.connection import Client


def broken_links(previous_hash: str, entries: Sequence[Entry]) -> Iterator[str]:
    """Says which of a run of entries do not match their hashes, in one sentence or none."""
    broken = []
    for entry in entries:
        if entry_hash(previous_hash, entry) != entry["hash"]:
            broken.append(entry["number"])
        previous_hash = entry["hash"]
    if len(broken) == 1:
        yield f"Entry {broken[0]} of the audit log does not match its hash."
    elif broken:
        yield f"{len(broken)} entries of the audit log, from {broken[0]} to {broken[-1]}, do not match their hashes."


def lost_end(log: Audit) -> Iterator[str]:
    extent = log.extent()
    if extent.head.number > extent.entries:
        yield f"The audit log has fewer entries than hashes: {extent.head.number - extent.entries} have been removed."


def check_audit(client: Client, archive: Archive | None, kept: Head | None = None) -> Iterator[str]:
    """One sentence for each fault. Raises ArchiveUnavailable."""
    log = Audit(client, archive)
    end = log.head().number
    previous_hash = FIRST_HASH
    for after in range(0, end, PART_SIZE):
        entries = log.stored(after, min(PART_SIZE, end - after))
        if isinstance(entries, Part):
            part = entries
            try:
                entries = unpack_part(log.content(part))
            except DamagedFile as damage:
                yield f"{damage} It holds entries {part.first} to {after + PART_SIZE} of the audit log."
                previous_hash = part.last_hash
                continue
        yield from broken_links(previous_hash, entries)
        for entry in entries:
            if kept and entry["number"] == kept.number and entry["hash"] != kept.hash:
                yield f"Entry {kept.number} has another hash than the one given, so the log up to it is not the same."
            previous_hash = entry["hash"]
    yield from lost_end(log)
    if kept and kept.number > end:
        yield f"The audit log ends at entry {end}, before entry {kept.number}."


def audit_files(client: Client) -> set[str]:
    """The names of the log's files in the archive."""
    log = Audit(client)
    parts = (log.stored(after, PART_SIZE) for after in range(0, log.extent().archived, PART_SIZE))
    return {part.name for part in parts if isinstance(part, Part)}
