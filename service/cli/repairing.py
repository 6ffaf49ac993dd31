"""`gustline repair-store`."""

import os
import shutil
from pathlib import Path
from typing import TYPE_CHECKING

import click

from gustline.backend.settings import SettingError, Settings
from service.cli.options import flags

if TYPE_CHECKING:
    from gustline.backend.store.access_copy import AccessCopy
    from gustline.backend.store.connection import Client

_BY = "command line"


@click.command("repair-store")
@flags("data_dir")
def repair_store(**given: str | None) -> None:
    """Cut the embedded store's damaged file back to its last whole write, keeping a copy. Stop the service first."""
    from gustline.backend.store.audit import Audit
    from service.cli.embedded import EmbeddedStore, has_store, locked

    settings = Settings.load(given)
    if settings.redis_url:
        raise SettingError("This repairs only the embedded store. For your own Redis, use redis-check-aof.")
    if not has_store(settings):
        raise SettingError(f"There is no store in {settings.data_dir}. Give --data-dir.")
    with locked(settings.data_dir) as lock:
        store = EmbeddedStore(settings, lock)
        fault = store.first_fault(thorough=True)
        mark = store.files.mark()
        if fault and not fault.is_torn_write:
            kept = _keep_copy(store.files.folder)
            store.repair_flag.touch()
            os.sync()
            store.files.cut_at(fault)
            click.echo(f"Dropped {fault.lost:,} bytes, from byte {fault.whole:,} of {fault.file.name} on.")
            click.echo(f"The damaged files are kept in {kept}.")
            if mark:
                click.echo(f"Before the damage, the store was last written at about {mark.at}.")
        with store.running():
            if not store.repair_flag.exists():
                click.echo("The store's file is whole, and needs no repair.")
                return
            _say_what_is_left(store.client)
            _keep_out(store.client, store.saved_access())
            Audit(store.client).log(_BY, "store repaired", dropped_bytes=fault.lost if fault else None)
            store.repair_flag.unlink()
    click.echo("Run `gustline check-store` next.")


def _keep_copy(folder: Path) -> Path:
    from gustline.backend.store.connection import now

    kept = folder.with_name(f"damaged-{now().replace(':', '')}")
    try:
        shutil.copytree(folder, kept)
    except OSError as error:
        shutil.rmtree(kept, ignore_errors=True)
        raise SettingError(f"Nothing was changed, because the damaged files could not be copied: {error}") from None
    return kept


def _say_what_is_left(client: "Client") -> None:
    from gustline.backend.store.audit import Audit

    audit = Audit(client)
    if count := audit.count():
        (last,) = audit.page(count - 1, 1)
        click.echo(f"The audit log ends at {last['at']}, with: {last['action']}.")
    else:
        click.echo("The audit log is empty.")
    click.echo("Later jobs, seals, withdrawals and deletions are lost. Tell the engineers.")


def _keep_out(client: "Client", saved: "AccessCopy | None") -> None:
    """What was dropped may have revoked a key, disabled a person or ended a session."""
    from gustline.backend.store.access_copy import end_all_sessions, put_access_back
    from gustline.backend.store.api_keys import ApiKeys
    from gustline.backend.store.audit import Audit

    keys = ApiKeys(client)
    end_all_sessions(client)
    if saved is not None:
        put_access_back(client, saved)
        click.echo("People and API keys are as they were when the store last stopped. Every session is ended.")
        return
    for key in keys.all():
        if not key.revoked_at:
            keys.revoke(key.id)
            Audit(client).log(_BY, "API key revoked", key.id)
    click.echo(
        "Every API key is revoked and every session is ended, because a revocation may have been lost. Make new keys."
    )
    click.echo("Later changes to people are lost too. Check `gustline people list`, and set changed passwords again.")
    if keys.is_keyless():
        click.echo("No person or key is left, so any program on this machine can use the service. Add a person.")


COMMANDS = (repair_store,)
