"""`gustline backup`, `gustline restore` and `gustline backup-key`."""

import os
import sys
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from gustline.backend.settings import SettingError, Settings
from service.cli.exits import NOT_ALL_SUCCEEDED
from service.cli.options import FILE_TO_READ, FILE_TO_WRITE, flags

if TYPE_CHECKING:
    from gustline.backend.store.backup.reading import BackupFile, Survey
    from gustline.backend.store.connection import Client


def _say(message: object) -> None:
    if str(message):
        click.echo(str(message), err=True)


@contextmanager
def _whole_store(settings: Settings) -> Iterator["Client"]:
    from gustline.backend.store.connection import NewerFormat
    from gustline.backend.store.migration import check_store_format
    from service.cli.embedded import has_store
    from service.cli.parts import check_whole, store_client

    if not has_store(settings):
        raise SettingError(f"There is no store in {settings.data_dir}. Give --data-dir or --redis-url.")
    try:
        with store_client(settings) as client:
            check_store_format(client)
            check_whole(client)
            yield client
    except NewerFormat as error:
        raise SettingError(str(error)) from None


@click.command()
@click.argument("file", type=FILE_TO_WRITE)
@click.option(
    "--encrypt-to",
    metavar="KEY",
    multiple=True,
    envvar="GUSTLINE_ENCRYPT_TO",
    help="Encrypt to this public key, from `gustline backup-key`. It may be repeated.",
)
@click.option("--without-archive", is_flag=True, help="Leave the archive's files to your own backups.")
@click.option("--accept-damage", is_flag=True, help="Write FILE even though it will lack files that are damaged.")
@click.option("--replace", is_flag=True, help="Replace FILE even if it is another store's backup, or holds more.")
@flags("data_dir", "redis_url")
def backup(
    file: Path,
    encrypt_to: Sequence[str],
    without_archive: bool,
    accept_damage: bool,
    replace: bool,
    **given: str | None,
) -> None:
    """Save the store and its archive to a ZIP file, while the service runs. It holds the stamp's private key."""
    from gustline.backend.archive import open_archive
    from gustline.backend.store.backup.encryption import parse_recipient
    from gustline.backend.store.backup.making import Options, back_up
    from gustline.backend.store.backup.replacing import WouldBeWorse

    settings = Settings.load(given)
    try:
        recipients = [parse_recipient(key) for key in encrypt_to]
    except ValueError as error:
        raise click.BadParameter(str(error), param_hint="--encrypt-to") from None
    options = Options(not without_archive, recipients, accepts_damage=accept_damage, replaces_any=replace)
    with _whole_store(settings) as client:
        try:
            made = back_up(client, open_archive(settings, client), file, settings.data_dir, options)
        except WouldBeWorse as error:
            raise SettingError(f"{file} {error}. It is unchanged. Give another name, or --replace.") from None
        except OSError as error:
            raise click.ClickException(f"Cannot write {file}: {error.strerror}. No backup was made.") from None
    _say(made.damage)
    _say(f"Saved {made.summary.jobs} jobs and {made.summary.batches} batches to {made.file}.")
    _say(f"The head of its audit log is {made.summary.head}.")
    if made.file != file:
        _say(
            f"The store has the damage listed above, so {file} was not written. Mend it from an earlier backup, with "
            "`gustline restore FILE --mend`. If there is no sound copy, back up once with --accept-damage."
        )
        sys.exit(NOT_ALL_SUCCEEDED)


@click.command("backup-key")
@click.argument("file", type=FILE_TO_WRITE)
def backup_key(file: Path) -> None:
    """Write a new secret key for encrypted backups to FILE, and print its public key."""
    from gustline.backend.store.backup.encryption import new_identity

    identity, public_key = new_identity()
    try:
        with os.fdopen(os.open(file, os.O_WRONLY | os.O_CREAT | os.O_EXCL, 0o600), "w") as written:
            written.write(identity)
            written.flush()
            os.fsync(written.fileno())
    except OSError as error:
        raise click.FileError(str(file), error.strerror) from None
    click.echo(public_key)
    _say(f"Keep {file} off this machine, in two places. Without it, no backup encrypted to this key can be restored.")


@click.command()
@click.argument("file", type=FILE_TO_READ)
@click.option("--identity", type=FILE_TO_READ, help="The file with the secret key of an encrypted backup.")
@click.option("--check", is_flag=True, help="Only read the whole backup, and say whether it is sound.")
@click.option("--mend", is_flag=True, help="Only put the backup's files in the place of a live store's damaged ones.")
@click.option("--accept-damage", is_flag=True, help="Pass over jobs' files that are damaged in the backup.")
@flags("data_dir", "redis_url")
def restore(
    file: Path, identity: Path | None, check: bool, mend: bool, accept_damage: bool, **given: str | None
) -> None:
    """Load a backup into a store that has no jobs. Those that had not ended run again."""
    from gustline.backend.store.backup.layout import BadBackup
    from gustline.backend.store.backup.reading import BackupFile
    from gustline.backend.store.connection import NewerFormat

    settings = Settings.load(given)
    identities = _identities(identity) if identity else []
    try:
        with file.open("rb") as source:
            opened = BackupFile(source, identities, accepts_damage=accept_damage or mend)
            survey = opened.survey()
            if check:
                _describe(file, survey)
            elif mend:
                _mend(settings, opened)
            else:
                _restore(settings, file, opened, survey)
    except (BadBackup, NewerFormat) as error:
        raise click.BadParameter(f"cannot restore {file}: {error}", param_hint="FILE") from None
    except OSError as error:
        raise click.FileError(error.filename or str(file), error.strerror) from None


def _identities(file: Path) -> list[Any]:
    from gustline.backend.store.backup.encryption import parse_identities

    try:
        return parse_identities(file.read_text(encoding="utf-8", errors="replace"))
    except ValueError as error:
        raise click.BadParameter(str(error), param_hint="--identity") from None


def _describe(file: Path, survey: "Survey") -> None:
    _say(f"{file} was made at {survey.header['at']}, and can be read to its end.")
    if not survey.header["is_whole"]:
        _say("It leaves the archive out.")
    if survey.manifest["damage"]:
        _say("\n".join(["The store had this damage at the time:", *survey.manifest["damage"]]))


def _mend(settings: Settings, opened: "BackupFile") -> None:
    from gustline.backend.archive import open_archive
    from gustline.backend.store.backup.mending import mend

    with _whole_store(settings) as client:
        mended = mend(client, open_archive(settings, client), opened)
    _say(mended)
    _say(f"Mended {mended.count} files. `gustline check-store` tells whether any damage is left.")


def _restore(settings: Settings, file: Path, opened: "BackupFile", survey: "Survey") -> None:
    from gustline.backend.archive import open_archive
    from gustline.backend.store.backup import restoring
    from gustline.backend.store.connection import StoreFull
    from service.cli.parts import store_client

    with store_client(settings) as client:
        try:
            restored = restoring.restore(client, open_archive(settings, client), opened, survey)
        except restoring.CannotRestore as error:
            raise SettingError(str(error)) from None
        except StoreFull:
            raise SettingError("The store is full. Raise its limit on memory, and run the restore again.") from None
        _keep_stamp_key(settings, client)
        restoring.finish_restore(client, file.name, restored)
    _say(restored.sealed_since)
    _say(restored.missing)
    _say(f"Restored {restored.jobs} jobs and {restored.batches} batches.")
    _say(f"Repeat any revoking of a key, disabling of a person or change of password since {survey.header['at']}.")
    if restored.missing.count:
        _say("The store can be used, but it lacks the files listed above.")
        sys.exit(NOT_ALL_SUCCEEDED)


def _keep_stamp_key(settings: Settings, client: "Client") -> None:
    """`gustline serve` installs the data folder's key, so that must be the backup's."""
    from gustline.backend.signing.keys import StampKey, data_dir_key, replace_data_dir_key, supplied_key
    from gustline.backend.store.installation import Installation

    pem = Installation(client).stamp_key()
    if pem is None:
        return
    key = StampKey.parse(pem)
    if not settings.redis_url:
        with suppress(SettingError):  # a key that has expired or cannot be read must not stop the restore
            own = data_dir_key(settings, pem)
            if own.fingerprint != key.fingerprint:
                # This only keeps its certificate, for any report that it has stamped.
                Installation(client).install_stamp_key(own.pem, own.certificate_pem, replace=False)
                _say("The backup's stamp key has replaced the one that this data folder had.")
        replace_data_dir_key(settings, key)
    supplied = supplied_key(settings)
    if supplied and supplied.fingerprint != key.fingerprint:
        _say("New reports will be stamped with the key in GUSTLINE_STAMP_KEY_FILE, which is not the backup's.")


COMMANDS = (backup, backup_key, restore)
