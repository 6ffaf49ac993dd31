"""Brings a store of an earlier format, or one just restored, up to this release's.

Each step works a page at a time and can do any page twice. Its place is kept in Redis after each page, so a migration
that is killed goes on where it was. A step's scripts must write even if Redis is full, since Gustline has to start
before anything can be deleted or archived.
"""

import logging
from collections.abc import Callable

from gustline.backend.store.audit_upkeep import chain_step
from gustline.backend.store.connection import FORMAT, Client, NewerFormat, reaches_redis
from gustline.backend.store.history import history_step
from gustline.backend.store.moving import list_ended_jobs
from gustline.backend.store.revisions import link_sealed_revisions
from gustline.backend.store.scripts import PREFIX, load_script
from gustline.backend.store.search_build import FROM_NOTHING, build_index
from gustline.backend.store.work_lists import move_work

# Does the page after a place, which is "" at first. Returns the next place, or None after the last page.
Step = Callable[[Client, str], str | None]

# In the order in which they run. A name is stored, so it must not change.
STEPS: dict[str, Step] = {
    "work lists": move_work,
    "files": list_ended_jobs,
    "audit chain": chain_step,
    "histories": history_step,
    "revisions": link_sealed_revisions,
    "search index": build_index,
}

_PROGRESS = f"{PREFIX}migration"  # each step's place, and the store's format
_DONE = "done"

_log = logging.getLogger(__name__)


@reaches_redis
def check_store_format(client: Client) -> None:
    """Raises NewerFormat if a later release has migrated this store."""
    stored = int(client.hget(_PROGRESS, "format") or 1)
    if stored > FORMAT:
        raise NewerFormat(f"This store has format {stored}, and this release reads up to {FORMAT}. Upgrade Gustline.")


@reaches_redis
def is_migrated(client: Client) -> bool:
    stored_format, *places = client.hmget(_PROGRESS, "format", *STEPS)
    return int(stored_format or 1) >= FORMAT and all(place == _DONE.encode() for place in places)


@reaches_redis
def forget_migration(client: Client) -> None:
    """Makes every step run again. A restore does this before it writes any record."""
    client.delete(_PROGRESS)


@reaches_redis
def rebuild_index(client: Client) -> None:
    """Drops the search index and builds it again. If this is interrupted, the next migration finishes it."""
    load_script(client, "set_field")(args=[_PROGRESS, "search index", FROM_NOTHING])
    migrate(client)


@reaches_redis
def migrate(client: Client) -> None:
    """Runs what is left of the steps. Several processes may do so at once."""
    check_store_format(client)
    if is_migrated(client):
        return
    set_field = load_script(client, "set_field")
    for name, step in STEPS.items():
        place = (client.hget(_PROGRESS, name) or b"").decode()
        if place != _DONE and client.exists(f"{PREFIX}jobs", f"{PREFIX}batches"):
            _log.info("Bringing the store up to format %d: %s", FORMAT, name)
        while place != _DONE:
            next_place = step(client, place)
            place = _DONE if next_place is None else next_place
            set_field(args=[_PROGRESS, name, place])
    set_field(args=[_PROGRESS, "format", FORMAT])
