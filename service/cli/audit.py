"""`gustline audit`: the log as CSV, its head, and the check of a head that was kept."""

import re
import sys
from datetime import datetime
from typing import Any

import click

from gustline.backend.settings import SettingError, Settings
from service.cli.exits import NOT_ALL_SUCCEEDED
from service.cli.options import flags

_DAY = click.DateTime(["%Y-%m-%d"])


def _day(_context: click.Context, _option: click.Parameter, time: datetime | None) -> str:
    return time.date().isoformat() if time else ""


@click.command()
@click.option("--by", help="Only what this username, or `key ID`, did.")
@click.option("--action", help='Only this action, such as "report sealed".')
@click.option("--subject", help="Only entries about this, such as a job's id.")
@click.option("--from", "logged_from", type=_DAY, callback=_day, help="Only from this day on, in UTC.")
@click.option("--to", "logged_to", type=_DAY, callback=_day, help="Only up to this day, in UTC.")
@click.option("--after", type=click.IntRange(0), default=0, help="Only entries after this number.")
@click.option("--head", "shows_head", is_flag=True, help="Print the last entry's number and hash, to keep elsewhere.")
@click.option("--verify", metavar="HEAD", help="Check the whole chain, and that it passes through this head.")
@flags("data_dir", "redis_url")
def audit(after: int, shows_head: bool, verify: str | None, **given: Any) -> None:
    """Print the audit log as CSV."""
    from gustline.backend.archive import open_archive
    from gustline.backend.store.audit import Audit
    from gustline.backend.store.audit_check import check_audit
    from gustline.backend.store.audit_entries import Head
    from service.actions.audit import audit_as_csv, audit_filter
    from service.cli.embedded import has_store
    from service.cli.parts import store_client

    kept = re.fullmatch(r"([1-9][0-9]{0,14}):([0-9a-f]{64})", (verify or "").strip().lower())
    if verify is not None and not kept:
        raise click.BadParameter("give a number, a colon and a hash, as --head prints them", param_hint="--verify")
    settings = Settings.load(given)
    if (shows_head or kept) and not has_store(settings):
        raise SettingError(f"There is no store in {settings.data_dir}. Give --data-dir or --redis-url.")
    with store_client(settings) as client:
        archive = open_archive(settings, client)
        log = Audit(client, archive)
        if kept:
            faults = list(check_audit(client, archive, Head(int(kept[1]), kept[2])))
            click.echo("\n".join(faults) or f"The chain is whole, and the log is unchanged up to entry {kept[1]}.")
            if faults:
                sys.exit(NOT_ALL_SUCCEEDED)
        elif shows_head:
            click.echo(str(log.head()))
        else:
            for chunk in audit_as_csv(log.all(after, audit_filter(given))):
                click.echo(chunk, nl=False)


COMMANDS = (audit,)
