"""The lists from which workers learn what to run, to take back and to erase.

The worker of format 1 claims a job before it reads the job's format, and erases whatever its lists name. So these lists
have names that it does not know, and it finds nothing to do in a later store.
"""

from gustline.backend.store.connection import Client, reaches_redis
from gustline.backend.store.scripts import PREFIX, WORK_PREFIX, load_script

RUNNING = f"{WORK_PREFIX}running"
TURNS = f"{WORK_PREFIX}turns"
WAITING_JOBS = f"{WORK_PREFIX}waiting:interactive"

_PAGE = 500


def waiting_rows_key(batch_id: str) -> str:
    """The key of a batch's rows that wait to be calculated."""
    return f"{WORK_PREFIX}waiting:batch:{batch_id}"


@reaches_redis
def move_work(client: Client, _place: str = "") -> str | None:
    """The migration's step that empties the lists of format 1 into these. What is left in them is its place."""
    has_more = load_script(client, "move_work")(args=[_PAGE])
    return "" if has_more else None


def move_late_work(client: Client) -> None:
    """Takes over what a process of format 1 has listed since the migration, such as the expiry of its last job."""
    if client.hexists(f"{PREFIX}migration", "format"):
        move_work(client)
