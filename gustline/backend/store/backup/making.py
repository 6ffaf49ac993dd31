"""Makes a backup, and gives it its name only if it is no worse than the file that has the name already."""

import hashlib
from collections.abc import Sequence
from pathlib import Path
from tempfile import TemporaryFile
from typing import Any, NamedTuple

from gustline.backend.archive import Archive
from gustline.backend.store.audit import Audit
from gustline.backend.store.backup import replacing
from gustline.backend.store.backup.draft import Draft, draft_in
from gustline.backend.store.backup.encryption import encrypt
from gustline.backend.store.backup.layout import Findings
from gustline.backend.store.backup.replacing import Summary
from gustline.backend.store.backup.saving import Saving
from gustline.backend.store.backup.zip_stream import zipped
from gustline.backend.store.connection import Client, reaches_redis


class Options(NamedTuple):
    is_whole: bool = True
    recipients: Sequence[Any] = ()
    accepts_damage: bool = False
    replaces_any: bool = False


class Made(NamedTuple):
    file: Path  # another than was asked for, if the store has new damage
    summary: Summary
    damage: Findings


@reaches_redis
def back_up(client: Client, archive: Archive | None, file: Path, data_dir: Path, options: Options) -> Made:
    """Raises WouldBeWorse, ArchiveUnavailable, NewerFormat or OSError, and then `file` is as it was."""
    earlier = None if options.replaces_any else replacing.earlier_backup(client, archive, file)
    if earlier:
        replacing.require_same_kind(earlier, is_whole=options.is_whole, is_encrypted=bool(options.recipients))
    saving = Saving(client, archive, is_whole=options.is_whole)
    folder = file.absolute().parent
    with draft_in(folder, data_dir) as draft:
        summary = _write(saving, draft, folder, options.recipients)
        start = draft.sync()
        target = file
        if summary.has_damage_beyond(earlier or replacing.last_summary(client)) and not options.accepts_damage:
            target = _name_beside(file, saving.damage)
            earlier = None if options.replaces_any else replacing.earlier_backup(client, archive, target)
        if earlier:
            replacing.require_no_loss(earlier, summary)
        # It is remembered first, so that a kill never leaves a file that the next backup would take for another's.
        replacing.remember_file(client, start, summary)
        draft.become(target)
    if target == file:
        replacing.record_last_backup(client, saving.at, summary)
    details = {"jobs": summary.jobs, "batches": summary.batches, "head": str(summary.head)}
    Audit(client).log("command line", "backup made", target.name, damaged=summary.damage_count, **details)
    return Made(target, summary, saving.damage)


def _write(saving: Saving, draft: Draft, folder: Path, recipients: Sequence[Any]) -> Summary:
    with TemporaryFile(dir=folder) as directory:
        chunks = zipped(saving.members(), directory)
        if recipients:
            encrypt(chunks, draft.write, recipients)
        else:
            for chunk in chunks:
                draft.write(chunk)
    return Summary(
        jobs=saving.jobs,
        batches=saving.batches,
        seals=saving.seals,
        head=saving.head,
        is_whole=saving.is_whole,
        is_encrypted=bool(recipients),
        damage=saving.damage.listed,
        damage_count=saving.damage.count,
    )


def _name_beside(file: Path, damage: Findings) -> Path:
    """The same damage gives the same name. More damage gives another, so this file too is never made worse."""
    digest = hashlib.sha256(str(damage).encode()).hexdigest()[:8]
    return file.with_name(f"{file.stem}.damaged-{digest}{file.suffix}")
