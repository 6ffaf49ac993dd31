"""`gustline search`, and `gustline reindex`, which builds the search index again."""

from datetime import datetime
from itertools import islice
from typing import Any

import click

from gustline.backend.settings import SettingError, Settings
from service.cli.options import flags, print_json
from service.cli.remote import service_client

_DAY = click.DateTime(["%Y-%m-%d"])
_STATUS = click.Choice(["queued", "running", "succeeded", "failed", "cancelled"])


@click.command()
@click.argument("words", nargs=-1)
@click.option("--status", type=_STATUS, help="Only jobs with this status.")
@click.option("--standard", help="A standard's id, or comparison.")
@click.option("--sealed/--unsealed", default=None, help="Only jobs with a seal, or only those without.")
@click.option("--rows/--no-rows", "in_batch", default=None, help="Only batches' rows, or only single jobs.")
@click.option("--submitted-by", help='As a job gives it, such as "person example".')
@click.option("--from", "created_from", type=_DAY, help="Sent on this day or later, in UTC.")
@click.option("--to", "created_to", type=_DAY, help="Sent on this day or earlier, in UTC.")
@click.option("--limit", type=click.IntRange(0), default=50, show_default=True, help="The most to print; 0 is all.")
@flags("url")
def search(words: tuple[str, ...], limit: int, url: str | None, **filters: Any) -> None:
    """Print the jobs that have all the WORDS, newest first: of the project, number, client or location, or a job id."""
    filters = {name: value.date() if isinstance(value, datetime) else value for name, value in filters.items()}
    with service_client({"url": url}) as client:
        matching = client.search(" ".join(words), **filters)
        print_json(list(islice(matching, limit or None)))
        if next(matching, None):
            click.echo("More jobs match. Add a word, or raise --limit.", err=True)


@click.command()
@flags("data_dir", "redis_url")
def reindex(**given: str | None) -> None:
    """Build the search index again from the records. Stop the service first."""
    from gustline.backend.store.migration import rebuild_index
    from service.cli.embedded import has_store
    from service.cli.parts import store_client

    settings = Settings.load(given)
    if not has_store(settings):
        raise SettingError(f"There is no store in {settings.data_dir}. Give --data-dir or --redis-url.")
    with store_client(settings) as client:
        rebuild_index(client)
    click.echo("The search index is built.", err=True)


COMMANDS = (search, reindex)
