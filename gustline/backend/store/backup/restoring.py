"""Restores a backup into a store that has no jobs. Every step can be done twice, so one that is killed is run again."""

import json
from typing import NamedTuple

from gustline.backend.archive import Archive, ArchiveUnavailable
from gustline.backend.store.access_copy import end_all_sessions
from gustline.backend.store.archive_link import ArchiveLink
from gustline.backend.store.audit import Audit
from gustline.backend.store.backup.layout import Findings, Member
from gustline.backend.store.backup.reading import BackupFile, SavedJob, Survey
from gustline.backend.store.backup.replacing import Summary, record_last_backup, remember_file
from gustline.backend.store.backup.restored_jobs import RestoredJobs, resume_all
from gustline.backend.store.backup.restored_log import RestoredLog
from gustline.backend.store.backup.shared_keys import restore_shared
from gustline.backend.store.batches import BatchStore
from gustline.backend.store.connection import Client, reaches_redis
from gustline.backend.store.history import HISTORY_READ, History, forget_history
from gustline.backend.store.installation import RESTORING, Installation
from gustline.backend.store.job_walk import JobWalk
from gustline.backend.store.migration import check_store_format, forget_migration, migrate
from gustline.backend.store.scripts import PREFIX


class CannotRestore(Exception):
    """This store cannot take the backup. No record has been written."""


class Restored(NamedTuple):
    jobs: int
    batches: int
    missing: Findings
    sealed_since: Findings


@reaches_redis
def restore(client: Client, archive: Archive | None, file: BackupFile, survey: Survey) -> Restored:
    """Gustline will not start on the store until `finish_restore` has been called."""
    _begin(client, archive, survey)
    is_whole = survey.header["is_whole"]
    jobs = RestoredJobs(client, archive, is_whole=is_whole)
    log = RestoredLog(client, archive)
    deleted_batches = []
    seals = 0
    for item in file.items():
        if isinstance(item, SavedJob):
            if item.copy == survey.manifest["last_copies"].get(item.id, 1):
                jobs.add(item)
                seals += int(b"seal" in item.record)
        elif item.name.startswith("lists/"):
            jobs.add_to_list(json.loads(item.content))
        elif item.name.startswith("batches/"):
            batch = json.loads(item.content)
            jobs.add_batch(_batch_id(item), batch)
            if batch["is_deleted"]:
                deleted_batches.append(_batch_id(item))
        elif item.name.startswith("shared."):
            restore_shared(client, item.content)
        elif item.name.startswith("audit/"):
            log.add(item)
    jobs.flush()
    for name in log.absent:
        jobs.missing.add(f"The file {name} is in neither the backup nor the archive.")

    head = log.take_over()
    client.set(HISTORY_READ, survey.manifest["history_read"])
    History(client, archive).catch_up()
    for batch_id in deleted_batches:
        BatchStore(client).delete(batch_id)
    resume_all(client)
    migrate(client)
    walk = JobWalk(client)
    job_count = walk.count(walk.newest_sequence())
    batch_count = client.zcard(f"{PREFIX}batches")
    damage = survey.manifest["damage"]
    summary = Summary(job_count, batch_count, seals, head, is_whole, file.is_encrypted, damage, len(damage))
    remember_file(client, file.start, summary)
    record_last_backup(client, survey.header["at"], summary)
    return Restored(job_count, batch_count, jobs.missing, jobs.sealed_since)


@reaches_redis
def finish_restore(client: Client, file_name: str, restored: Restored) -> None:
    counts = {"jobs": restored.jobs, "batches": restored.batches, "missing": restored.missing.count}
    Audit(client).log("command line", "backup restored", file_name, **counts)
    client.delete(RESTORING)


def _batch_id(member: Member) -> str:
    return member.name.removeprefix("batches/").removesuffix(".json")


def _begin(client: Client, archive: Archive | None, survey: Survey) -> None:
    check_store_format(client)
    begun = client.get(RESTORING)
    if begun is None:
        if client.exists(f"{PREFIX}jobs", f"{PREFIX}batches"):
            raise CannotRestore("This store has jobs. Restore into a new data folder or an empty Redis.")
        _require_room(client, archive, survey)
    elif begun.decode() != survey.header["at"]:
        raise CannotRestore(
            f"This store is half restored from the backup made at {begun.decode()}. "
            "Restore that one again, or use a new data folder or an empty Redis."
        )
    if archive:
        _expect_archive(ArchiveLink(client), archive, survey)
    elif survey.needs_archive:
        raise CannotRestore("This backup names files in an archive. Say where that is, in GUSTLINE_ARCHIVE.")
    client.set(RESTORING, survey.header["at"])
    end_all_sessions(client)  # a person's older record would make their ended sessions good again
    forget_migration(client)
    forget_history(client)
    if archive:
        archive.put_all({})  # takes the archive over, and records where it is


def _expect_archive(link: ArchiveLink, archive: Archive, survey: Survey) -> None:
    """A refusal leaves the store free to take another backup, or another archive."""
    earlier = link.claim()
    link.expect(survey.manifest["archive_id"], has_files=survey.header["is_whole"])
    try:
        archive.require_present()
    except ArchiveUnavailable:
        link.put_back(earlier)
        raise


def _require_room(client: Client, archive: Archive | None, survey: Survey) -> None:
    """Refuses what surely cannot fit. Redis takes more than the bytes themselves, so a restore may still fill it."""
    used, limit, _ = Installation(client).memory()
    needed = survey.record_bytes if archive else survey.record_bytes + survey.file_bytes
    if limit and used + needed > limit:
        remedy = "Raise its limit." if archive else "Raise its limit, or set GUSTLINE_ARCHIVE for the files."
        raise CannotRestore(
            f"This backup needs over {needed / 1e6:,.0f} MB of the store's {limit / 1e6:,.0f}. {remedy}"
        )
