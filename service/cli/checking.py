"""`gustline check-store`, and `gustline claim-archive`."""

import sys
from collections import Counter
from collections.abc import Mapping

import click

from gustline.backend.settings import SettingError, Settings
from service.cli.exits import NOT_ALL_SUCCEEDED, NOT_NOW
from service.cli.options import flags

_LABELS = {"fault": "FAULT", "stray": "Stray", "unchecked": "Not checked"}
_COUNTED = ("jobs", "batches", "files in Redis", "files in the archive")


@click.command("check-store")
@flags("data_dir", "redis_url")
def check_store(**given: str | None) -> None:
    """Check every record, every file against its hash, the audit log and the search index. The service may be running.

    It exits 1 if it finds a fault, and otherwise 75 if it could not check everything.
    """
    from gustline.backend.archive import open_archive
    from gustline.backend.store.checking import StoreCheck
    from gustline.backend.store.connection import reaches_redis
    from service.cli.parts import check_whole, collect_as_usual, store_client

    settings = _settings_with_store(given)
    collect_as_usual()
    found: Counter[str] = Counter()

    @reaches_redis
    def print_remarks(check: StoreCheck) -> None:
        for kind, text in check.remarks():
            found[kind] += 1
            # A stray's name, or a damaged record's text, must not steer the terminal.
            click.echo(f"{_LABELS[kind]}: {''.join(filter(str.isprintable, text))}")

    with store_client(settings) as client:
        check_whole(client)
        archive = open_archive(settings, client)
        check = StoreCheck(client, archive)
        print_remarks(check)
    click.echo(f"Archive: {archive.location.address if archive else 'none'}")
    for name in _COUNTED:
        click.echo(f"{name[0].upper()}{name[1:]}: {check.counts[name]:,}")
    if found["stray"]:
        click.echo(
            f"Strays: {found['stray']:,}. No record names these files in the archive. Look before you delete them."
        )
    if found["fault"]:
        click.echo(f"Faults: {found['fault']:,}. `gustline restore BACKUP --mend` puts damaged and missing files back.")
        sys.exit(NOT_ALL_SUCCEEDED)
    if found["unchecked"]:
        click.echo("No fault was found in what could be checked.")
        sys.exit(NOT_NOW)
    click.echo("No fault was found.")


@click.command("claim-archive")
@click.option("--yes", "is_sure", is_flag=True, help="Do not ask.")
@flags("data_dir", "redis_url")
def claim_archive(is_sure: bool, **given: str | None) -> None:
    """Begin an empty archive in place of a lost one, or take the archive back from a restored copy of this store."""
    from gustline.backend.archive import open_archive
    from gustline.backend.store.audit import Audit
    from service.cli.parts import store_client

    settings = _settings_with_store(given)
    with store_client(settings) as client:
        archive = open_archive(settings, client)
        if archive is None:
            raise SettingError("This store has no archive. Set GUSTLINE_ARCHIVE.")
        address = archive.location.address
        if not is_sure:
            click.echo("Do not do this for an archive that is only unmounted. Mount it instead.", err=True)
            click.confirm(f"Make {address} this store's archive?", abort=True, err=True)
        archive.take_over()
        Audit(client).log("command line", "archive claimed", address)
    click.echo(f"{address} is this store's archive. `gustline check-store` lists any file that it lacks.", err=True)


def _settings_with_store(given: Mapping[str, str | None]) -> Settings:
    from service.cli.embedded import has_store

    settings = Settings.load(given)
    if not has_store(settings):
        raise SettingError(f"There is no store in {settings.data_dir}. Give --data-dir or --redis-url.")
    return settings


COMMANDS = (check_store, claim_archive)
