"""Puts a backup's sound files in the place of a live store's damaged ones. It changes no record."""

import hashlib
from collections.abc import Iterator

from gustline.backend.archive import Archive, DamagedFile
from gustline.backend.store.audit import Audit
from gustline.backend.store.audit_entries import PART_SIZE, Part, unpack_part
from gustline.backend.store.backup.layout import Findings
from gustline.backend.store.backup.reading import BackupFile, SavedJob
from gustline.backend.store.connection import Client, reaches_redis
from gustline.backend.store.parts import Parts, archived_parts, file_name, sha256_of
from gustline.backend.store.scripts import load_script


@reaches_redis
def mend(client: Client, archive: Archive | None, file: BackupFile) -> Findings:
    """Returns the names of the mended files. A file is taken only if it has the hash that the store expects."""
    mended = Findings()
    for name in _mend_each(client, archive, file):
        Audit(client).log("command line", "file mended", name)
        mended.add(name)
    return mended


def _mend_each(client: Client, archive: Archive | None, file: BackupFile) -> Iterator[str]:
    for item in file.items():
        if isinstance(item, SavedJob):
            yield from _mend_job(client, archive, item)
        elif archive and item.name.endswith(".jsonl.gz"):
            yield from _mend_audit_part(client, archive, item.content)


def _mend_job(client: Client, archive: Archive | None, saved: SavedJob) -> Iterator[str]:
    live = Parts(client, archive).read(saved.id, list(saved.parts))
    for part in live.damage:
        content = saved.parts[part]
        sha256 = hashlib.sha256(content).hexdigest()
        if sha256 != sha256_of(live.record, part):
            continue
        if archive and part in archived_parts(live.record):
            archive.put(file_name(saved.id, part, sha256), content)
        else:
            load_script(client, "mend_part")(args=[saved.id, part, sha256, content])
        yield file_name(saved.id, part, sha256)


def _mend_audit_part(client: Client, archive: Archive, content: bytes) -> Iterator[str]:
    log = Audit(client, archive)
    part = log.stored(unpack_part(content, 0, 1)[0]["number"] - 1, PART_SIZE)
    if isinstance(part, Part) and part.sha256 == hashlib.sha256(content).hexdigest():
        try:
            log.content(part)
        except DamagedFile:
            archive.put(part.name, content)
            yield part.name
